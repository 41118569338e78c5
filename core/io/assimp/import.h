#pragma once

#include "core/io/assimp/model.h"

namespace sightline {

/// Runs Assimp on `bytes` as though they were the content of `file`. It may crash or never return, and it changes
/// global state: call it through `runConfined`.
Model importModel(const std::string& file, std::string_view bytes);

}  // namespace sightline
