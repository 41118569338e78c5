#include "core/culling/object_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/text.h"
#include "core/support/wording.h"

namespace sightline {
namespace {

constexpr std::size_t kMostNamed = 4;
constexpr std::size_t kMostLettersOfName = 40;

/// Long names often differ only at their ends, so the middle goes.
std::string shortened(const std::string& whole) {
  std::string name(trimmed(onOneLine(whole)));
  std::vector<std::size_t> letters;
  for (std::size_t at = 0; at < name.size(); ++at)
    if ((static_cast<unsigned char>(name[at]) & 0xC0U) != 0x80) letters.push_back(at);
  if (letters.size() <= kMostLettersOfName) return name;
  return name.substr(0, letters[kMostLettersOfName * 2 / 3]) + "…" +
         name.substr(letters[letters.size() - kMostLettersOfName / 3]);
}

/// Objects that a sentence cannot tell apart by name.
struct Namesakes {
  std::string name;
  std::vector<ObjectId> objects;

  std::string phrase(const Scene& scene) const {
    if (objects.size() == 1) return shortNameOf(scene, objects.front());
    if (name.empty()) return fmt::format("{} unnamed objects", objects.size());
    const bool arePieces =
        std::ranges::all_of(objects, [&](ObjectId id) { return scene.object(id).piece.has_value(); });
    return fmt::format("{} {} {}", objects.size(), arePieces ? "pieces of" : "objects named", name);
  }
};

std::vector<Namesakes> groupedByName(const Scene& scene, const std::vector<ObjectId>& objects) {
  std::vector<Namesakes> groups;
  for (const ObjectId object : objects) {
    std::string name = shortened(scene.object(object).name);
    if (const auto group = std::ranges::find(groups, name, &Namesakes::name); group != groups.end())
      group->objects.push_back(object);
    else if (groups.size() < kMostNamed)
      groups.push_back({std::move(name), {object}});
  }
  return groups;
}

}  // namespace

std::string shortNameOf(const Scene& scene, ObjectId object) {
  const std::string name = shortened(scene.object(object).name);
  if (name.empty()) return fmt::format("object {}", indexOf(object));
  const std::optional<std::uint32_t> piece = scene.object(object).piece;
  return piece ? fmt::format("{}#{}", name, *piece) : name;
}

std::string listOf(const Scene& scene, const std::vector<ObjectId>& objects) {
  if (objects.empty()) return "the surfaces in between";
  std::vector<std::string> phrases;
  std::size_t left = objects.size();
  for (const Namesakes& group : groupedByName(scene, objects)) {
    if (phrases.size() + 1 == kMostNamed && group.objects.size() < left) break;
    phrases.push_back(group.phrase(scene));
    left -= group.objects.size();
  }
  if (left > 0) phrases.push_back(fmt::format("{} more", left));

  std::string list = phrases.front();
  for (std::size_t i = 1; i < phrases.size(); ++i) list += (i + 1 == phrases.size() ? " and " : ", ") + phrases[i];
  return objects.size() > 1 ? list + " together" : list;
}

}  // namespace sightline
