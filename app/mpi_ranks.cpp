#include "app/mpi_ranks.h"

#include <cstdlib>

#include "core/support/errors.h"

#ifdef SIGHTLINE_MPI
#include <mpi.h>

#include <thread>
#endif

namespace sightline {
namespace {

#ifdef SIGHTLINE_MPI

/// MPI's own waiting spins, which would take a core from the threads that bake.
constexpr std::chrono::microseconds kShortRest(250);
/// The leader listens all the time, and each waking disturbs its baking.
constexpr std::chrono::microseconds kLeadersRest(5000);

void await(MPI_Request& request) {
  for (int isDone = 0; MPI_Test(&request, &isDone, MPI_STATUS_IGNORE) == MPI_SUCCESS && isDone == 0;)
    std::this_thread::sleep_for(kShortRest);
}

/// A failed call ends all ranks, which is MPI's default.
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it does not know that MPI_Test completes a request
class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int threading = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
    if (threading < MPI_THREAD_SERIALIZED) throw InputError("mpirun", "this MPI was built without support for threads");
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  }
  ~MpiRanks() override {
    if (std::uncaught_exceptions() == 0) MPI_Finalize();
  }

  int count() const override { return count_; }
  bool leads() const override { return rank_ == 0; }

  void send(int to, std::string_view bytes) override {
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, to, 0, MPI_COMM_WORLD);
  }

  std::optional<Message> receive() override {
    int hasArrived = 0;
    MPI_Status status;
    // A probe that finds nothing fetches what has arrived for the next one.
    for (int probe = 0; probe < 2 && hasArrived == 0; ++probe)
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &hasArrived, &status);
    if (hasArrived == 0) {
      std::this_thread::sleep_for(leads() ? kLeadersRest : kShortRest);
      return std::nullopt;
    }
    int size = 0;
    MPI_Get_count(&status, MPI_CHAR, &size);
    Message message{status.MPI_SOURCE, std::string(size, '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_CHAR, message.from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

  std::string broadcast(std::string bytes) override {
    auto size = static_cast<int>(bytes.size());
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&size, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
    await(request);
    bytes.resize(size);
    MPI_Bcast(bytes.data(), size, MPI_CHAR, 0, MPI_COMM_WORLD);
    return bytes;
  }

  double sum(double value) override {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD, &request);
    await(request);
    return value;
  }

 private:
  int count_ = 1;
  int rank_ = 0;
};
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

std::unique_ptr<Ranks> joinThroughMpi() { return std::make_unique<MpiRanks>(); }

#else

std::unique_ptr<Ranks> joinThroughMpi() {
  throw InputError("mpirun", "this Sightline was built without MPI; install Open MPI's headers and build it again");
}

#endif

}  // namespace

std::unique_ptr<Ranks> joinRanks() {
  // Starting MPI without a launcher would cost every bake a second, and a daemon.
  const char* count = std::getenv("OMPI_COMM_WORLD_SIZE");
  return count != nullptr && std::string_view(count) != "1" ? joinThroughMpi() : std::make_unique<Ranks>();
}

}  // namespace sightline
