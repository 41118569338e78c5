#include "core/io/ifc/shapes.h"

#include <algorithm>

#include "core/io/ifc/curves.h"
#include "core/io/ifc/faces.h"
#include "core/io/ifc/placements.h"
#include "core/io/ifc/profiles.h"
#include "core/io/ifc/units.h"
#include "core/support/text.h"

namespace sightline::ifc {
namespace {

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// IFC4 names styles directly, where IFC2x3 has an assignment in between.
void restateStyledItem(StepFile& file, Entity& item) {
  Values surfaceStyles;
  for (const Value& style : itemsOf(item[1])) {
    const bool isAssignment = file.at(style).type == "IFCPRESENTATIONSTYLEASSIGNMENT";
    for (const Value& inner : isAssignment ? itemsOf(file.at(style)[0]) : Values{style})
      if (file.at(inner).type == "IFCSURFACESTYLE") surfaceStyles.push_back(inner);
  }
  item.set(1, listOf({file.add("IFCPRESENTATIONSTYLEASSIGNMENT", {listOf(surfaceStyles)})}));
}

void restateSurfaceStyle(const StepFile& file, Entity& style) {
  Values parts = itemsOf(style[2]);
  std::erase_if(parts, [&](const Value& part) {
    return !isOneOf(file.at(part).type, {"IFCSURFACESTYLESHADING", "IFCSURFACESTYLERENDERING"});
  });
  style.set(2, listOf(parts));
}

void restate(StepFile& file, Entity& entity) {
  const std::string type = entity.type;
  if (isOneOf(type, {"IFCTRIANGULATEDFACESET", "IFCTRIANGULATEDIRREGULARNETWORK", "IFCPOLYGONALFACESET"})) {
    restateFaceSet(file, entity);
  } else if (type == "IFCINDEXEDPOLYCURVE") {
    restateIndexedCurve(file, entity);
  } else if (type.ends_with("PROFILEDEF")) {
    restateProfile(file, entity);
  } else if (isOneOf(type, {"IFCEXTRUDEDAREASOLID", "IFCREVOLVEDAREASOLID"}) && entity[1] == "$") {
    entity.set(1, addAxes(file, DTransform(1)));
  } else if (type == "IFCAXIS2PLACEMENT3D" && entity[2] == "$" && std::abs(frameOf(file, entity)[2].x) == 1) {
    entity.set(2, file.add("IFCDIRECTION", {"(0.,1.,0.)"}));  // Assimp would use X for both axes
  } else if (type == "IFCSTYLEDITEM") {
    restateStyledItem(file, entity);
  } else if (type == "IFCSURFACESTYLE") {
    restateSurfaceStyle(file, entity);
  } else if (type == "IFCSURFACESTYLESHADING") {
    entity.type = "IFCSURFACESTYLERENDERING";  // which is where IFC2x3 has the transparency
    entity.set(8, ".NOTDEFINED.");
  }
}

bool isBody(const Entity& representation) {
  return representation.type == "IFCSHAPEREPRESENTATION" &&
         !isOneOf(lowerCase(textIn(representation[1])), {"annotation", "axis", "box", "clearance", "cog", "footprint",
                                                         "lighting", "plan", "profile", "reference", "surveypoints"});
}

/// The entities from the elements' shapes down to their solids.
std::set<Value> entitiesInUse(const StepFile& file, std::span<const Element> elements) {
  Values pending;
  for (const Element& element : elements) pending.push_back(element.shape);
  std::set<Value> used;
  while (!pending.empty()) {
    const Entity& entity = file.at(pending.back());
    pending.pop_back();
    const bool holdsShapes =
        isBody(entity) || entity.type.starts_with("IFCBOOLEAN") ||
        isOneOf(entity.type, {"IFCPRODUCTDEFINITIONSHAPE", "IFCMAPPEDITEM", "IFCREPRESENTATIONMAP", "IFCCSGSOLID"});
    if (!used.insert(entity.reference).second || !holdsShapes) continue;
    for (const Value& argument : entity.arguments)
      for (const Value& part : argument.starts_with('(') ? itemsOf(argument) : Values{argument})
        pending.push_back(part);
  }
  return used;
}

/// Assimp fills the voids of a profile, which turns a window's frame into a shutter.
void restateHollowSolids(StepFile& file, const std::set<Value>& used, std::set<std::string>& dropped) {
  const double angleUnit = sizeOf(file, unitFor(file, projectOf(file), ".PLANEANGLEUNIT."));
  std::set<Value> clipped;  // Assimp clips nothing but swept solids
  for (const Entity* entity : file.original())
    if (entity->type.starts_with("IFCBOOLEAN")) clipped.insert({(*entity)[1], (*entity)[2]});
  for (Entity* solid : file.original()) {
    if (!used.contains(solid->reference) || file.at((*solid)[0]).type != "IFCARBITRARYPROFILEDEFWITHVOIDS") continue;
    const bool isPlain = solid->type == "IFCEXTRUDEDAREASOLID" && !clipped.contains(solid->reference);
    if (!isPlain || !restateHollowExtrusion(file, *solid, angleUnit)) dropped.insert("the voids of some profiles");
  }
}

bool assimpReads(const Entity& item) {
  return isOneOf(item.type, {"IFCEXTRUDEDAREASOLID", "IFCREVOLVEDAREASOLID", "IFCSWEPTDISKSOLID", "IFCFACETEDBREP",
                             "IFCFACETEDBREPWITHVOIDS", "IFCSHELLBASEDSURFACEMODEL", "IFCFACEBASEDSURFACEMODEL",
                             "IFCCONNECTEDFACESET", "IFCCLOSEDSHELL", "IFCOPENSHELL", "IFCBOOLEANRESULT",
                             "IFCBOOLEANCLIPPINGRESULT", "IFCMAPPEDITEM"});
}

bool hasNoSurface(const Entity& item) {
  return item.type.ends_with("CURVE") || item.type.starts_with("IFCTEXT") ||
         isOneOf(item.type, {"IFCPOLYLINE", "IFCCIRCLE", "IFCCARTESIANPOINT", "IFCGEOMETRICSET", "IFCGEOMETRICCURVESET",
                             "IFCBOUNDINGBOX", "IFCANNOTATIONFILLAREA"});
}

void keepReadableItems(const StepFile& file, Entity& body, std::set<std::string>& dropped) {
  Values kept;
  for (const Value& reference : itemsOf(body[3])) {
    const Entity& given = file.at(reference);
    const Entity& item = given.type == "IFCCSGSOLID" ? file.at(given[0]) : given;
    if (assimpReads(item))
      kept.push_back(item.reference);
    else if (!hasNoSurface(item))
      dropped.insert(item.type.empty() ? "ones that are missing from the file" : item.type);
  }
  body.set(3, listOf(kept));
}

}  // namespace

std::set<std::string> restateShapes(StepFile& file, std::span<const Element> elements) {
  for (Entity* entity : file.original()) restate(file, *entity);
  std::set<std::string> dropped;
  const std::set<Value> used = entitiesInUse(file, elements);
  restateHollowSolids(file, used, dropped);
  for (Entity* entity : file.original()) {
    if (!used.contains(entity->reference)) continue;
    if (isBody(*entity)) keepReadableItems(file, *entity, dropped);
    if (entity->type != "IFCPRODUCTDEFINITIONSHAPE") continue;
    Values representations = itemsOf((*entity)[2]);
    std::erase_if(representations, [&](const Value& reference) { return !isBody(file.at(reference)); });
    entity->set(2, listOf(representations));
  }
  return dropped;
}

}  // namespace sightline::ifc
