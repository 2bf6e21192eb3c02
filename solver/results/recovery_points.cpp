#include "solver/results/recovery_points.hpp"

#include <unordered_map>

#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "base/sorted.hpp"
#include "elements/shell.hpp"
#include "solver/linalg/dense.hpp"
#include "solver/model/connectivity.hpp"
#include "solver/model/kernels.hpp"

namespace kingpost {
namespace {

/// For each node, a bit for each kind of concentrated force on it.
std::vector<unsigned> concentratedForces(const Model& model, const std::vector<int>& loadedNodes) {
  std::vector<unsigned> kinds(model.mesh.points.size());
  for (const Support& support : model.constraints.supports) {
    for (const int dof : support.dofs) kinds[model.nodeOfDof(dof)] |= 1U << (model.componentOf(dof));
  }
  for (int node = 0; node < sizeOf(model.nodes.jointNode); ++node) {
    if (model.nodes.jointNode[node] != node) kinds[model.nodes.jointNode[node]] |= 1U << 6;
  }
  for (const int node : loadedNodes) kinds[node] |= 1U << 7;
  return kinds;
}

/// For each node, whether a bar, a spring or a beam that does not lie in a shell ends there. Its force makes the shear
/// of a shell jump.
std::vector<bool> endsOfStruts(const Model& model) {
  const auto jointOf = [&](int node) {
    return node < sizeOf(model.nodes.jointNode) ? model.nodes.jointNode[node] : node;
  };
  std::set<std::pair<int, int>> inShells;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) != PartKind::Shell) continue;
    for (const Cell& edge : edgesOf(model.elements[e].cell)) {
      for (const int a : edge.nodes) {
        for (const int b : edge.nodes) inShells.emplace(jointOf(a), jointOf(b));
      }
    }
  }
  std::vector<bool> isEnd(model.mesh.points.size());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const std::vector<int>& nodes = model.elements[e].cell.nodes;
    if (model.kindOf(e) == PartKind::Line && !inShells.contains({jointOf(nodes[0]), jointOf(nodes[1])}))
      isEnd[jointOf(nodes[0])] = isEnd[jointOf(nodes[1])] = true;
  }
  return isEnd;
}

/// The pairs of shells of a part, with their common edge, across which section forces are continuous.
std::vector<std::tuple<int, int, std::vector<int>>> smoothEdges(const Model& model, int part,
                                                                const std::vector<int>& loadedNodes,
                                                                Partings partings) {
  const std::vector<bool> isStrutEnd =
      partings != Partings::NotAtStruts ? endsOfStruts(model) : std::vector<bool>(model.mesh.points.size());
  std::map<std::vector<int>, std::vector<int>> atEdge;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) == PartKind::Solid) continue;
    for (const Cell& edge : edgesOf(model.elements[e].cell)) atEdge[sortedSet(edge.nodes)].push_back(e);
  }
  // A pinned slab has nodes of its own, but its force makes the wall's shear jump all the same.
  std::set<std::vector<int>> underPins;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const ShellForm* shell = model.partOf(e).shell();
    if (shell == nullptr || !shell->isPinned || model.elements[e].part == part) continue;
    for (const Cell& edge : edgesOf(model.meshCellOf(e))) underPins.insert(sortedSet(edge.nodes));
  }
  const std::vector<bool> isInJoint = shellsInJoints(model);
  const std::vector<unsigned> kinds = concentratedForces(model, loadedNodes);
  const auto onAll = [&](const std::vector<int>& nodes) {
    unsigned common = ~0U;
    for (const int node : nodes) common &= kinds[node];
    return common;
  };
  const auto axes = [&](int e) { return shellAxes(model, {e, naturalCentre(model.elements[e].cell.type)}); };
  std::vector<std::tuple<int, int, std::vector<int>>> smooth;
  for (const auto& [edge, both] : atEdge) {
    if (both.size() != 2 || model.elements[both[0]].part != part || model.elements[both[1]].part != part) continue;
    if (model.elements[both[0]].material != model.elements[both[1]].material) continue;
    if (partings == Partings::All && isInJoint[both[0]] != isInJoint[both[1]]) continue;
    if (!underPins.empty() && underPins.contains(sortedSet(onMesh(model, {CellType::Line2, edge}).nodes))) continue;
    if (std::any_of(edge.begin(), edge.end(), [&](int node) { return isStrutEnd[node]; })) continue;
    if (onAll(edge) != (onAll(model.elements[both[0]].cell.nodes) & onAll(model.elements[both[1]].cell.nodes)))
      continue;
    if ((axes(both[0]).transpose() * axes(both[1])).diagonal().minCoeff() < std::cos(25 * degree)) continue;
    smooth.emplace_back(both[0], both[1], edge);
  }
  return smooth;
}

/// How many leading components are taken from an element's own values at its nodes. The rest are constant or noisy
/// within a shell, and come from a plane fitted over its neighbours (Zienkiewicz and Zhu 1992).
int averagedComponents(CellType type) { return type == CellType::Tri3 ? 0 : (type == CellType::Quad4 ? 3 : 6); }

/// Where a shell's values are best, as weights on its corners: its centre, or near its Gauss points if quadratic.
Matrix fitPoints(CellType type) {
  const Topology& shape = topology(type);
  if (!shape.isQuadratic()) return Vector::Constant(shape.corners, 1.0 / shape.corners);
  Matrix weights(shape.corners, shape.corners);
  for (int c = 0; c < shape.corners; ++c) {
    weights.col(c) = shapeAt(shape.linear, 0.45 * naturalCentre(type) + 0.55 * naturalNodes(type).col(c)).values;
  }
  return weights;
}

/// The weights on values at these offsets that give their least-squares plane at offset zero.
/// The plane is level in any direction in which it would be carried far beyond the points.
Vector fitWeights(const Matrix& offsets) {
  const auto count = static_cast<double>(offsets.cols());
  const Vector mean = offsets.rowwise().mean();
  const Matrix centred = offsets.colwise() - mean;
  const SymmetricEigen spread = symmetricEigen(centred.lazyProduct(centred.transpose()) / count);
  Vector weights = Vector::Constant(offsets.cols(), 1 / count);
  for (Index k = 0; k < 2; ++k) {
    const double reach = mean.dot(spread.vectors.col(k));
    if (reach * reach >= 16 * spread.values[k] || spread.values[k] <= 1e-10 * spread.values[0]) continue;
    weights -= reach / (count * spread.values[k]) * centred.transpose().lazyProduct(spread.vectors.col(k));
  }
  return weights;
}

}  // namespace

RecoveryPoints::RecoveryPoints(const Model& model, int part, const std::vector<int>& loadedNodes, Partings partings)
    : firstElement_(model.elementsOfPart(part).first), isShell_(model.definition.parts[part].shell() != nullptr) {
  const PartKind kind = model.definition.parts[part].kind();
  ofElement_.resize(model.elementsOfPart(part).second - firstElement_);
  shares_.resize(ofElement_.size());
  if (ofElement_.empty()) return;
  if (kind == PartKind::Line) {
    placeAlongBeams(model);
    return;
  }
  placeAtNodes(model, loadedNodes, partings);
  addAverages(model);
  if (kind != PartKind::Shell) return;
  addFits(model);
  addCurvatures(model);
}

void RecoveryPoints::placeAlongBeams(const Model& model) {
  for (int i = 0; i < sizeOf(ofElement_); ++i) {
    const CellType type = model.elements[firstElement_ + i].cell.type;
    const Points x = model.pointsOf(firstElement_ + i);
    const int first = count();
    for (const double natural : Beam::samples(type)) {
      shares_[i].push_back({count(), count() - first, 0, 0, 1});
      positions_.emplace_back(x * shapeAt(type, {natural, 0, 0}).values);
    }
    ofElement_[i] = {first, count() - 1};
    if (type == CellType::Line3) ofElement_[i].push_back(first + Beam::stepsPerSegment);
  }
}

void RecoveryPoints::placeAtNodes(const Model& model, const std::vector<int>& loadedNodes, Partings partings) {
  // A slot is one node of one element.
  constexpr int slotsEach = 20;
  const auto nodesOf = [&](int i) -> const std::vector<int>& { return model.elements[firstElement_ + i].cell.nodes; };
  DisjointSets slots(isShell_ ? slotsEach * sizeOf(ofElement_) : 0);
  if (isShell_) {
    const auto slotOf = [&](int e, int node) {
      return slotsEach * (e - firstElement_) + positionOf(nodesOf(e - firstElement_), node);
    };
    for (const auto& [a, b, edge] : smoothEdges(model, model.elements[firstElement_].part, loadedNodes, partings)) {
      for (const int node : edge) slots.unite(slotOf(a, node), slotOf(b, node));
    }
  }
  std::vector<std::unordered_map<std::int64_t, int>> pointOf(model.definition.materials.size());
  for (int i = 0; i < sizeOf(ofElement_); ++i) {
    for (int a = 0; a < sizeOf(nodesOf(i)); ++a) {
      // The pore pressure jumps across a wall.
      const std::int64_t side = model.conducts(firstElement_ + i) ? model.poreNodes[firstElement_ + i][a] : 0;
      const auto [entry, isNew] = pointOf[model.elements[firstElement_ + i].material].try_emplace(
          isShell_ ? slots.find(slotsEach * i + a) : (side << 32) + nodesOf(i)[a], count());
      if (isNew) positions_.push_back(model.mesh.points[nodesOf(i)[a]]);
      ofElement_[i].push_back(entry->second);
    }
  }
}

void RecoveryPoints::addAverages(const Model& model) {
  // Where shells of two types meet, the one that averages fewer components decides.
  uses_.assign(count(), 0);
  averaged_.assign(count(), 6);
  for (int i = 0; i < sizeOf(ofElement_); ++i) {
    for (const int point : ofElement_[i]) {
      ++uses_[point];
      averaged_[point] = std::min(averaged_[point], averagedComponents(model.elements[firstElement_ + i].cell.type));
    }
  }
  for (int i = 0; i < sizeOf(ofElement_); ++i) {
    const Topology& shape = topology(model.elements[firstElement_ + i].cell.type);
    for (int a = 0; a < shape.nodes; ++a) {
      const int point = ofElement_[i][a];
      if (a < shape.corners) {
        shares_[i].push_back({point, a, 0, averaged_[point], 1.0 / uses_[point]});
        continue;
      }
      for (const int corner : shape.edges[a - shape.corners]) {
        shares_[i].push_back({point, corner, 0, averaged_[point], 0.5 / uses_[point]});
      }
    }
  }
}

void RecoveryPoints::addFits(const Model& model) {
  std::vector<std::vector<int>> around(count());
  std::vector<Matrix> cornerWeights;
  std::vector<Points> fitted;
  for (int i = 0; i < sizeOf(ofElement_); ++i) {
    for (const int point : ofElement_[i]) around[point].push_back(i);
    cornerWeights.push_back(fitPoints(model.elements[firstElement_ + i].cell.type));
    fitted.emplace_back(
        model.pointsOf(firstElement_ + i).leftCols(cornerWeights[i].rows()).lazyProduct(cornerWeights[i]));
  }
  for (int point = 0; point < count(); ++point) {
    std::vector<int> patch = around[point];
    const int first = firstElement_ + patch[0];
    const Mat3 axes = shellAxes(model, {first, naturalCentre(model.elements[first].cell.type)});
    const auto offsetsOf = [&] {
      Matrix offsets(2, 0);
      for (const int i : patch) {
        offsets.conservativeResize(2, offsets.cols() + fitted[i].cols());
        offsets.rightCols(fitted[i].cols()) =
            axes.leftCols<2>().transpose().lazyProduct(fitted[i].colwise() - positions_[point]);
      }
      return offsets;
    };
    // At the edge of a patch the points lie to one side, and a second ring of them is needed to extrapolate. The
    // points of one quad8 are good enough for that, and a second ring would flatten the peak beside a strut.
    const Matrix ring = offsetsOf();
    const bool isOneSided =
        (ring.rowwise().mean().cwiseAbs().array() > 0.5 * ring.cwiseAbs().rowwise().mean().array()).any();
    const auto isQuad8 = [&](int i) { return model.elements[firstElement_ + i].cell.type == CellType::Quad8; };
    if (isOneSided && !std::all_of(patch.begin(), patch.end(), isQuad8)) {
      for (const int i : around[point]) {
        for (const int other : ofElement_[i]) patch.insert(patch.end(), around[other].begin(), around[other].end());
      }
    }
    patch = sortedSet(std::move(patch));
    const Vector weights = fitWeights(offsetsOf());
    Index next = 0;
    for (const int i : patch) {
      const Vector onCorners = cornerWeights[i] * weights.segment(next, fitted[i].cols());
      next += fitted[i].cols();
      for (int c = 0; c < onCorners.size(); ++c) {
        shares_[i].push_back({point, c, averaged_[point], Shell::resultCount - averaged_[point], onCorners[c]});
      }
    }
  }
}

void RecoveryPoints::addCurvatures(const Model& model) {
  curvatures_.resize(ofElement_.size());
  for (int i = 0; i < sizeOf(ofElement_); ++i) {
    const int e = firstElement_ + i;
    if (model.elements[e].cell.type != CellType::Quad8) continue;
    curvatures_[i].emplace(model.pointsOf(e), model.elements[e].axis, model.materialOf(e).elasticity().poisson);
  }
}

RowMatrix RecoveryPoints::recover(Index width, Index columns, const std::function<RowMatrix(int)>& samples) const {
  RowMatrix values = RowMatrix::Zero(count() * width, columns);
  const auto compute = [&](int i) { return samples(firstElement_ + i); };
  parallelInOrder(sizeOf(shares_), compute, [&](int i, const RowMatrix& own) {
    for (const Share& s : shares_[i]) {
      const Index rows = isShell_ ? s.components : width;
      values.middleRows(s.point * width + s.firstComponent, rows) +=
          s.weight * own.middleRows(s.sample * width + s.firstComponent, rows);
    }
    if (curvatures_.empty() || !curvatures_[i]) return;
    for (int a = 0; a < sizeOf(ofElement_[i]); ++a) {
      const int point = ofElement_[i][a];
      values.middleRows(point * width + ShellRows::bending, 3) += curvatures_[i]->atNode(a, own) / uses_[point];
    }
  });
  return values;
}

Matrix RecoveryPoints::interpolate(const Model& model, const RowMatrix& values, const ElementPoint& place) const {
  const Vector shape = shapeAt(model.elements[place.element].cell.type, place.natural).values;
  const Index width = values.rows() / count();
  Matrix sum = Matrix::Zero(width, values.cols());
  for (Index a = 0; a < shape.size(); ++a) sum += shape[a] * values.middleRows(at(place.element)[a] * width, width);
  return sum;
}

std::vector<RecoveryPoints> recoveryPointsOf(const Model& model, const std::vector<int>& loadedNodes) {
  std::vector<RecoveryPoints> points;
  parallelInOrder(
      sizeOf(model.definition.parts), [&](int part) { return std::optional(RecoveryPoints(model, part, loadedNodes)); },
      [&](int /*part*/, std::optional<RecoveryPoints>& own) { points.push_back(std::move(own.value())); });
  return points;
}

RowMatrix atPresentPoints(const Model& model, int part, const std::vector<int>& loadedNodes, const RowMatrix& values) {
  if (model.definition.parts[part].kind() != PartKind::Shell || values.size() == 0) return values;
  const RecoveryPoints present(model, part, loadedNodes);
  if (present.count() == values.rows()) return values;
  for (const Partings partings : {Partings::NotAtRafts, Partings::NotAtStruts}) {
    const RecoveryPoints earlier(model, part, loadedNodes, partings);
    if (earlier.count() != values.rows()) continue;
    RowMatrix moved(present.count(), values.cols());
    const auto [first, end] = model.elementsOfPart(part);
    for (int e = first; e < end; ++e) moved(present.at(e), Eigen::all) = values(earlier.at(e), Eigen::all);
    return moved;
  }
  return values;
}

std::vector<bool> shellsInJoints(const Model& model) {
  std::vector<bool> isOfStructure(model.mesh.points.size());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) != PartKind::Solid || model.isGround(e)) continue;
    for (const int node : model.meshCellOf(e).nodes) isOfStructure[node] = true;
  }
  std::vector<bool> isInJoint(model.elements.size());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const std::vector<int>& nodes = model.meshCellOf(e).nodes;
    isInJoint[e] = model.kindOf(e) == PartKind::Shell &&
                   std::all_of(nodes.begin(), nodes.end(), [&](int node) { return isOfStructure[node]; });
  }
  return isInJoint;
}

}  // namespace kingpost
