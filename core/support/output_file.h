#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/support/descriptor.h"

namespace sightline {

/// The file that writing to `path` replaces, with symbolic links followed. None for a device, a pipe or an open stream
/// (/dev/null, /dev/stdout), which is written to instead. Throws `InputError` if it cannot be written.
std::optional<std::string> fileToReplace(const std::string& path);

/// A file that is written part by part, and takes the place of an older one in one step. Until then it has no name,
/// where the file system allows that, so even a killed program leaves nothing behind. Failures throw `InputError`.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes) const;
  void commit();

 private:
  int create();
  template <class Make>
  int makeUnderTemporaryName(const Make& make);

  std::string path_;
  std::optional<std::string> target_;
  std::string temporaryName_;  ///< empty while there is nothing to remove
  Descriptor file_;
};

}  // namespace sightline
