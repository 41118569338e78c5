#include "core/io/ifc/units.h"

#include <algorithm>
#include <map>

#include "core/io/format_error.h"

namespace sightline::ifc {

Entity& projectOf(const StepFile& file) {
  const auto project = std::ranges::find(file.original(), "IFCPROJECT", &Entity::type);
  if (project == file.original().end()) throw FormatError("it has no IfcProject, and so no units");
  return **project;
}

const Entity& unitFor(const StepFile& file, const Entity& project, std::string_view kind) {
  for (const Value& unit : itemsOf(file.at(project[8])[0]))
    if (file.at(unit)[1] == kind) return file.at(unit);
  return file.at("$");
}

double sizeOf(const StepFile& file, const Entity& unit, int depth) {
  if (unit.type.starts_with("IFCCONVERSIONBASEDUNIT") && depth < 4) {
    const Entity& measure = file.at(unit[3]);
    return numberIn(measure[0]) * sizeOf(file, file.at(measure[1]), depth + 1);
  }
  const std::map<Value, double> prefixes{{".KILO.", 1e3},   {".HECTO.", 1e2},  {".DECA.", 10},   {".DECI.", 0.1},
                                         {".CENTI.", 0.01}, {".MILLI.", 1e-3}, {".MICRO.", 1e-6}};
  return prefixes.contains(unit[2]) ? prefixes.at(unit[2]) : 1;
}

}  // namespace sightline::ifc
