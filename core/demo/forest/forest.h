#pragma once

#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// A dense mixed wood with a trail through it. Its trees come first among the instances.
SceneDraft generateForest();

inline constexpr std::size_t kHugeForestTrees = 835'089;
inline constexpr std::size_t kFewestHugeForestTrees = 5000;  ///< they surround the trails
inline constexpr std::size_t kMostHugeForestTrees = 2'000'000;

/// The same trails among taller trees with twelve times the leaves. The trees come first among the instances, from the
/// origin outwards, so a forest with fewer is the middle of one with more.
SceneDraft generateHugeForest(std::size_t trees);

}  // namespace sightline::demo
