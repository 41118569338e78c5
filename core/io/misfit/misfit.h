#pragma once

#include "core/io/load_scene.h"
#include "core/scene/world.h"

namespace sightline {

/// A reason to think that a file was opened with the wrong up axis or in the wrong units.
struct Misfit {
  std::string symptom;  ///< a sentence without its capital and full stop
  std::string flag;     ///< such as "--scale 0.01"
  SceneSource fixed;    ///< the source with that flag
};

/// It only advises, since a wrong guess would spoil a scene and its bakes. The up axis comes first: sizes mean little
/// on their side. An axis that the source names is believed.
std::optional<Misfit> findMisfit(const World& world, const SceneSource& source);

}  // namespace sightline
