#include "solver/model/kernels.hpp"

#include "elements/quadrature.hpp"

namespace kingpost {
namespace {

/// The level direction in a shell, or axis 1 if all its directions are level.
Vec3 weakAxisOf(const Model& model, int element) {
  const CellType type = model.elements[element].cell.type;
  const Vec3 strike = model.up().cross(normalAt(type, model.pointsOf(element), naturalCentre(type)));
  return strike.norm() < 0.01 ? model.elements[element].axis : strike;
}

}  // namespace

Shell shellOf(const Model& model, int element) {
  const ModelElement& e = model.elements[element];
  const ShellForm* form = model.partOf(element).shell();
  assertThat(form != nullptr, "the element is a shell");
  const Material& material = model.materialOf(element);
  Shell::Properties properties{
      material.elasticity(), material.density.value_or(0), form->thickness,      e.axis,
      e.straightEdges,       form->bendingFactor,          form->membraneFactor, form->horizontalFactor};
  if (form->horizontalFactor != 1) properties.weakAxis = weakAxisOf(model, element);
  return {e.cell.type, model.pointsOf(element), properties};
}

Beam beamOf(const Model& model, int element) {
  const ModelElement& e = model.elements[element];
  const BeamForm* form = model.partOf(element).beam();
  assertThat(form != nullptr, "the element is a beam");
  const Material& material = model.materialOf(element);
  const double share = model.partOf(element).share;
  const Elasticity elasticity{share * material.elasticity().young, material.elasticity().poisson};
  return {e.cell.type,
          model.pointsOf(element),
          {elasticity, share * material.density.value_or(0), &form->section, e.axis, e.releases, form->bendingFactor}};
}

Bar barOf(const Model& model, int element) {
  const Part& part = model.partOf(element);
  assertThat(part.isAxial(), "the element is a bar or a spring");
  const Points x = model.pointsOf(element);
  if (const SpringLaw* spring = part.spring()) return {x, spring->linearStiffness(), 0};
  const Material& material = model.materialOf(element);
  const double length = (x.col(1) - x.col(0)).norm();
  const double area = part.share * part.bar()->area;
  return {x, material.elasticity().young * area / length, material.density.value_or(0) * area * length};
}

Mat3 shellAxes(const Model& model, const ElementPoint& point) {
  const ModelElement& e = model.elements[point.element];
  Mat3 axes;
  axes.col(2) = normalAt(e.cell.type, model.pointsOf(point.element), point.natural);
  axes.col(0) = squareTo(axes.col(2), e.axis);
  axes.col(1) = axes.col(2).cross(axes.col(0));
  return axes;
}

Mat3 lineAxes(const Model& model, int element) {
  if (!model.partOf(element).isAxial()) return beamOf(model, element).axesAt(0);
  Mat3 axes;
  axes.col(0) = barOf(model, element).stretching().tail<3>();
  axes.col(2) = squareTo(axes.col(0), model.elements[element].axis);
  axes.col(1) = axes.col(2).cross(axes.col(0));
  return axes;
}

double thermalStretch(const Model& model, int element, double warming) {
  const double length = shapeProducts(model.elements[element].cell.type, model.pointsOf(element)).sum();
  return model.materialOf(element).thermalExpansion * warming * length;
}

}  // namespace kingpost
