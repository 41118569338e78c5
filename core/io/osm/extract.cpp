#include "core/io/osm/extract.h"

#include <algorithm>

#include "core/io/format_error.h"
#include "core/io/limits.h"

namespace sightline::osm {
namespace {

/// Leaves whole the buildings on a box's edge, and the stretches of street that cross it.
constexpr double kMargin = 1000;

/// Of the copies of an element, the best by `rank` stays, and of equals the last.
template <class Element, class Rank>
void sortWithoutRepeats(std::vector<Element>& elements, const Rank& rank) {
  const auto key = [&rank](const Element& element) { return std::pair(element.id, rank(element)); };
  if (!std::ranges::is_sorted(elements, {}, key)) std::ranges::stable_sort(elements, {}, key);
  const auto isSame = [](const Element& a, const Element& b) { return a.id == b.id; };
  elements.erase(elements.begin(), std::unique(elements.rbegin(), elements.rend(), isSame).base());
}

template <class Element>
const Element* findById(const std::vector<Element>& sorted, ElementId id) {
  const auto found = std::ranges::lower_bound(sorted, id, {}, &Element::id);
  return found != sorted.end() && found->id == id ? &*found : nullptr;
}

class Gatherer {
 public:
  explicit Gatherer(const std::optional<GeoBox>& box) : box_(box) {}

  void listenForNodes(ElementSink& sink) {
    sink.node = [this](const Node& node, const Tags& tags) {
      if (!isNear(node)) return;
      hold(sizeof(node));
      nodes_.push_back(node);
      if (tags["natural"] == "tree") extract_.trees.push_back({node, tags});
    };
    sink.remark = [this](std::string_view text) { extract_.remark = text; };
  }

  /// With a box, the nodes must have been sorted.
  void listenForTheRest(ElementSink& sink) {
    sink.way = [this](Way way) {
      if (box_) locate(way);
      if (box_ && std::ranges::none_of(way.nodes, [this](const Node& node) { return isNear(node); })) return;
      hold(sizeof(way) + way.nodes.size() * sizeof(Node));
      extract_.ways.push_back(std::move(way));
    };
    sink.relation = [this](Relation relation) {
      if (relation.tags["type"] != "multipolygon") return;
      hold(sizeof(relation) + relation.members.size() * sizeof(Member));
      extract_.multipolygons.push_back(std::move(relation));
    };
  }

  void sortNodes() {
    sortWithoutRepeats(nodes_, [](const Node&) { return 0; });
  }

  Extract finish() {
    // Overpass often repeats an element without its tags.
    const auto hasTags = [](const auto& element) { return element.tags.count() > 0; };
    sortWithoutRepeats(extract_.trees, hasTags);
    sortWithoutRepeats(extract_.ways, hasTags);
    sortWithoutRepeats(extract_.multipolygons, hasTags);
    for (Way& way : extract_.ways) locate(way);
    return std::move(extract_);
  }

 private:
  bool isNear(const Node& node) const {
    return node.location.isKnown() && (!box_ || box_->contains(node.location.place(), kMargin));
  }

  void locate(Way& way) const {
    for (Node& node : way.nodes)
      if (const Node* found = node.location.isKnown() ? nullptr : findById(nodes_, node.id)) node = *found;
  }

  /// Stops a whole country early: its scene would take many times what its elements do.
  void hold(std::size_t bytes) {
    constexpr std::uint64_t kGrowth = 8;
    held_ += bytes;
    if (held_ < nextCheck_) return;
    nextCheck_ = held_ + (16U << 20U);
    try {
      checkMemory(held_ * kGrowth);
    } catch (const FormatError&) {
      throw FormatError("the area is too large for this machine's memory; choose a smaller one with --bbox");
    }
  }

  std::optional<GeoBox> box_;
  std::vector<Node> nodes_;
  Extract extract_;
  std::uint64_t held_ = 0;
  std::uint64_t nextCheck_ = 0;
};

}  // namespace

const Way* Extract::findWay(ElementId id) const { return findById(ways, id); }

Extract gatherExtract(const std::function<void(const ElementSink&)>& read, const std::optional<GeoBox>& box) {
  Gatherer gatherer(box);
  ElementSink firstPass;
  ElementSink secondPass;
  gatherer.listenForNodes(firstPass);
  gatherer.listenForTheRest(box ? secondPass : firstPass);
  read(firstPass);
  gatherer.sortNodes();
  if (box) read(secondPass);
  return gatherer.finish();
}

}  // namespace sightline::osm
