#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "render/detail/levels.h"
#include "render/resolution.h"

namespace sightline {

struct MeshDraw {
  ObjectId object{};
  std::uint32_t level = 0;               ///< 0 is the mesh itself, and 1 the first of `MeshLevels::simplified`
  float milliseconds = 0;                ///< an estimate
  std::optional<std::uint32_t> section;  ///< set to draw only one
};

struct CloudDraw {
  const SurfelCloud* cloud = nullptr;
  Transform placement{1};
};

/// What a picture is made of.
struct DrawTally {
  std::size_t objects = 0;  ///< that are accounted for: drawn in one way or another, out of view, or a copy
  std::uint64_t triangles = 0;
  std::uint64_t surfels = 0;
  double error = 0;  ///< the greatest of anything in it, in pixels
};

/// How one frame draws its objects. It points into the levels.
struct DrawPlan {
  DrawTally tally;
  std::vector<MeshDraw> meshes;   ///< nearest first
  std::vector<CloudDraw> clouds;  ///< likewise
  Resolution surfelResolution;    ///< at which no cloud's error is over `kErrorOnSurfelPixels`
  double milliseconds = 0;        ///< an estimate, by `DrawingCosts`
};

/// Surfels are drawn at a resolution that keeps their squares small. This is the most that their error is there.
inline constexpr double kErrorOnSurfelPixels = 2;
/// The greatest error that may be asked for, in pixels.
inline constexpr double kCoarsestDetail = 64;

/// What drawing takes, in nanoseconds. Only the ratios have to be about right: the viewer learns the machine's speed.
struct DrawingCosts {
  double object, triangle, pixel;
  double cloud, surfel, frontSurfel;  ///< the last for each one that the others of its cloud do not hide
  double framePixel;

  static DrawingCosts ofSoftware() { return {1000, 200, 2.5, 300, 0.6, 4, 10}; }
  static DrawingCosts ofCard() { return {150, 1, 0.02, 100, 0.2, 1.5, 0.5}; }
};

struct PlanRequest {
  View view;
  std::span<const ObjectId> objects;
  Resolution resolution;
  double error = 0;  ///< the greatest, in pixels; 0 is full detail
  /// No stand-in may bring in an object that is not listed. Without this, those must be hidden or out of view.
  bool exact = false;
  double pixelSize = 1;  ///< of the canvas that the meshes are drawn on, in pixels of `resolution`
};

/// Chooses the cheapest way to draw each object within an error, by a cut through the box tree. It remembers its
/// latest choices, so that a camera that trembles does not switch levels back and forth.
class Planner {
 public:
  Planner(const Scene& scene, const DrawingCosts& costs) : scene_(scene), costs_(costs) {}

  /// Without levels, everything is drawn in full and the estimate leaves out overdraw.
  DrawPlan plan(const PlanRequest& request, const Levels* levels);

 private:
  class Cut;

  /// Which of the box tree's items are listed, so that any node can count its own.
  class Listed {
   public:
    /// Returns the objects that move, which the tree does not hold.
    std::vector<ObjectId> mark(const Scene& scene, std::span<const ObjectId> objects);
    std::uint32_t countIn(const BoxTree::Node& node) const {
      return countBefore(node.firstItem + node.itemCount) - countBefore(node.firstItem);
    }

   private:
    std::uint32_t countBefore(std::uint32_t place) const;

    std::vector<std::uint32_t> places_;  ///< of each object among the tree's items
    std::vector<std::uint64_t> words_;   ///< a bit for each place
    std::vector<std::uint32_t> before_;  ///< the bits that are set before each word
  };

  const Scene& scene_;
  DrawingCosts costs_;
  Listed listed_;
  std::vector<float> held_;  ///< for each node and then each mover, the pixels to a metre that its choice went by
};

}  // namespace sightline
