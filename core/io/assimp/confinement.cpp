#include "core/io/assimp/confinement.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <clocale>
#include <csignal>
#include <cstring>
#include <fstream>
#include <utility>

#include "core/io/raw_values.h"
#include "core/io/reader.h"
#include "core/support/descriptor.h"
#include "core/support/stopwatch.h"

/// Not null under AddressSanitizer, whichever compiler built the program.
extern "C" [[gnu::weak]] void __asan_init();  // NOLINT(bugprone-reserved-identifier, readability-identifier-naming)

namespace sightline {
namespace {

constexpr std::uint64_t kMebibyte = 1U << 20U;
constexpr int kWatchMilliseconds = 20;
/// Half a minute without using the processor. Counting looks, not seconds, lets the program be suspended meanwhile.
constexpr int kMostIdleLooks = 30'000 / kWatchMilliseconds;
constexpr int kReplyDescriptor = 3;

/// The last byte of a reply, after its length. Without them, the job did not finish.
enum class Outcome : std::uint8_t { Done, Refused, OutOfMemory };
using Length = std::uint64_t;

bool isSanitized() { return &__asan_init != nullptr; }
std::uint64_t bytesIn(std::int64_t pages) { return static_cast<std::uint64_t>(pages * sysconf(_SC_PAGESIZE)); }

struct Footprint {
  std::uint64_t mapped = 0;  ///< 0 if the system does not say
  std::uint64_t resident = 0;
};

Footprint footprintOf(pid_t process) {
  std::int64_t mapped = 0;
  std::int64_t resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident;
  return {bytesIn(mapped), bytesIn(resident)};
}

[[noreturn]] void failToStart() {
  throw FormatError(fmt::format("its reader could not be started: {}", std::strerror(errno)));
}

[[noreturn]] void failOnMemory(const Allowance& allowance) {
  throw FormatError(fmt::format(
      "reading it takes more than the {} MiB of memory allowed for its size: it is damaged, or expands to too much",
      allowance.memory / kMebibyte));
}

void lowerLimit(int resource, rlim_t soft, rlim_t hard) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit = {std::min(soft, limit.rlim_cur), std::min(hard, limit.rlim_max)};
  setrlimit(resource, &limit);
}

/// Cuts a new child off from all but the pipe, and makes any fault end it quietly.
void confine(pid_t parent, int pipe, const Allowance& allowance, const Footprint& inherited) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  prctl(PR_SET_DUMPABLE, 0);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU}) std::signal(fault, SIG_DFL);
  // Ctrl+C reaches the child too. Whether it stops the work is for the parent to say.
  for (const int request : {SIGINT, SIGTERM}) std::signal(request, SIG_IGN);

  dup2(pipe, kReplyDescriptor);
  const int nothing = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nothing, stream);
  closefrom(kReplyDescriptor + 1);
  uselocale(newlocale(LC_ALL_MASK, "C", nullptr));

  lowerLimit(RLIMIT_CPU, allowance.seconds, allowance.seconds + 1);
  // The sanitizer cannot live with this limit. There, the parent's watch on resident memory has to do.
  if (!isSanitized() && inherited.mapped > 0)
    lowerLimit(RLIMIT_AS, inherited.mapped + allowance.memory, inherited.mapped + allowance.memory);
}

[[noreturn]] void reply(Outcome outcome, std::string_view content) {
  const Descriptor parent(kReplyDescriptor);
  const bool isSent = parent.write(content) && parent.write(rawBytesOf(std::array{Length{content.size()}})) &&
                      parent.write(rawBytesOf(std::array{outcome}));
  _exit(isSent ? 0 : 1);
}

[[noreturn]] void serve(const std::function<std::string()>& job) noexcept {
  try {
    reply(Outcome::Done, job());
  } catch (const std::bad_alloc&) {
    reply(Outcome::OutOfMemory, {});
  } catch (const std::exception& error) {
    reply(Outcome::Refused, error.what());
  }
}

/// Removes the length and the outcome from a complete reply.
std::optional<Outcome> takeOutcome(std::string& bytes) {
  if (bytes.size() <= sizeof(Length)) return std::nullopt;
  const std::size_t size = bytes.size() - sizeof(Length) - 1;
  if (valueAt<Length>(bytes, size) != size) return std::nullopt;
  const auto outcome = static_cast<Outcome>(bytes.back());
  bytes.resize(size);
  return outcome;
}

class Child {
 public:
  Child(const Allowance& allowance, const std::function<std::string()>& job) : allowance_(allowance) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) failToStart();
    const pid_t parent = getpid();
    inherited_ = footprintOf(parent);
    id_ = fork();
    if (id_ == 0) {
      confine(parent, ends[1], allowance, inherited_);
      serve(job);
    }
    close(ends[1]);
    pipe_ = ends[0];
    if (id_ > 0) return;
    close(pipe_);
    failToStart();
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  ~Child() {
    close(pipe_);
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    wait();
  }

  /// All that the child writes.
  std::string listen(const Progress& progress) {
    std::string bytes;
    std::vector<char> buffer(1U << 16U);
    for (Stopwatch sinceLook;;) {
      if (pollfd request{pipe_, POLLIN}; poll(&request, 1, kWatchMilliseconds) > 0) {
        const ssize_t count = read(pipe_, buffer.data(), buffer.size());
        if (count == 0 || (count < 0 && errno != EINTR)) return bytes;
        bytes.append(buffer.data(), std::max<ssize_t>(count, 0));
        if (bytes.size() > allowance_.memory) failOnMemory(allowance_);
      }
      if (sinceLook.milliseconds() < kWatchMilliseconds) continue;
      sinceLook = {};
      progress.report(kReadingStage, 0);
      look();
    }
  }

  /// Returns the signal that ended the child, or 0.
  int wait() {
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  }

 private:
  /// A child stalls if it needs a lock that another thread held at the fork.
  void look() {
    if (footprintOf(id_).resident > inherited_.resident + allowance_.memory) failOnMemory(allowance_);
    clockid_t clock{};
    timespec used{};
    if (clock_getcpuclockid(id_, &clock) != 0 || clock_gettime(clock, &used) != 0) return;
    idleLooks_ = std::exchange(lastNanoseconds_, used.tv_nsec) == used.tv_nsec ? idleLooks_ + 1 : 0;
    if (idleLooks_ > kMostIdleLooks) throw FormatError("its reader stopped responding");
  }

  Allowance allowance_;
  Footprint inherited_;
  pid_t id_ = 0;
  int pipe_ = -1;
  std::int64_t lastNanoseconds_ = 0;
  int idleLooks_ = 0;
};

}  // namespace

Allowance allowanceFor(std::uint64_t fileSize) {
  const std::uint64_t memory = (384 * kMebibyte + 256 * fileSize) * (isSanitized() ? 2 : 1);
  const std::uint64_t seconds = (5 + 4 * fileSize / kMebibyte) * (isSanitized() ? 10 : 1);
  return {std::min(memory, bytesIn(sysconf(_SC_PHYS_PAGES)) / 4 * 3), static_cast<unsigned>(seconds)};
}

std::string runConfined(const Allowance& allowance, const Progress& progress, const std::function<std::string()>& job) {
  Child child(allowance, job);
  std::string bytes = child.listen(progress);
  const int signal = child.wait();
  const std::optional<Outcome> outcome = takeOutcome(bytes);
  if (outcome == Outcome::Done) return bytes;
  if (outcome == Outcome::Refused) throw FormatError(bytes);
  if (outcome == Outcome::OutOfMemory) failOnMemory(allowance);
  if (signal == SIGXCPU)
    throw FormatError(
        fmt::format("reading it takes more than the {} s allowed for its size: it is damaged, or expands to too much",
                    allowance.seconds));
  if (signal == SIGKILL) throw FormatError("the system stopped its reader, probably for lack of memory");
  throw FormatError("its reader crashed: it is damaged, nested too deeply, or has parts that contain themselves");
}

}  // namespace sightline
