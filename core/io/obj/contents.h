#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "core/scene/mesh.h"
#include "core/support/progress.h"

namespace sightline::obj {

/// One corner of a face. Indices count from 1, and 0 stands for none.
struct Corner {
  std::uint32_t position = 0;
  std::uint32_t uv = 0;
  std::uint32_t normal = 0;

  bool operator==(const Corner&) const = default;
};

/// Consecutive faces with no `o`, `g` or `usemtl` between them.
struct Run {
  std::string_view object;
  std::size_t objectNumber = 0;  ///< tells apart objects of the same name
  std::string_view group;
  std::string_view material;
  std::vector<Corner> corners;
  std::vector<std::uint32_t> faceSizes;
};

/// What an OBJ file says. Every corner has a position that exists; its other indices may lead nowhere.
struct Contents {
  std::vector<DVec3> positions;
  std::vector<Rgba8> colors;  ///< one a position, or none
  std::vector<Vec2> uvs;
  std::vector<Vec3> normals;
  std::vector<Run> runs;
  std::deque<std::string> names;  ///< which the runs point into, so the contents may be moved but not copied
  std::vector<std::string> materialFiles;
  std::vector<std::string> warnings;
};

/// `text` comes from `decodeText`. Throws `FormatError`, naming the line.
Contents parseContents(std::string_view text, const Progress& progress);

}  // namespace sightline::obj
