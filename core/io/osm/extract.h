#pragma once

#include "core/io/osm/elements.h"
#include "core/io/osm/geo_box.h"

namespace sightline::osm {

struct TreeNode : Node {
  Tags tags;
};

/// The elements that a scene is made of. Each list is in order of id and free of repeats, whatever the file's order.
struct Extract {
  std::vector<TreeNode> trees;
  std::vector<Way> ways;  ///< with the locations of those nodes that were found
  std::vector<Relation> multipolygons;
  std::string remark;

  const Way* findWay(ElementId id) const;
};

/// `read` hands the whole file to a sink. With a box it is called twice, and only what lies within a kilometre of the
/// box is held.
Extract gatherExtract(const std::function<void(const ElementSink&)>& read, const std::optional<GeoBox>& box);

}  // namespace sightline::osm
