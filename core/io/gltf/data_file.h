#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace sightline::gltf {

/// A buffer in a file of its own, of which only the parts in use are read. Throws `FormatError`.
class DataFile {
 public:
  explicit DataFile(std::string path);

  std::size_t size() const { return size_; }
  /// The range must lie in the file. The bytes last as long as this object.
  std::string_view part(std::size_t offset, std::size_t length);

 private:
  std::string read(std::size_t offset, std::size_t length) const;

  std::string path_;
  std::size_t size_ = 0;
  std::map<std::pair<std::size_t, std::size_t>, std::string> parts_;
  std::size_t bytesInParts_ = 0;
  std::optional<std::string> whole_;  ///< once parts overlap so much that this is less
};

/// A file's bytes if it is binary glTF of just the length that it states. It may be sparse, unlike other scene files.
std::optional<std::string> readWholeGlb(const std::string& path);

}  // namespace sightline::gltf
