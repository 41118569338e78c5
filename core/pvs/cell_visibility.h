#pragma once

#include "core/culling/evidence.h"
#include "core/pvs/view_cell.h"
#include "core/scene/world.h"

/// Visibility from one view cell, by extended projections. Every function here is deterministic and may be called from
/// any number of threads. Answers hold for the cell grown by half of `tolerance::slack`, so that an eye between two
/// rounded cells belongs to either.
namespace sightline {

/// Everything that some point of the cell may see. With `parent`, the set of a cell that contains this one, only its
/// members are tested.
BakedSet bakeCell(const World& world, const ViewCell& cell, const VisibleSet* parent = nullptr);

/// Whether a large panel reaches into the cell. It then hides nothing from it.
bool isCutByWall(const World& world, const ViewCell& cell);

/// A few objects that on their own hide `member`, a number as in `VisibleSet`, from `eye`. It must be missing from the
/// set of the cell, which holds the eye.
std::vector<ObjectId> occludersHiding(const World& world, const ViewCell& cell, const DVec3& eye, std::uint32_t member);

/// The depth map that decides about `member`, from baking the cell again round it, with the member's projection.
Evidence depthMapEvidence(const World& world, const ViewCell& cell, std::uint32_t member);

/// The `Occluders` or `DepthMap` overlay, from baking the cell again. The depth map is the one nearest to `ahead`.
Trace traceCell(const World& world, const ViewCell& cell, const DVec3& ahead, const TraceRequest& request);

}  // namespace sightline
