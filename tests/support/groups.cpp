#include "tests/support/groups.hpp"

#include "solver/linalg/dense.hpp"
#include "tests/support/catch.hpp"

namespace kingpost::test {

void checkGroups(const std::shared_ptr<const Model>& model) {
  const Equations free(model->dofCount(), {}, {});
  Body body(model);
  const SymmetricMatrix stiffness = assemble(free, body.stiffness({}));
  body.startAtRest();
  const Vector step = 1e-9 * seededVector(model->dofCount(), 1);
  const Vector forces = multiply(stiffness, step);
  CHECK((body.forces(step, {}).internal - forces).norm() < 1e-9 * forces.norm());
  CHECK((multiply(assemble(free, body.tangent(step, {}, 0.2)), step) - forces).norm() < 1e-9 * forces.norm());
  CHECK(body.forces(1e-9 * model->translation(Vec3(1, 2, 3)), {}).internal.norm() < 1e-9 * forces.norm());

  Body restored = body;
  body.commit(step, {});
  Archive saved;
  saved("body", body);
  Archive(saved.root())("body", restored);
  CHECK((restored.internalForces({}) - forces).norm() < 1e-9 * forces.norm());
  CHECK(restored.displacements == step);
}

}  // namespace kingpost::test
