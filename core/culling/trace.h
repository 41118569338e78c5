#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/box.h"
#include "core/scene/material.h"

namespace sightline {

/// What a shape means. The overlay code picks the colours.
enum class Role : std::uint8_t {
  Context,
  Active,
  Culled,
  Occluder,
  Selected,
  // The kinds of relevant plane.
  Splitting,
  Sliding,
  Covering,
  Piercing,
  Touch,
  // Parts of the visible zone.
  Site,
  Lagging
};

/// Plain shapes in scene coordinates that show a culler's real state.
struct Trace {
  struct Segment {
    Vec3 from, to;
    Role role = Role::Context;
  };
  struct Face {
    std::array<Vec3, 3> corners;
    Role role = Role::Context;
  };
  /// The image of the cube from -1 to 1.
  struct Cuboid {
    Transform frame;
    Role role = Role::Context;
  };
  /// An image that stands in the scene, with its top left corner at `origin`.
  struct Picture {
    Vec3 origin, across, down;
    Image image;
  };

  std::vector<Segment> segments;
  std::vector<Face> faces;
  std::vector<Cuboid> cuboids;
  std::vector<Picture> pictures;
  int stepCount = 0;    ///< how many values of `TraceRequest::step` there are, where the overlay has steps
  std::string caption;  ///< one line on what is shown
};

enum class Overlay : std::uint8_t {
  CulledBoxes,
  Occluders,
  Cells,
  DepthMap,
  Silhouettes,
  Outlines,
  Belts,
  Planes,
  Zone,
  Witness
};

struct TraceRequest {
  Overlay overlay = Overlay::CulledBoxes;
  std::optional<int> step;  ///< clamped to the steps that there are; without it, the culler picks a telling one
  std::optional<ObjectId> selected;
};

}  // namespace sightline
