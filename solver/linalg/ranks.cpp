#include "solver/linalg/ranks.hpp"

#include <mpi.h>
#include <sys/resource.h>

#include <array>
#include <chrono>
#include <thread>

#include "base/assert.hpp"

namespace kingpost {
namespace {

Ranks* presentRanks = nullptr;

}  // namespace

Ranks::Ranks() {
  // Without this, Open MPI starts a daemon beside a process that mpirun has not started.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int threading = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &countOnThisMachine_);
  MPI_Comm_free(&machine);
  presentRanks = this;
}

Ranks::~Ranks() {
  if (isFirst()) share({Job::End});
  presentRanks = nullptr;
  MPI_Finalize();
}

Ranks& Ranks::present() {
  assertThat(presentRanks != nullptr, "MPI has been started");
  return *presentRanks;
}

/// MPI's own waiting keeps a core busy, which the first rank may need while it assembles.
Ranks::Order Ranks::share(Order order) {
  using namespace std::chrono_literals;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&order, sizeof(order), MPI_BYTE, 0, MPI_COMM_WORLD, &request);
  const auto start = std::chrono::steady_clock::now();
  for (int isDone = 0; isDone == 0; MPI_Test(&request, &isDone, MPI_STATUS_IGNORE)) {
    if (std::chrono::steady_clock::now() - start > 2ms) std::this_thread::sleep_for(200us);
  }
  return order;
}

void Ranks::serve() {
  for (Order order = share({}); order.job != Job::End; order = share({})) obey(order);
}

void Ranks::obey(const Order& order) {
  if (order.job == Job::GatherUsage) {
    gatherUsage();
    return;
  }
  DMUMPS_STRUC_C& mumps = instances_[order.number];
  if (order.job == Job::Open) {
    mumps.sym = order.symmetry;
    mumps.par = 1;
    mumps.comm_fortran = MPI_Comm_c2f(MPI_COMM_WORLD);
  }
  mumps.job = static_cast<int>(order.job);
  dmumps_c(&mumps);
  // ICNTL(1) to ICNTL(4) make it silent, and INFO(22) is the memory in MB that this rank has used.
  if (order.job == Job::Open) std::fill_n(mumps.icntl, 4, 0);
  if (order.job == Job::Factorise) mumpsBytes_ = std::max(mumpsBytes_, 1e6 * mumps.info[21]);
  if (order.job == Job::Close) instances_.erase(order.number);
}

int Ranks::open(bool isDefinite) {
  obey(share({Job::Open, opened_, isDefinite ? 1 : 2}));
  return opened_++;
}

void Ranks::run(Job job, int number) { obey(share({job, number})); }

std::vector<Ranks::Usage> Ranks::usage() {
  share({Job::GatherUsage});
  return gatherUsage();
}

std::vector<Ranks::Usage> Ranks::gatherUsage() const {
  struct Message {
    std::array<char, MPI_MAX_PROCESSOR_NAME> host;
    double peakBytes;
    double mumpsBytes;
  };
  rusage resources{};
  getrusage(RUSAGE_SELF, &resources);
  Message own{{}, 1024.0 * static_cast<double>(resources.ru_maxrss), mumpsBytes_};
  int length = 0;
  MPI_Get_processor_name(own.host.data(), &length);
  std::vector<Message> all(count_);
  MPI_Gather(&own, sizeof(own), MPI_BYTE, all.data(), sizeof(own), MPI_BYTE, 0, MPI_COMM_WORLD);
  std::vector<Usage> usages;
  usages.reserve(all.size());
  for (const Message& message : all) usages.push_back({message.host.data(), message.peakBytes, message.mumpsBytes});
  return usages;
}

}  // namespace kingpost
