#pragma once

#include "core/io/ifc/step_file.h"

namespace sightline::ifc {

/// Gives a parametric profile the position that IFC4 lets it omit. L, T, U, C, Z and hollow profiles, which Assimp
/// skips or fills, become outlines without their fillets.
void restateProfile(StepFile& file, Entity& profile);

}  // namespace sightline::ifc
