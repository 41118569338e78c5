#include "core/io/gltf/data_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/io/format_error.h"
#include "core/io/gltf/format.h"
#include "core/io/limits.h"
#include "core/io/raw_values.h"
#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/path_names.h"

namespace sightline::gltf {

DataFile::DataFile(std::string path) : path_(std::move(path)), size_(regularFileSize(path_)) {
  constexpr std::string_view kPointer = "version https://git-lfs";
  if (read(0, std::min(size_, kPointer.size())) == kPointer)
    throw FormatError(
        fmt::format("its data file \"{}\" is a Git LFS pointer; fetch it with `git lfs pull`", fileNameOf(path_)));
}

std::string DataFile::read(std::size_t offset, std::size_t length) const {
  checkMemory(bytesInParts_ + length);
  try {
    return readFilePart(path_, offset, length);
  } catch (const InputError& error) {
    throw FormatError(std::string("its data file ") + error.what());
  }
}

std::string_view DataFile::part(std::size_t offset, std::size_t length) {
  if (const auto known = parts_.find({offset, length}); known != parts_.end()) return known->second;
  if (!whole_ && bytesInParts_ + length > size_) whole_ = read(0, size_);
  if (whole_) return std::string_view(*whole_).substr(offset, length);
  std::string bytes = read(offset, length);
  bytesInParts_ += length;
  return parts_[{offset, length}] = std::move(bytes);
}

std::optional<std::string> readWholeGlb(const std::string& path) {
  const std::size_t size = regularFileSize(path);
  if (size < kHeaderSize) return std::nullopt;
  const std::string header = readFilePart(path, 0, kHeaderSize);
  if (!header.starts_with(kMagic) || valueAt<std::uint32_t>(header, 8) != size) return std::nullopt;
  return readFilePart(path, 0, size);
}

}  // namespace sightline::gltf
