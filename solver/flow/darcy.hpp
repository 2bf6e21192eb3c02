#pragma once

#include "elements/shape.hpp"
#include "solver/model/model.hpp"

namespace kingpost {

// Darcy's law in one solid: the flow through a unit area is -k grad(head).

/// Along x, y and z.
Vec3 permeabilityOf(const Model& model, int solid);

/// The gradients in space of the shape functions of `interpolation`, which is the solid's own type or its linear one.
Eigen::MatrixX3d gradientsAt(const Model& model, const ElementPoint& point, CellType interpolation);

/// The outflow at each node for a unit head at each node. `factors` multiply k at the points of the full rule.
Matrix conductionOf(const Model& model, int solid, CellType interpolation, const Vector& factors = {});

}  // namespace kingpost
