#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sightline::test {

/// A new folder that is removed with this object. Its name holds a space and an accent, as users' folders do.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string path(std::string_view name) const { return root_ + '/' + std::string(name); }
  /// Returns the new file's path.
  std::string write(std::string_view name, std::string_view content) const;
  std::string read(std::string_view name) const;
  /// Of all that it holds, hidden files included, in order.
  std::vector<std::string> names() const;

 private:
  std::string root_;
};

}  // namespace sightline::test
