#pragma once

#include <span>

#include "core/io/obj/contents.h"

namespace sightline::obj {

/// Turns corners into vertices, one mesh after another, in time that depends on the mesh alone.
class VertexNumbering {
 public:
  explicit VertexNumbering(std::size_t positionCount) : newestAt_(positionCount + 1) {}

  /// Each corner's vertex. Equal corners share one, and vertices are numbered as they first appear.
  std::vector<std::uint32_t> verticesOf(std::span<const Corner> corners);

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Vertex {
    Corner corner;
    std::uint32_t older = kNone;  ///< at the same position
  };

  /// Gives `kNone` where the position has too many vertices to search through.
  std::uint32_t findOrAdd(const Corner& corner);

  std::vector<Vertex> vertices_;
  std::vector<std::uint32_t> newestAt_;  ///< for each position; may be left over from an earlier mesh
};

}  // namespace sightline::obj
