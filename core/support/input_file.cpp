#include "core/support/input_file.h"

#include <fcntl.h>

#include <cassert>

#include "core/support/errors.h"
#include "core/support/files.h"

namespace sightline {

// Whatever does not open as a regular file is left to `readFile`, which reads it or says why it cannot.
InputFile::InputFile(std::string path)
    : name_(std::move(path)),
      file_(regularFileSize(name_) > 0 ? ::open(name_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1),
      bytes_(file_.isOpen() ? "" : readFile(name_)),
      size_(file_.size().value_or(bytes_.size())) {}

InputFile::InputFile(std::string name, std::string bytes)
    : name_(std::move(name)), file_(-1), bytes_(std::move(bytes)), size_(bytes_.size()) {}

std::string InputFile::read(std::uint64_t offset, std::uint64_t length) const {
  assert(offset <= size_ && length <= size_ - offset);
  if (!file_.isOpen()) return bytes_.substr(offset, length);
  std::optional<std::string> bytes = file_.readAt(offset, length);
  if (!bytes) throw InputError(name_, "the file was truncated, or its disk failed, while it was in use");
  return std::move(*bytes);
}

}  // namespace sightline
