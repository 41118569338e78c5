#include "core/io/osm/forms.h"

#include <algorithm>
#include <array>
#include <span>

#include "core/support/text.h"

namespace sightline::osm {
namespace {

constexpr float kCanopyThickness = 0.3F;

constexpr auto kCanopies = std::to_array<std::string_view>({"roof", "canopy", "carport"});
constexpr auto kOneLevelKinds = std::to_array<std::string_view>(
    {"bungalow", "cabin", "garage", "garages", "greenhouse", "hut", "kiosk", "service", "shed", "toilets"});
constexpr auto kTwoLevelKinds =
    std::to_array<std::string_view>({"barn", "detached", "farm", "house", "semidetached_house", "terrace"});

struct StreetClass {
  std::string_view name;
  StreetForm form;
};

constexpr StreetForm lined(float width) { return {width, Surfacing::Asphalt, true}; }

constexpr auto kStreetClasses = std::to_array<StreetClass>({
    {"motorway", {11}},
    {"trunk", {10}},
    {"primary", lined(9)},
    {"secondary", lined(8)},
    {"tertiary", lined(7)},
    {"residential", lined(5.5F)},
    {"unclassified", lined(5)},
    {"road", {5}},
    {"busway", {5}},
    {"service", {3.5F}},
    {"living_street", {5, Surfacing::Paving}},
    {"pedestrian", {5, Surfacing::Paving}},
    {"footway", {2, Surfacing::Paving}},
    {"cycleway", {2, Surfacing::Paving}},
    {"steps", {2, Surfacing::Paving}},
    {"track", {3, Surfacing::Dirt}},
    {"bridleway", {2, Surfacing::Dirt}},
    {"path", {1.5F, Surfacing::Dirt}},
});

bool isAmong(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

std::optional<float> within(std::optional<double> value, double least, double most) {
  return value && *value >= least && *value <= most ? std::optional(static_cast<float>(*value)) : std::nullopt;
}

/// Reads the tags about a building's height, and notes whether any of them is junk.
class Heights {
 public:
  explicit Heights(const Tags& tags) : tags_(tags) {}

  std::optional<float> top() {
    if (const auto height = metres({"height", "building:height"}); height > 0) return height;
    const std::optional<float> walls = levels({"building:levels", "levels"});
    if (!walls) return std::nullopt;
    const std::optional<float> roof = metres({"roof:height"});
    return *walls + (roof ? *roof : levels({"roof:levels"}).value_or(0));
  }

  std::optional<float> bottom() {
    const std::optional<float> height = metres({"min_height", "building:min_height"});
    return height ? height : levels({"building:min_level", "min_level"});
  }

  bool metJunk() const { return metJunk_; }

 private:
  using Keys = std::initializer_list<std::string_view>;

  std::optional<float> metres(Keys keys) { return firstOf(keys, parseLength, 1); }
  std::optional<float> levels(Keys keys) { return firstOf(keys, parseCount, kLevelHeight); }

  std::optional<float> firstOf(Keys keys, std::optional<double> (*parse)(std::string_view), float unit) {
    for (const std::string_view key : keys) {
      if (const auto value = within(parse(tags_[key]), 0, kTallestBuilding / unit)) return *value * unit;
      const bool isCellar = key.find("min_") != std::string_view::npos && tags_[key].starts_with('-');
      metJunk_ = metJunk_ || (!tags_[key].empty() && !isCellar);
    }
    return std::nullopt;
  }

  const Tags& tags_;
  bool metJunk_ = false;
};

float defaultHeightOf(std::string_view kind, const Tags& tags) {
  if (isAmong(kind, kCanopies)) return 4;
  if (isAmong(kind, kOneLevelKinds) || tags["wall"] == "no") return kLevelHeight;
  return (isAmong(kind, kTwoLevelKinds) ? 2.0F : 3.0F) * kLevelHeight;
}

/// A layer only orders things, but what has no height and lies two below the rest is not in the open.
bool isBuried(const Tags& tags, std::optional<float> top) {
  if (tags["location"] == "underground") return true;
  if (top) return *top == 0;
  return tags["parking"] == "underground" || parseNumber(tags["layer"]).value_or(0) <= -2;
}

}  // namespace

std::optional<BuildingForm> buildingFormOf(const Tags& tags) {
  const bool isPart = tags.affirms("building:part");
  if (!isPart && !tags.affirms("building")) return std::nullopt;
  const std::string_view kind = tags[tags.affirms("building") ? "building" : "building:part"];
  const bool isCanopy = isAmong(kind, kCanopies);
  Heights heights(tags);
  std::optional<float> top = heights.top();
  if (isCanopy && top == 0) top.reset();  // a roof has no levels
  if (isBuried(tags, top)) return std::nullopt;

  const std::optional<float> bottom = heights.bottom();
  BuildingForm form{.bottom = std::min(bottom.value_or(0), kTallestBuilding - kLevelHeight),
                    .top = std::min(top.value_or(defaultHeightOf(kind, tags)), kTallestBuilding),
                    .isPart = isPart,
                    .isCanopy = isCanopy,
                    .hasDefaultHeight = !top,
                    .hasJunk = heights.metJunk()};
  if (form.top <= form.bottom) form.top = form.bottom + (isCanopy ? kCanopyThickness : kLevelHeight);
  if (isCanopy && form.bottom == 0) form.bottom = std::max(form.top - kCanopyThickness, 0.0F);
  return form;
}

std::optional<StreetForm> streetFormOf(const Tags& tags) {
  constexpr float kLaneWidth = 3.2F;
  std::string_view kind = tags["highway"];
  const bool isLink = kind.ends_with("_link");
  if (isLink) kind.remove_suffix(std::string_view("_link").size());
  const auto* const known = std::ranges::find(kStreetClasses, kind, &StreetClass::name);
  if (known == kStreetClasses.end()) return std::nullopt;

  StreetForm form = isLink ? StreetForm{5} : known->form;
  form.isPassage = tags["tunnel"] == "building_passage";
  if ((tags.affirms("tunnel") && !form.isPassage) || tags.affirms("indoor") || tags["location"] == "underground")
    return std::nullopt;
  if (const auto lanes = within(parseCount(tags["lanes"]), 1, 12); lanes && form.surfacing == Surfacing::Asphalt)
    form.width = *lanes * kLaneWidth;
  form.width = within(parseLength(tags["width"]), 0.3, 60).value_or(form.width);
  return form;
}

TreeForm treeFormOf(const Tags& tags) {
  return {within(parseLength(tags["height"]), 0.5, 120), tags["leaf_type"] == "needleleaved"};
}

std::string nameOf(const Tags& tags) {
  for (const std::string_view key : {"name", "addr:housename"})
    if (!tags[key].empty()) return toUtf8(tags[key]);
  const std::string_view street = tags[tags["addr:street"].empty() ? "addr:place" : "addr:street"];
  if (street.empty() || tags["addr:housenumber"].empty()) return "";
  return toUtf8(street) + ' ' + toUtf8(tags["addr:housenumber"]);
}

}  // namespace sightline::osm
