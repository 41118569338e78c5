#pragma once

#include <string_view>
#include <vector>

#include "core/io/load_scene.h"

namespace sightline {

struct Bookmark {
  SceneSource scene;  ///< with all that its coordinates depend on
  std::string name;   ///< UTF-8, not empty, and the only one like it in its scene
  Camera camera;

  bool operator==(const Bookmark& other) const;
};

/// The named views of every scene, of which those of the open one are at hand. An index counts among these.
class Bookmarks {
 public:
  /// Any path to a file, and `--up` or a guess of the same axis, lead to the same bookmarks.
  void enter(SceneSource source, const Scene& scene);

  std::size_t size() const { return here_.size(); }
  const Bookmark& operator[](std::size_t index) const { return all_[here_[index]]; }

  /// Replaces the view of that name, if there is one. A blank name becomes "View 1" or the like. Returns the index.
  std::size_t keep(std::string_view name, const Camera& camera);
  /// Returns false, and changes nothing, if the name is blank or another view's.
  bool rename(std::size_t index, std::string_view name);
  void remove(std::size_t index);

  const std::vector<Bookmark>& all() const { return all_; }
  void setAll(std::vector<Bookmark> all);

 private:
  std::optional<std::size_t> find(std::string_view name) const;
  std::string freeViewName() const;
  void findThoseHere();

  SceneSource scene_;
  std::vector<Bookmark> all_;
  std::vector<std::size_t> here_;
};

/// `ours`, with the changes that another viewer has made from `before` to `theirs`. Where both gave a name, ours stays.
std::vector<Bookmark> mergedBookmarks(const std::vector<Bookmark>& before, std::vector<Bookmark> ours,
                                      const std::vector<Bookmark>& theirs);

}  // namespace sightline
