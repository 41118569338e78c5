#pragma once

#include "core/zone/sweep.h"

namespace sightline::zone {

struct ZoneView {
  const Layout& layout;
  VisibleZone& zone;  ///< asking it for the sites on a ray may take steps
  const Sweep& sweep;
  Box sceneBounds;
  std::optional<Box> selected;
};

/// The zone near the eye, drawn on a level a little below it.
Trace traceZone(const ZoneView& view);
/// The covers of the latest sweep, or only those in front of a selected box.
Trace traceCovers(const Sweep& sweep, const Box& sceneBounds, const std::optional<Box>& selected);

}  // namespace sightline::zone
