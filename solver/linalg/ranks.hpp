#pragma once

#include <dmumps_c.h>

#include <map>
#include <string>
#include <vector>

namespace kingpost {

/// The processes that MPI has started for one run. The first runs the case, and the others only take part in its calls
/// of MUMPS. MPI is in use for as long as this exists, which can be once in a process.
class Ranks {
 public:
  struct Usage {
    std::string host;
    double peakBytes;   ///< Of the whole process.
    double mumpsBytes;  ///< The most that one factorisation has taken of those.
  };

  Ranks();
  ~Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  /// It must exist.
  static Ranks& present();

  bool isFirst() const { return rank_ == 0; }
  int countOnThisMachine() const { return countOnThisMachine_; }
  /// For all ranks but the first. It returns when the first has ended.
  void serve();

  // The rest is for the first rank.

  /// Starts an instance of MUMPS on all ranks, and returns its number.
  int open(bool isDefinite);
  DMUMPS_STRUC_C& instance(int number) { return instances_.at(number); }
  /// The values are those of MUMPS's JOB.
  enum class Job { Close = -2, Open = -1, Analyse = 1, Factorise = 2, Solve = 3, GatherUsage = 100, End };
  void run(Job job, int number);
  std::vector<Usage> usage();

 private:
  struct Order {
    Job job;
    int number;
    int symmetry;  ///< MUMPS's SYM, of a new instance.
  };

  /// The first rank sends it, and the others wait for it.
  static Order share(Order order);
  void obey(const Order& order);
  std::vector<Usage> gatherUsage() const;

  int rank_ = 0;
  int count_ = 1;
  int countOnThisMachine_ = 1;
  int opened_ = 0;
  double mumpsBytes_ = 0;
  std::map<int, DMUMPS_STRUC_C> instances_;
};

}  // namespace kingpost
