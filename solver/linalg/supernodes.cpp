#include "solver/linalg/supernodes.hpp"

#include <cholmod.h>

#include <algorithm>
#include <stdexcept>

#include "solver/linalg/ordering.hpp"

namespace kingpost {
namespace {

class SymbolicFactor {
 public:
  explicit SymbolicFactor(NodeGraph& graph) {
    std::vector<std::int64_t> order = graph.dissect();
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.supernodal = CHOLMOD_SUPERNODAL;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
    // CHOLMOD's widths for merging supernodes are meant for unknowns.
    for (std::size_t& width : common_.nrelax) width = (width + 2) / 3;
    cholmod_sparse view{};
    view.nrow = view.ncol = graph.starts.size() - 1;
    view.nzmax = graph.neighbours.size();
    view.p = graph.starts.data();
    view.i = graph.neighbours.data();
    view.stype = view.sorted = view.packed = 1;
    view.itype = CHOLMOD_LONG;
    view.xtype = CHOLMOD_PATTERN;
    factor_ = cholmod_l_analyze_p(&view, order.data(), nullptr, 0, &common_);
    if (factor_ != nullptr) return;
    const int status = common_.status;
    cholmod_l_finish(&common_);
    if (status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE) throw std::bad_alloc();
    throw std::runtime_error("CHOLMOD failed with status " + std::to_string(status));
  }
  ~SymbolicFactor() {
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_finish(&common_);
  }
  SymbolicFactor(const SymbolicFactor&) = delete;
  SymbolicFactor& operator=(const SymbolicFactor&) = delete;

  const cholmod_factor* operator->() const { return factor_; }

 private:
  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
};

SuiteSparse_long at(const void* indices, std::size_t i) { return static_cast<const SuiteSparse_long*>(indices)[i]; }

}  // namespace

Supernodes::Supernodes(const SymmetricMatrix& a, Index size) {
  if (size == 0) return;
  NodeGraph graph(a, size);
  const SymbolicFactor nodes(graph);
  std::vector<int> position = {0};
  for (std::size_t n = 0; n < nodes->n; ++n) {
    const auto node = at(nodes->Perm, n);
    for (int unknown = graph.firstUnknown[node]; unknown < graph.firstUnknown[node + 1]; ++unknown)
      order.push_back(unknown);
    position.push_back(sizeOf(order));
  }
  for (std::size_t s = 0; s < nodes->nsuper; ++s) {
    const Index firstRow = std::ssize(rows);
    for (auto k = at(nodes->pi, s); k < at(nodes->pi, s + 1); ++k) {
      for (int row = position[at(nodes->s, k)]; row < position[at(nodes->s, k) + 1]; ++row) rows.push_back(row);
    }
    const int first = position[at(nodes->super, s)];
    const int width = position[at(nodes->super, s + 1)] - first;
    for (int done = 0; done < width; done += widestPanel) {
      const Panel panel{first + done, std::min(widestPanel, width - done),
                        static_cast<int>(std::ssize(rows) - firstRow) - done, firstRow + done, values};
      panelOfColumn.resize(panel.firstColumn + panel.width, sizeOf(panels));
      panels.push_back(panel);
      values += Index{panel.width} * panel.height;
    }
  }
  divide();
}

void Supernodes::divide() {
  // Panels are in postorder, so a subtree is the run from its first leaf to its root.
  const int count = sizeOf(panels);
  std::vector<int> firstLeaf(count);
  std::vector<int> parent(count, count);
  for (int s = 0; s < count; ++s) firstLeaf[s] = s;
  for (int s = 0; s < count; ++s) {
    if (panels[s].height == panels[s].width) continue;
    parent[s] = panelOfColumn[rowsOf(panels[s])[panels[s].width]];
    firstLeaf[parent[s]] = std::min(firstLeaf[parent[s]], firstLeaf[s]);
  }
  const auto weight = [&](const Subtree& t) {
    return (t.last + 1 < count ? panels[t.last + 1].firstValue : values) - panels[t.first].firstValue;
  };
  const auto inTrunk = [&](int s) { return s == count || weight({firstLeaf[s], s}) > values / 12; };
  for (int s = 0; s < count; ++s) {
    if (inTrunk(s)) {
      trunk.push_back(s);
    } else if (inTrunk(parent[s])) {
      const bool extendsLast = !subtrees.empty() && subtrees.back().last + 1 == firstLeaf[s] &&
                               weight({subtrees.back().first, s}) < values / 50;
      if (!extendsLast) subtrees.push_back({firstLeaf[s], s});
      subtrees.back().last = s;
    }
  }
  std::stable_sort(subtrees.begin(), subtrees.end(),
                   [&](const Subtree& x, const Subtree& y) { return weight(x) > weight(y); });
  placeInTrunk.resize(size());
  for (const int s : trunk) {
    for (int row = panels[s].firstColumn; row < panels[s].firstColumn + panels[s].width; ++row) {
      placeInTrunk[row] = sizeOf(trunkRows);
      trunkRows.push_back(row);
    }
  }
}

double Supernodes::flops() const {
  double sum = 0;
  for (const Panel& panel : panels) sum += (std::pow(panel.height, 3) - std::pow(panel.height - panel.width, 3)) / 3;
  return sum;
}

}  // namespace kingpost
