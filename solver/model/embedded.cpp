#include "solver/model/embedded.hpp"

#include <set>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/sorted.hpp"
#include "solver/model/joints.hpp"
#include "solver/model/kernels.hpp"

namespace kingpost {
namespace {

/// The spring stiffness for each metre of shaft, in shear moduli G. The soil around a pile has a stiffness of 1 to 3 G,
/// so the springs add little flexibility.
constexpr double shaftStiffness = 50;
/// Along a segment of length L that can slip, the springs have at most this many times EA / L^2, which is like adding
/// less than 0.07 L to the beam. Stiffer springs, as in rock, would stick and slip by turns in the iterations.
constexpr double largestAxialRatio = 50;

std::optional<ElementPoint> solidAt(const Model& model, const Locator& locator, const Vec3& point) {
  const auto hit = locator.best(point, model.tolerance(), [&](int e) { return model.kindOf(e) == PartKind::Solid; });
  return hit ? std::optional(hit->point) : std::nullopt;
}

bool isStructure(const Model& model, const std::optional<ElementPoint>& solid) {
  return solid && model.materialOf(solid->element).water.drainage == Drainage::NonPorous;
}

bool endsAt(const Connectivity& connectivity, int node) {
  return connectivity.sharing({node}, PartKind::Line).size() == 1;
}

class ContactMaker {
 public:
  ContactMaker(const Model& model, const Locator& locator, int element)
      : model_(model),
        locator_(locator),
        element_(element),
        beam_(beamOf(model, element)),
        x_(model.pointsOf(element)) {
    const Section& section = model.partOf(element).beam()->section;
    radius_ = std::sqrt(2 * (section.iy + section.iz) / section.area);
  }

  double radius() const { return radius_; }
  Vec3 pointAt(double natural) const {
    return x_ * shapeAt(model_.elements[element_].cell.type, {natural, 0, 0}).values;
  }

  /// A contact without its law. Its axis runs along the beam, or against the beam with a `sense` of -1. Its relative
  /// displacement is the beam's displacement minus the mean displacement of eight points in the solids around the
  /// shaft. The points lie at the radius sqrt(2 (Iy + Iz) / A), which is the true radius of a solid circle.
  std::optional<Contact> at(double natural, double sense, int number) const {
    const auto centre = solidAt(model_, locator_, pointAt(natural));
    if (!centre) return std::nullopt;
    // The shaft is round, so the section's orientation must not turn the points on it.
    Mat3 axes;
    axes.col(0) = sense * beam_.axesAt(natural).col(0);
    const bool isVertical = axes.col(0).cross(model_.up()).norm() < 0.01;
    const int horizontalAxis = model_.definition.up == 0 ? 1 : 0;
    axes.col(2) = squareTo(axes.col(0), isVertical ? Vec3::Unit(horizontalAxis) : model_.up());
    axes.col(1) = axes.col(2).cross(axes.col(0));
    // Points are taken in opposite pairs, so that their mean stays on the axis beside a boundary.
    std::vector<ElementPoint> ring;
    for (int pair = 0; pair < 4; ++pair) {
      const Vec3 offset = radius_ * (std::cos(pi * pair / 4) * axes.col(1) + std::sin(pi * pair / 4) * axes.col(2));
      const auto one = solidAt(model_, locator_, pointAt(natural) + offset);
      const auto other = solidAt(model_, locator_, pointAt(natural) - offset);
      if (one && other) ring.insert(ring.end(), {*one, *other});
    }
    if (ring.empty()) ring = {*centre};
    std::map<int, double> weights;
    for (const auto& [solid, place] : ring) {
      const Cell& cell = model_.elements[solid].cell;
      const Vector shape = shapeAt(cell.type, place).values;
      for (int a = 0; a < shape.size(); ++a) weights[cell.nodes[a]] += shape[a] / sizeOf(ring);
    }
    Contact contact{{model_.elements[element_].meshCell, number}, centre->element, false, model_.dofsOf(element_)};
    const Index beamDofs = sizeOf(contact.dofs);
    contact.movements.resize(3, beamDofs + 3 * sizeOf(weights));
    contact.movements.leftCols(beamDofs) =
        axes.transpose().lazyProduct(beam_.stateAt(natural).topLeftCorner(3, beamDofs));
    for (const auto& [node, weight] : weights) {
      contact.movements.middleCols<3>(sizeOf(contact.dofs)) = -weight * axes.transpose();
      for (int c = 0; c < 3; ++c) contact.dofs.push_back(model_.dof(node, c));
    }
    contact.points.push_back({{}, 1, pointAt(natural), axes});
    return contact;
  }

 private:
  const Model& model_;
  const Locator& locator_;
  int element_;
  Beam beam_;
  Points x_;
  double radius_;
};

double shearModulusAt(const Model& model, const Contact& contact) {
  return model.materialOf(contact.solid).elasticityAt(contact.points[0].at.dot(model.up())).shearModulus();
}

/// Shaft springs at two Gauss points of each segment, limited along the shaft by the skin resistance. A lower end also
/// has a tip spring of 50 G r, which carries only compression, up to the tip resistance.
std::vector<Contact> contactsOf(const Model& model, const Connectivity& connectivity, const Locator& locator,
                                int element) {
  const Embedding& embedding = *model.partOf(element).embedding();
  const Range& levels = embedding.levels;
  const ContactMaker maker(model, locator, element);
  const Cell& cell = model.meshCellOf(element);
  const double length = (maker.pointAt(1) - maker.pointAt(-1)).norm();
  const int segments = topology(cell.type).nodes - 1;
  const double rigidity = model.materialOf(element).elasticity().young * model.partOf(element).beam()->section.area;
  const double largestAxialStiffness = largestAxialRatio * rigidity / std::pow(length / segments, 2);
  std::vector<Contact> contacts;
  for (int i = 0; i < 2 * segments; ++i) {
    const int segment = i / 2;
    auto contact = maker.at((2 * segment + 1 + gaussPoints(2)[i % 2].at) / segments - 1, 1, i);
    if (!contact) continue;
    ContactPoint& point = contact->points[0];
    const double stiffness = shaftStiffness * shearModulusAt(model, *contact);
    const double depthFraction =
        (levels.high - point.at.dot(model.up())) / std::max(levels.high - levels.low, model.tolerance());
    const bool isBonded = model.materialOf(contact->solid).water.drainage == Drainage::NonPorous;
    const double skin = isBonded ? unlimited : std::lerp(embedding.skinAtTop, embedding.skinAtBottom, depthFraction);
    point.law = {isBonded ? stiffness : std::min(stiffness, largestAxialStiffness), stiffness, skin, skin};
    point.measure = length / (2 * segments);
    contacts.push_back(std::move(*contact));
  }
  for (const int end : {0, 1}) {
    const double natural = 2 * end - 1;
    const bool isLower = (maker.pointAt(natural) - maker.pointAt(-natural)).dot(model.up()) < -model.tolerance();
    auto tip = isLower && endsAt(connectivity, cell.nodes[end]) ? maker.at(natural, -natural, 4 + end) : std::nullopt;
    if (!tip) continue;
    tip->points[0].law = {shaftStiffness * shearModulusAt(model, *tip) * maker.radius(), 0, embedding.tip, 0};
    contacts.push_back(std::move(*tip));
  }
  for (Contact& contact : contacts) contact.points[0].measure *= model.partOf(element).share;
  return contacts;
}

}  // namespace

void measureEmbeddedParts(Model& whole, Reporter& reporter) {
  for (int p = 0; p < sizeOf(whole.definition.parts); ++p) {
    Part& part = whole.definition.parts[p];
    if (part.embedding() == nullptr) continue;
    Range& levels = std::get<BeamForm>(part.form).embedding->levels = {unlimited, -unlimited};
    bool isLevel = true;
    const auto [first, end] = whole.elementsOfPart(p);
    for (int e = first; e < end; ++e) {
      const Vector heights = whole.pointsOf(e).row(whole.definition.up);
      levels = {std::min(levels.low, heights.minCoeff()), std::max(levels.high, heights.maxCoeff())};
      isLevel = isLevel && heights.maxCoeff() - heights.minCoeff() <= whole.tolerance();
    }
    if (isLevel && part.embedding()->tip > 0)
      reporter.warn(part.where + ": its beams are level, so they have no lower end and 'tip_resistance' has no effect");
    if (levels.high - levels.low <= whole.tolerance() && part.embedding()->skinAtTop != part.embedding()->skinAtBottom)
      reporter.warn(part.where + ": it has no height, so only the first value of 'skin_resistance' acts");
  }
}

std::vector<int> separateEmbeddedBeams(Model& model, const Connectivity& connectivity, const Locator& locator) {
  std::set<int> nodes;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.partOf(e).embedding()) nodes.insert(model.meshCellOf(e).nodes.begin(), model.meshCellOf(e).nodes.end());
  }
  std::vector<int> joints;
  for (const int node : nodes) {
    const std::vector<int>& elementsAtNode = connectivity.elementsAt(node);
    if (std::any_of(elementsAtNode.begin(), elementsAtNode.end(), [&](int e) { return model.partOf(e).isFramed(); }))
      continue;
    if (endsAt(connectivity, node) && isStructure(model, solidAt(model, locator, model.mesh.points[node]))) {
      separateJoint(model, connectivity, node);
      joints.push_back(node);
    } else if (connectivity.touches(node, PartKind::Solid)) {
      model.copyNode(node, connectivity.sharing({node}, PartKind::Solid));
    }
  }
  return joints;
}

void addEmbeddedContacts(Model& model, const Connectivity& connectivity, const Locator& locator, Reporter& reporter) {
  for (int part = 0; part < sizeOf(model.definition.parts); ++part) {
    if (!model.definition.parts[part].embedding()) continue;
    const int first = model.elementsOfPart(part).first;
    const int count = model.elementsOfPart(part).second - first;
    const std::size_t before = model.couplings.contacts.size();
    parallelInOrder(
        count, [&](int i) { return contactsOf(model, connectivity, locator, first + i); },
        [&](int, const std::vector<Contact>& contacts) {
          model.couplings.contacts.insert(model.couplings.contacts.end(), contacts.begin(), contacts.end());
        });
    if (model.couplings.contacts.size() == before && !model.isStage)
      reject(model.definition.parts[part].where, "this part is embedded, but lies in no solid");
    const auto isInSoil = [&](const Contact& contact) {
      return model.materialOf(contact.solid).water.drainage != Drainage::NonPorous;
    };
    if (!model.isStage && std::none_of(model.couplings.contacts.begin() + static_cast<Index>(before),
                                       model.couplings.contacts.end(), isInSoil)) {
      reporter.warn(model.definition.parts[part].where +
                    ": 'skin_resistance' and 'tip_resistance' have no effect, because the part lies only in non-porous "
                    "solids, to which it is bonded");
    }
    for (int e = first; e < first + count; ++e) {
      for (int a = 0; a < sizeOf(model.elements[e].cell.nodes); ++a) {
        if (const auto solid = solidAt(model, locator, model.pointsOf(e).col(a)))
          model.couplings.springs.push_back(twistSpring(model, e, a, {*solid}));
      }
    }
  }
}

}  // namespace kingpost
