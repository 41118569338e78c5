#include "core/support/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "core/support/descriptor.h"
#include "core/support/errors.h"
#include "core/support/output_file.h"

namespace sightline {
namespace {

constexpr int kMillisecondsForAWriter = 3000;
constexpr off_t kMostBytesInHoles = off_t{256} << 20U;

[[noreturn]] void failToRead(const std::string& path, int error = errno) {
  throw InputError(path, "cannot be read: " + std::generic_category().message(error));
}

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
  if (!file.isOpen() || ::fstat(file.number(), &status) != 0) failToRead(path);
  if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) throw InputError(path, "is a device, not a file");
  if (S_ISFIFO(status.st_mode)) awaitWriter(file);
  std::string bytes;
  if (S_ISREG(status.st_mode)) {
    checkSize(path, file, status.st_size);
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 1U << 16U> chunk{};
  while (const ssize_t count = ::read(file.number(), chunk.data(), chunk.size())) {
    if (count < 0 && errno != EINTR) failToRead(path);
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
  if (!file.isOpen()) failToRead(path);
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
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void checkWritable(const std::string& path) {
  if (isStream(path)) return;
  const OutputFile trial(path);
}

bool isStream(const std::string& path) { return !fileToReplace(path); }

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
