#include "solver/linalg/mumps_solver.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/memory.hpp"
#include "solver/linalg/ordering.hpp"
#include "solver/linalg/ranks.hpp"

namespace kingpost {
namespace {

/// The numbers of controls, results and errors are those of the guide to MUMPS 5, which counts from one.
class MumpsSolver final : public LinearSolver {
 public:
  MumpsSolver(const SymmetricMatrix& pattern, Index size, const std::optional<PoreCoupling>& water)
      : size_(size), water_(water), instance_(!water) {
    if (water_) {
      analyse(bordered(pattern, size, *water_), size + water_->storage.cols());
    } else {
      analyse(pattern, size);
    }
  }

  bool prepare(const SymmetricMatrix& a) override {
    local_.reset();
    return water_ ? factoriseOnRanks(bordered(a, size_, *water_)) : factoriseOnRanks(a);
  }

  Matrix solve(const Matrix& b) const override {
    Matrix x = Matrix::Zero(mumps().n, b.cols());
    if (b.cols() == 0) return b;
    x.topRows(size_) = b;
    mumps().rhs = x.data();
    mumps().nrhs = static_cast<MUMPS_INT>(b.cols());
    mumps().lrhs = mumps().n;
    Ranks::present().run(Ranks::Job::Solve, instance_.number);
    check();
    return x.topRows(size_);
  }

  const Cholesky* factor() const override { return local_.get(); }
  void makeFactor(const SymmetricMatrix& a) const override {
    auto local = std::make_unique<Cholesky>(a, size_);
    requireMemory(local->bytes());
    if (!local->prepare(a)) throw AnalysisError("the stiffness is not positive");
    local_ = std::move(local);
  }

  Index size() const override { return size_; }
  /// INFO(15) is the estimate for this rank, which the others on its machine resemble. INFOG(17) is that for all.
  double bytes() const override { return 1e6 * mumps().info[14] * Ranks::present().countOnThisMachine(); }
  std::string describe() const override {
    return fmt::format("factorising with MUMPS: {:.3g} Gflop, {:.2f} GB on all ranks together", mumps().rinfog[0] / 1e9,
                       mumps().infog[16] / 1e3);
  }

 private:
  struct Instance {
    explicit Instance(bool isDefinite) : number(Ranks::present().open(isDefinite)) {}
    ~Instance() { Ranks::present().run(Ranks::Job::Close, number); }
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;

    int number;
  };

  DMUMPS_STRUC_C& mumps() const { return Ranks::present().instance(instance_.number); }
  MUMPS_INT& control(int number) const { return mumps().icntl[number - 1]; }
  MUMPS_INT status() const { return mumps().infog[0]; }

  void check() const {
    if (status() == -5 || status() == -7 || status() == -13)
      throw std::runtime_error("a rank has too little memory for its share of the factor; use more machines");
    if (status() < 0)
      throw std::runtime_error(
          fmt::format("MUMPS failed with INFOG(1) = {} and INFOG(2) = {}", status(), mumps().infog[1]));
  }

  /// Debian's MUMPS lacks METIS, so it is given the order that the direct solver takes.
  void analyse(const SymmetricMatrix& a, Index size) {
    for (Index j = 0; j < size; ++j) {
      for (SymmetricMatrix::InnerIterator entry(a, j); entry; ++entry) {
        rows_.push_back(static_cast<MUMPS_INT>(entry.row() + 1));
        columns_.push_back(static_cast<MUMPS_INT>(j + 1));
      }
    }
    const NodeGraph graph(a, size);
    positions_.resize(size);
    MUMPS_INT position = 0;
    for (const std::int64_t node : graph.dissect()) {
      for (int j = graph.firstUnknown[node]; j < graph.firstUnknown[node + 1]; ++j) positions_[j] = ++position;
    }
    mumps().n = static_cast<MUMPS_INT>(size);
    mumps().nnz = std::ssize(rows_);
    mumps().irn = rows_.data();
    mumps().jcn = columns_.data();
    mumps().perm_in = positions_.data();
    control(6) = 0;               // The analysis does not look at values,
    control(7) = 1;               // and takes the given order.
    if (water_) control(13) = 1;  // ScaLAPACK would not count the negative pivots of the last block.
    Ranks::present().run(Ranks::Job::Analyse, instance_.number);
    check();
  }

  bool factoriseOnRanks(const SymmetricMatrix& a) {
    constexpr int mostRoom = 1000;
    // MUMPS only reads the values, and only in this call.
    mumps().a = const_cast<double*>(a.valuePtr());
    Ranks::present().run(Ranks::Job::Factorise, instance_.number);
    // These errors say that an array was too small. ICNTL(14) is the percentage by which arrays exceed the estimate.
    while ((status() == -8 || status() == -9 || status() == -17 || status() == -20) && control(14) < mostRoom) {
      control(14) = 2 * control(14) + 10;
      Ranks::present().run(Ranks::Job::Factorise, instance_.number);
    }
    // These two errors are a pivot of zero, and a negative one in the last block. INFOG(12) counts other negative ones,
    // of which each pore pressure has one.
    if (status() == -10 || status() == -40) return false;
    check();
    return mumps().infog[11] == (water_ ? water_->storage.cols() : 0);
  }

  Index size_;
  std::optional<PoreCoupling> water_;
  std::vector<MUMPS_INT> rows_;
  std::vector<MUMPS_INT> columns_;
  std::vector<MUMPS_INT> positions_;
  Instance instance_;
  mutable std::unique_ptr<Cholesky> local_;
};

}  // namespace

std::unique_ptr<LinearSolver> makeMumpsSolver(const SymmetricMatrix& pattern, Index size,
                                              const std::optional<PoreCoupling>& water) {
  return std::make_unique<MumpsSolver>(pattern, size, water);
}

}  // namespace kingpost
