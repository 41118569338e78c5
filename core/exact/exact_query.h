#pragma once

#include <memory>
#include <span>

#include "core/exact/sight.h"
#include "core/scene/scene.h"

namespace sightline {

namespace exact {
class OpaqueTriangles;
}

/// The work that a query has taken.
struct QueryCost {
  std::uint32_t splits = 0;
  std::uint32_t lines = 0;    ///< representative lines cast
  std::uint32_t patches = 0;  ///< that were subtracted
};

struct ExactAnswer : SightAnswer {
  QueryCost cost;
};

/// Decides visibility between two regions by cutting up the polytope of their lines in Plücker space. An opening no
/// wider than `tolerance::weld` at its own place may count as closed. Answers are deterministic, and any number of
/// threads may ask at once. The scene must outlive it.
class ExactQuery {
 public:
  static constexpr std::uint32_t kUsualSplits = 20'000;

  explicit ExactQuery(const Scene& scene);
  ~ExactQuery();

  /// What is inside either box, or on its surface, blocks nothing. A query that needs more splits is undecided.
  ExactAnswer between(const TurnedBox& from, const TurnedBox& to, std::uint32_t mostSplits = kUsualSplits) const;
  /// Each polygon is flat and convex, and has at most eight corners, in order.
  ExactAnswer between(std::span<const DVec3> from, std::span<const DVec3> to,
                      std::uint32_t mostSplits = kUsualSplits) const;

 private:
  std::unique_ptr<exact::OpaqueTriangles> triangles_;
};

}  // namespace sightline
