#include "core/support/descriptor.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

namespace sightline {

Descriptor::~Descriptor() {
  if (isOpen()) ::close(number_);
}

std::optional<std::uint64_t> Descriptor::size() const {
  struct stat status{};
  if (::fstat(number_, &status) != 0) return std::nullopt;
  return status.st_size;
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

std::optional<std::string> Descriptor::readAt(std::uint64_t offset, std::uint64_t length) const {
  if (const std::uint64_t end = size().value_or(0); offset > end || length > end - offset) return std::nullopt;
  std::string bytes(length, '\0');
  for (std::size_t done = 0; done < length;) {
    const ssize_t count = ::pread(number_, &bytes[done], length - done, static_cast<off_t>(offset + done));
    if (count == 0 || (count < 0 && errno != EINTR)) return std::nullopt;
    if (count > 0) done += static_cast<std::size_t>(count);
  }
  return bytes;
}

}  // namespace sightline
