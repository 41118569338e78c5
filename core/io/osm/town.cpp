#include "core/io/osm/town.h"

#include <algorithm>
#include <set>

#include "core/io/limits.h"
#include "core/io/osm/projection.h"
#include "core/io/osm/rings.h"
#include "core/support/tally.h"

namespace sightline::osm {
namespace {

constexpr float kWidestArea = 5000;
constexpr float kTreeSpacing = 8;
constexpr float kMostTreesPerSegment = 100;
/// What it costs to make something, rather than to look at it.
constexpr std::uint64_t kEffortPerCorner = 100;
constexpr std::uint64_t kEffortPerTree = 200;

bool isInside(const Location& location, const std::optional<GeoBox>& box) {
  return location.isKnown() && (!box || box->contains(location.place()));
}

Chain chainOf(const Way& way) {
  Chain chain(way.nodes.size());
  std::ranges::transform(way.nodes, chain.begin(), &Node::location);
  return chain;
}

/// A mapped point amid the buildings, which neither strays nor the antimeridian can drag out of the town.
DVec2 middleOf(const Extract& extract, const std::optional<GeoBox>& box) {
  std::vector<Location> ofBuildings;
  std::vector<Location> others;
  for (const Way& way : extract.ways) {
    const auto node = std::ranges::find_if(way.nodes, [&box](const Node& one) { return isInside(one.location, box); });
    if (node != way.nodes.end()) (way.tags.affirms("building") ? ofBuildings : others).push_back(node->location);
  }
  for (const Node& tree : extract.trees)
    if (isInside(tree.location, box)) others.push_back(tree.location);
  std::vector<Location>& all = ofBuildings.empty() ? others : ofBuildings;
  if (all.empty()) return box ? DVec2(box->west, box->south) : DVec2(0);
  std::ranges::sort(all);
  const std::span middle = std::span(all).subspan(all.size() * 9 / 20, all.size() / 10 + 1);
  std::ranges::stable_sort(middle, {}, &Location::latitude);
  return middle[middle.size() / 2].place();
}

/// A way or a multipolygon that stands for a building or a square.
struct Area {
  std::string label;
  ElementId id = 0;
  const Tags* tags = nullptr;
  std::vector<Chain> outers;
  std::vector<Chain> inners;
};

bool isSquare(const Tags& tags, bool isMultipolygon) {
  return (isMultipolygon || tags["area"] == "yes") && streetFormOf(tags).has_value();
}

class Surveyor {
 public:
  Surveyor(const Extract& extract, const std::optional<GeoBox>& box, Effort& effort)
      : extract_(extract),
        box_(box),
        effort_(effort),
        town_{.origin = middleOf(extract, box)},
        project_(town_.origin) {}

  Town layOut() {
    for (const Relation& relation : extract_.multipolygons) addMultipolygon(relation);
    for (const Way& way : extract_.ways) addWay(way);
    for (const TreeNode& node : extract_.trees) addTree(node);
    for (const Tally* tally : {&broken_, &incomplete_, &gapped_, &farAway_, &junk_}) tally->report(town_.warnings);
    return std::move(town_);
  }

 private:
  static std::string nameOr(const Tags& tags, const std::string& label) {
    const std::string name = nameOf(tags);
    return name.empty() ? label : name;
  }

  void addMultipolygon(const Relation& relation) {
    Area area{"relation " + std::to_string(relation.id), relation.id, &relation.tags};
    const Way* outline = outlineWayOf(relation);
    // Until 2017, a multipolygon could leave its tags on its outer way.
    const bool saysNothing = relation.tags["building"].empty() && relation.tags["building:part"].empty();
    if (outline != nullptr && saysNothing) area.tags = &outline->tags;
    const std::optional<BuildingForm> form = buildingFormOf(*area.tags);
    if (!form && !isSquare(*area.tags, true)) return;

    std::set<ElementId> seen;
    for (const Member& member : relation.members) {
      if (!seen.insert(member.way).second) continue;
      const Way* way = extract_.findWay(member.way);
      effort_.spend(way != nullptr ? way->nodes.size() * kEffortPerCorner : 0);
      (member.isInner ? area.inners : area.outers).push_back(way != nullptr ? chainOf(*way) : Chain());
    }
    if (form && outline != nullptr && outline->tags.affirms("building:part") == form->isPart)
      replaced_.insert(outline->id);
    addArea(area);
  }

  /// The only outer way, if that is tagged as a building itself.
  const Way* outlineWayOf(const Relation& relation) const {
    if (std::ranges::count(relation.members, false, &Member::isInner) != 1) return nullptr;
    const Way* way = extract_.findWay(std::ranges::find(relation.members, false, &Member::isInner)->way);
    return way != nullptr && buildingFormOf(way->tags) ? way : nullptr;
  }

  void addWay(const Way& way) {
    if (way.tags.count() == 0 || replaced_.contains(way.id)) return;
    const std::string label = "way " + std::to_string(way.id);
    if (buildingFormOf(way.tags) || isSquare(way.tags, false))
      addArea({label, way.id, &way.tags, {chainOf(way)}});
    else if (const std::optional<StreetForm> form = streetFormOf(way.tags))
      addStreet(way, *form, label);
    else if (way.tags["natural"] == "tree_row")
      addTreeRow(way, label);
  }

  bool touchesBox(const Area& area) const {
    return !box_ || std::ranges::any_of(area.outers, [this](const Chain& chain) {
      return std::ranges::any_of(chain, [this](const Location& location) { return isInside(location, box_); });
    });
  }

  void addArea(const Area& area) {
    const std::optional<BuildingForm> building = buildingFormOf(*area.tags);
    const std::optional<StreetForm> street = streetFormOf(*area.tags);
    const bool isInBox = touchesBox(area);
    if (building && building->hasJunk && isInBox) junk_.add(area.label);
    for (Polygon& polygon : polygonsOf(area, isInBox)) {
      if (building)
        town_.buildings.push_back({nameOr(*area.tags, area.label), !nameOf(*area.tags).empty(), *building,
                                   std::move(polygon), static_cast<std::uint64_t>(area.id), isInBox});
      else if (street && isInBox)
        town_.squares.push_back({nameOr(*area.tags, area.label), street->surfacing, std::move(polygon)});
    }
  }

  std::vector<Polygon> polygonsOf(const Area& area, bool warns) {
    const JoinedRings outers = joinRings(area.outers);
    const JoinedRings inners = joinRings(area.inners);
    bool isFar = false;
    std::vector<Ring> rings = projected(outers.rings, isFar);
    const std::ptrdiff_t outerCount = std::ssize(rings);
    for (Ring& inner : projected(inners.rings, isFar)) {
      // A courtyard whose surroundings are missing is no building.
      const auto surrounds = [&](const Ring& outer) { return liesWithin(inner, outer, effort_); };
      if (outers.isComplete || std::any_of(rings.begin(), rings.begin() + outerCount, surrounds))
        rings.push_back(std::move(inner));
    }
    if (warns && (!outers.isComplete || !inners.isComplete))
      incomplete_.add(area.label);
    else if (warns && rings.size() < outers.rings.size() + inners.rings.size())
      (isFar ? farAway_ : broken_).add(area.label);
    return outerCount > 0 ? nestRings(rings, effort_) : std::vector<Polygon>();
  }

  /// Leaves out the rings that are too far away, too wide or no more than a line.
  std::vector<Ring> projected(const std::vector<Chain>& chains, bool& isFar) const {
    std::vector<Ring> rings;
    for (const Chain& chain : chains) {
      Ring ring;
      for (const Location& location : chain)
        if (const std::optional<Vec2> point = project_(location.place())) ring.push_back(*point);
      const bool isWhole = ring.size() == chain.size();
      isFar = isFar || !isWhole;
      ring.erase(std::ranges::unique(ring).begin(), ring.end());
      if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
      if (isWhole && ring.size() >= 3 && largestComponent(boundsOf(ring).size()) <= kWidestArea)
        rings.push_back(std::move(ring));
    }
    return rings;
  }

  /// The runs of a way that are known, within reach and in the box.
  std::vector<Line> linesOf(const Way& way, const std::optional<GeoBox>& box) const {
    std::vector<Line> lines;
    for (std::size_t i = 1; i < way.nodes.size(); ++i) {
      const std::optional<Segment> segment = segmentOf(way.nodes[i - 1].location, way.nodes[i].location, box);
      if (!segment || segment->from == segment->to) continue;
      if (lines.empty() || lines.back().back() != segment->from) lines.push_back({segment->from});
      lines.back().push_back(segment->to);
    }
    return lines;
  }

  std::optional<Segment> segmentOf(const Location& start, const Location& end, const std::optional<GeoBox>& box) const {
    if (!start.isKnown() || !end.isKnown()) return std::nullopt;
    const auto shares = box ? box->clip(start.place(), end.place()) : std::pair(0.0, 1.0);
    if (!shares) return std::nullopt;
    const std::optional<Vec2> from = project_(start.place());
    const std::optional<Vec2> to = project_(end.place());
    if (!from || !to) return std::nullopt;
    return Segment{glm::mix(DVec2(*from), DVec2(*to), shares->first),
                   glm::mix(DVec2(*from), DVec2(*to), shares->second)};
  }

  void addStreet(const Way& way, const StreetForm& form, const std::string& label) {
    const std::string name = nameOr(way.tags, label);
    for (Line& line : linesOf(way, box_)) town_.streets.push_back({name, form, std::move(line)});
    if (form.isPassage)
      for (Line& line : linesOf(way, std::nullopt)) town_.passages.push_back({name, form, std::move(line)});
    const auto isMissing = [](const Node& node) { return !node.location.isKnown(); };
    const auto isFar = [this](const Node& node) {
      return isInside(node.location, box_) && !project_(node.location.place());
    };
    if (!box_ && std::ranges::any_of(way.nodes, isMissing)) gapped_.add(label);
    if (std::ranges::any_of(way.nodes, isFar)) farAway_.add(label);
  }

  void addTree(const TreeNode& node) {
    if (!isInside(node.location, box_)) return;
    const std::string label = "node " + std::to_string(node.id);
    if (const std::optional<Vec2> foot = project_(node.location.place()))
      town_.trees.push_back(
          {nameOr(node.tags, "Tree, " + label), treeFormOf(node.tags), *foot, static_cast<std::uint64_t>(node.id)});
    else
      farAway_.add(label);
  }

  void addTreeRow(const Way& way, const std::string& label) {
    Tree tree{nameOr(way.tags, "Tree, " + label), treeFormOf(way.tags), {}, static_cast<std::uint64_t>(way.id)};
    const auto plant = [&](const Vec2& foot) {
      effort_.spend(kEffortPerTree);
      tree.foot = foot;
      ++tree.seed;
      town_.trees.push_back(tree);
    };
    for (const Line& line : linesOf(way, box_)) {
      plant(line.front());
      for (std::size_t i = 1; i < line.size(); ++i) {
        const Segment gap{tree.foot, line[i]};
        const int count = static_cast<int>(std::min(std::round(gap.length() / kTreeSpacing), kMostTreesPerSegment));
        for (int next = 1; next <= count; ++next) plant(gap.at(demo::ratio(next, count)));
      }
    }
    checkObjectCount(town_.trees.size());
  }

  const Extract& extract_;
  std::optional<GeoBox> box_;
  Effort& effort_;
  Town town_;
  Projection project_;
  std::set<ElementId> replaced_;  ///< the ways that a multipolygon stands in for
  Tally broken_{"left out outlines that have under three corners, or are over 5 km wide"};
  Tally incomplete_{"left out outlines that are not closed, or whose nodes or ways are missing"};
  Tally gapped_{"left out stretches of street whose nodes are missing"};
  Tally farAway_{"left out what lies over 100 km from the middle, where --bbox can choose another area"};
  Tally junk_{"ignored heights or levels that could not be read"};
};

}  // namespace

Town layOutTown(const Extract& extract, const std::optional<GeoBox>& box, Effort& effort) {
  return Surveyor(extract, box, effort).layOut();
}

}  // namespace sightline::osm
