#include "core/support/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <utility>

#include "core/io/limits.h"
#include "core/support/descriptor.h"
#include "core/support/errors.h"

namespace sightline {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;
constexpr int kMillisecondsForAWriter = 3000;
constexpr off_t kMostBytesInHoles = off_t{256} << 20U;

[[noreturn]] void fail(const std::string& path, const std::string& action, int error = errno) {
  throw InputError(path, "cannot be " + action + ": " + std::generic_category().message(error));
}

/// Where a path's bytes go.
struct Destination {
  fs::path file;
  bool isStream = false;
};

Destination destinationOf(const std::string& path) {
  std::error_code ignored;
  if (path.empty()) throw InputError("\"\"", "is not a file name");
  if (fs::is_directory(path, ignored)) fail(path, "written", EISDIR);
  if (fs::exists(path, ignored) && ::access(path.c_str(), W_OK) != 0) fail(path, "written");
  if (fs::is_other(path, ignored)) return {path, true};
  fs::path file = fs::absolute(path, ignored);
  for (int links = 0; fs::is_symlink(file, ignored); ++links) {
    if (links == kMaxLinks) fail(path, "written", ELOOP);
    // /dev/stdout leads here, and on to a regular file when the output is redirected.
    if (fs::canonical(file.parent_path(), ignored).string().starts_with("/proc/")) return {path, true};
    file = file.parent_path() / fs::read_symlink(file, ignored);
  }
  return {file, false};
}

/// A new file beside `target`, which is removed unless it takes the target's place.
class Replacement {
 public:
  explicit Replacement(fs::path target) : target_(std::move(target)), file_(create()) {}
  ~Replacement() {
    if (file_.isOpen() && !committed_) ::unlink(name_.c_str());
  }

  bool isOpen() const { return file_.isOpen(); }

  bool commit(std::string_view bytes) {
    struct stat older{};
    if (::stat(target_.c_str(), &older) == 0) ::fchmod(file_.number(), older.st_mode & ACCESSPERMS);
    committed_ = file_.write(bytes) && ::fsync(file_.number()) == 0 && ::rename(name_.c_str(), target_.c_str()) == 0;
    return committed_;
  }

 private:
  int create() {
    for (unsigned attempt = 0;; ++attempt) {
      name_ = target_.parent_path() / (".sightline-" + std::to_string(::getpid()) + '-' + std::to_string(attempt));
      const int number = ::open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
      if (number >= 0 || errno != EEXIST) return number;
    }
  }

  fs::path target_;
  fs::path name_;
  Descriptor file_;
  bool committed_ = false;
};

[[noreturn]] void failAsTooLarge(const std::string& path) {
  throw InputError(path, "is larger than the limit of " + std::to_string(kLargestFile >> 30U) + " GiB");
}

/// The bytes that were never written, and read as zeros. Leaves the file at its start.
off_t bytesInHoles(const Descriptor& file, off_t size) {
  off_t total = 0;
  for (off_t data = 0; data < size;) {
    const off_t hole = ::lseek(file.number(), data, SEEK_HOLE);
    if (hole < 0 || hole >= size) break;
    data = ::lseek(file.number(), hole, SEEK_DATA);
    if (data <= hole) data = size;
    total += data - hole;
  }
  ::lseek(file.number(), 0, SEEK_SET);
  return total;
}

void checkSize(const std::string& path, const Descriptor& file, off_t size) {
  if (std::cmp_greater(size, kLargestFile)) failAsTooLarge(path);
  if (size > kMostBytesInHoles && bytesInHoles(file, size) > kMostBytesInHoles)
    throw InputError(path, "has large parts that were never written, as an unfinished download does");
}

/// A named pipe that nobody opens in this time reads as empty. One that has a writer is waited for.
void awaitWriter(const Descriptor& pipe) {
  pollfd request{pipe.number(), POLLIN};
  ::poll(&request, 1, kMillisecondsForAWriter);
  ::fcntl(pipe.number(), F_SETFL, 0);
}

}  // namespace

std::string readFile(const std::string& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status{};
  if (!file.isOpen() || ::fstat(file.number(), &status) != 0) fail(path, "read");
  if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) throw InputError(path, "is a device, not a file");
  if (S_ISFIFO(status.st_mode)) awaitWriter(file);
  std::string bytes;
  if (S_ISREG(status.st_mode)) {
    checkSize(path, file, status.st_size);
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 1U << 16U> chunk{};
  while (const ssize_t count = ::read(file.number(), chunk.data(), chunk.size())) {
    if (count < 0 && errno != EINTR) fail(path, "read");
    if (count < 0) continue;
    if (bytes.size() + count > kLargestFile) failAsTooLarge(path);
    bytes.append(chunk.data(), static_cast<std::size_t>(count));
    if (S_ISREG(status.st_mode) && std::cmp_greater(bytes.size(), status.st_size + chunk.size()))
      throw InputError(path, "grows while it is being read");
  }
  return bytes;
}

std::string readFilePart(const std::string& path, std::size_t offset, std::size_t length) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file.isOpen()) fail(path, "read");
  if (regularFileSize(path) > kLargestFile) failAsTooLarge(path);
  std::optional<std::string> bytes = file.readAt(offset, length);
  if (!bytes) throw InputError(path, "shrinks or fails while it is being read");
  return std::move(*bytes);
}

std::size_t regularFileSize(const std::string& path) {
  struct stat status{};
  return ::stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0;
}

void writeFileAtomically(const std::string& path, std::string_view bytes) {
  const Destination destination = destinationOf(path);
  if (destination.isStream) {
    const Descriptor stream(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (!stream.isOpen() || !stream.write(bytes)) fail(path, "written");
    return;
  }
  Replacement replacement(destination.file);
  if (!replacement.isOpen() || !replacement.commit(bytes)) fail(path, "written");
}

void checkWritable(const std::string& path) {
  const Destination destination = destinationOf(path);
  if (destination.isStream) return;
  const Replacement trial(destination.file);
  if (!trial.isOpen()) fail(path, "written");
}

bool isStream(const std::string& path) { return destinationOf(path).isStream; }

bool isReadable(const std::string& path) { return ::access(path.c_str(), R_OK) == 0; }

bool fileExists(const std::string& path) { return ::access(path.c_str(), F_OK) == 0; }

bool isSameFile(const std::string& first, const std::string& second) {
  // `fs::equivalent` gives up on pipes.
  struct stat one{};
  struct stat other{};
  return ::stat(first.c_str(), &one) == 0 && ::stat(second.c_str(), &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

bool isStandardOutput(const std::string& path) { return isSameFile(path, "/dev/stdout"); }

}  // namespace sightline
