#pragma once

#include "core/culling/culler.h"
#include "core/pvs/runtime/current_set.h"
#include "core/scene/world.h"

namespace sightline {

/// "2 x 1 x 2 m"
std::string describeSize(const ViewCell& cell);

/// The verdict on an object that reaches into the frustum of a view from this cell, whose set is `set`.
Explanation explainByCell(const World& world, const View& view, const ViewCell& cell, const CurrentSet& set,
                          ObjectId object);

}  // namespace sightline
