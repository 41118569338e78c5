#pragma once

#include <string>

#include "core/support/descriptor.h"

namespace sightline {

/// A file that stays open, and is read part by part. A pipe is read whole at once. Failures throw `InputError`.
class InputFile {
 public:
  explicit InputFile(std::string path);
  /// Stands for a file with these bytes.
  InputFile(std::string name, std::string bytes);

  const std::string& name() const { return name_; }
  /// As it was when the file was opened.
  std::uint64_t size() const { return size_; }
  /// The range must lie within `size`. Any number of threads may call it.
  std::string read(std::uint64_t offset, std::uint64_t length) const;

 private:
  std::string name_;
  Descriptor file_;
  std::string bytes_;  ///< unless `file_` is open
  std::uint64_t size_;
};

}  // namespace sightline
