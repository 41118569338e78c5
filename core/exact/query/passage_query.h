#pragma once

#include "core/exact/exact_query.h"
#include "core/exact/query/patches.h"

namespace sightline::exact {

/// The parts of two portals, in scene coordinates, that face each other. Nothing if no line leads from one to the
/// other.
std::optional<Passage> passageBetween(const Portal& from, const Portal& to, double margin);

/// Whether any line of the passage is free. It adds its work to `cost`, and gives up once that has `mostSplits`.
SightAnswer sightThrough(const OpaqueTriangles& triangles, const Passage& passage, std::uint32_t mostSplits,
                         QueryCost& cost);

}  // namespace sightline::exact
