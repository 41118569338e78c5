#pragma once

#include <span>
#include <string_view>

#include "core/scene/scene_builder.h"

namespace sightline {

struct Demo {
  std::string_view name;  ///< "demo:city"
  std::string_view summary;
  SceneDraft (*generate)();
};

std::span<const Demo> demos();

/// Also takes "demo:forest-huge:TREES". Throws `InputError` for a name that is no demo's.
SceneDraft generateDemo(const std::string& name);

}  // namespace sightline
