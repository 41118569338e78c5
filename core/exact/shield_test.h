#pragma once

#include <memory>
#include <vector>

#include "core/exact/sight.h"
#include "core/scene/scene.h"

namespace sightline {

namespace shield {
class Sheets;
}

struct ShieldAnswer : SightAnswer {
  /// For `Hidden`: the closed curve in which the shield meets the tube, for drawing. The last point joins the first.
  std::vector<DVec3> loop;
};

/// Proves that one connected surface hides two boxes from each other (docs/shield.md). Where it takes several surfaces,
/// the answer is undecided. A seam no wider than `tolerance::weld` counts as closed. Answers are deterministic, and any
/// number of threads may ask at once. The scene must outlive it.
class ShieldTest {
 public:
  explicit ShieldTest(const Scene& scene);
  ~ShieldTest();

  /// What is inside either box, or on its surface, blocks nothing.
  ShieldAnswer between(const TurnedBox& from, const TurnedBox& to) const;

 private:
  std::unique_ptr<shield::Sheets> sheets_;
};

}  // namespace sightline
