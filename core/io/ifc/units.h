#pragma once

#include "core/io/ifc/step_file.h"

namespace sightline::ifc {

/// Throws `FormatError` if there is no IfcProject.
Entity& projectOf(const StepFile& file);
/// `kind` is as in the file, such as ".LENGTHUNIT.".
const Entity& unitFor(const StepFile& file, const Entity& project, std::string_view kind);
/// In metres or radians.
double sizeOf(const StepFile& file, const Entity& unit, int depth = 0);

}  // namespace sightline::ifc
