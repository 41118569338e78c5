#pragma once

#include <compare>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <limits>
#include <vector>

#include "core/geometry/vector.h"
#include "core/io/osm/tags.h"

/// What a map file holds, whichever way it is encoded.
namespace sightline::osm {

using ElementId = std::int64_t;

/// In OpenStreetMap's own steps, so that every encoding gives the same numbers.
struct Location {
  static constexpr std::int64_t kStepsPerDegree = 10'000'000;

  std::int32_t longitude = std::numeric_limits<std::int32_t>::max();
  std::int32_t latitude = std::numeric_limits<std::int32_t>::max();

  auto operator<=>(const Location&) const = default;
  bool isKnown() const {
    return std::llabs(longitude) <= 180 * kStepsPerDegree && std::llabs(latitude) <= 90 * kStepsPerDegree;
  }
  DVec2 place() const { return DVec2(longitude, latitude) / static_cast<double>(kStepsPerDegree); }
};

struct Node {
  ElementId id = 0;
  Location location;  ///< a way usually names its nodes without saying where they are
};

struct Way {
  ElementId id = 0;
  std::vector<Node> nodes;
  Tags tags;
};

struct Member {
  ElementId way = 0;
  bool isInner = false;
};

struct Relation {
  ElementId id = 0;
  std::vector<Member> members;  ///< only the ways
  Tags tags;
};

/// Is handed a file's elements in any order, and perhaps more than once each. An empty function is not called.
struct ElementSink {
  std::function<void(const Node&, const Tags&)> node;
  std::function<void(Way)> way;
  std::function<void(Relation)> relation;
  std::function<void(std::string_view)> remark;  ///< from the server that made the file
};

class MapFile;

// Each throws `FormatError` for a damaged file.
void readXml(MapFile& file, const ElementSink& sink);
void readPbf(MapFile& file, const ElementSink& sink);

}  // namespace sightline::osm
