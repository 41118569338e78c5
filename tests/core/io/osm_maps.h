#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "core/geometry/vector.h"

namespace sightline::test {

using MapTags = std::vector<std::pair<std::string, std::string>>;

/// A small OpenStreetMap file in the making. Points are metres east and north of a place.
struct MapDrawing {
  struct Element {
    std::int64_t id = 0;
    MapTags tags;
    std::vector<std::int64_t> references;  ///< a way's nodes, or a relation's ways
    std::vector<std::string> roles;
    DVec2 place{0};
  };

  /// A longitude and a latitude.
  DVec2 placeOf(const DVec2& point) const;

  std::int64_t addNode(const DVec2& point, MapTags tags = {});
  /// Points that were used before share their node.
  std::int64_t addWay(const std::vector<DVec2>& points, MapTags tags = {});
  std::int64_t addRectangle(const DVec2& low, const DVec2& high, MapTags tags = {});
  void addMultipolygon(const std::vector<std::int64_t>& outers, const std::vector<std::int64_t>& inners, MapTags tags);

  /// One for each element.
  std::vector<std::string> xmlLines() const;
  std::string xml() const;
  std::string pbf() const;

  DVec2 origin{11.5, 48.1};
  std::vector<Element> nodes;
  std::vector<Element> ways;
  std::vector<Element> relations;
};

std::string osmDocument(const std::vector<std::string>& lines);
std::string gzipped(std::string bytes);
std::string bzipped(std::string bytes);

}  // namespace sightline::test
