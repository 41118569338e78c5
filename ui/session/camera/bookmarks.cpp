#include "ui/session/camera/bookmarks.h"

#include <algorithm>
#include <filesystem>

#include "core/support/text.h"

namespace sightline {
namespace {

bool isSameScene(const SceneSource& a, const SceneSource& b) {
  return a.name == b.name && a.up == b.up && a.scale == b.scale && a.bbox == b.bbox;
}

bool areNamesakes(const Bookmark& a, const Bookmark& b) { return a.name == b.name && isSameScene(a.scene, b.scene); }

}  // namespace

bool Bookmark::operator==(const Bookmark& other) const { return areNamesakes(*this, other) && camera == other.camera; }

void Bookmarks::enter(SceneSource source, const Scene& scene) {
  std::error_code failure;
  const std::filesystem::path file = std::filesystem::canonical(source.name, failure);
  if (!failure && !source.name.starts_with("demo:")) source.name = file.string();
  source.up = scene.notes.sourceUp;
  scene_ = std::move(source);
  findThoseHere();
}

std::size_t Bookmarks::keep(std::string_view name, const Camera& camera) {
  const Camera view{camera.eye, camera.target, camera.fovDegrees};  // the aspect is the window's
  name = trimmed(name);
  if (const std::optional<std::size_t> index = find(name)) {
    all_[here_[*index]].camera = view;
    return *index;
  }
  all_.push_back({scene_, name.empty() ? freeViewName() : std::string(name), view});
  findThoseHere();
  return size() - 1;
}

bool Bookmarks::rename(std::size_t index, std::string_view name) {
  name = trimmed(name);
  if (name.empty() || find(name).value_or(index) != index) return false;
  all_[here_[index]].name = std::string(name);
  return true;
}

void Bookmarks::remove(std::size_t index) {
  all_.erase(all_.begin() + static_cast<std::ptrdiff_t>(here_[index]));
  findThoseHere();
}

void Bookmarks::setAll(std::vector<Bookmark> all) {
  all_ = std::move(all);
  findThoseHere();
}

std::optional<std::size_t> Bookmarks::find(std::string_view name) const {
  for (std::size_t index = 0; index < size(); ++index)
    if ((*this)[index].name == name) return index;
  return std::nullopt;
}

std::string Bookmarks::freeViewName() const {
  for (std::size_t number = size() + 1;; ++number)
    if (std::string name = "View " + std::to_string(number); !find(name)) return name;
}

void Bookmarks::findThoseHere() {
  here_.clear();
  for (std::size_t i = 0; i < all_.size(); ++i)
    if (isSameScene(all_[i].scene, scene_)) here_.push_back(i);
}

std::vector<Bookmark> mergedBookmarks(const std::vector<Bookmark>& before, std::vector<Bookmark> ours,
                                      const std::vector<Bookmark>& theirs) {
  const auto holds = [](const auto& list, const Bookmark& one) { return std::ranges::find(list, one) != list.end(); };
  std::erase_if(ours, [&](const Bookmark& one) { return holds(before, one) && !holds(theirs, one); });
  for (const Bookmark& one : theirs) {
    const auto isNamesake = [&](const Bookmark& other) { return areNamesakes(one, other); };
    if (!holds(before, one) && std::ranges::none_of(ours, isNamesake)) ours.push_back(one);
  }
  return ours;
}

}  // namespace sightline
