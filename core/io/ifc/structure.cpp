#include "core/io/ifc/structure.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/io/format_error.h"
#include "core/io/ifc/placements.h"
#include "core/io/ifc/units.h"
#include "core/io/orientation.h"
#include "core/scene/origin.h"

namespace sightline::ifc {
namespace {

/// In metres. Beyond this, Assimp's floats move walls by millimetres.
constexpr double kFarPlacement = 10'000;
constexpr const char* kPlainClass = "IFCBUILDINGELEMENTPROXY";

/// Each element poses as one of the few classes that Assimp tells apart.
std::string classOf(const Element& element) {
  if (element.isOpening) return "IFCOPENINGELEMENT";
  return element.isContainer || element.entity->type == "IFCSITE" ? "IFCBUILDINGSTOREY" : kPlainClass;
}

class Restater {
 public:
  Restater(StepFile& file, std::vector<Element>& elements) : file_(file), elements_(elements) {}

  Correction restate(Entity& project) {
    const Entity& length = unitFor(file_, project, ".LENGTHUNIT.");
    const double metres = sizeOf(file_, length);
    if (!(metres > 0)) throw FormatError("its unit of length has no size");
    std::vector<double> storeys = heightsOfStoreys(project, metres);
    const DVec3 shift = bringHome(project, metres);
    project.arguments = {"''", "#0", "$", "$", "$", "$", "$", project[7] == "$" ? "()" : project[7], addUnits(project)};
    restateRelations();
    plantTree(project);
    // Assimp applies a metric prefix, but takes feet and inches for metres.
    return {length.type == "IFCSIUNIT" ? 1 : metres, shift * metres, std::move(storeys)};
  }

 private:
  /// Even radians are given by a factor, without which Assimp measures angles backwards.
  Value addUnits(const Entity& project) {
    const Value radian = file_.add("IFCSIUNIT", {"*", ".PLANEANGLEUNIT.", "$", ".RADIAN."});
    const Entity& given = unitFor(file_, project, ".PLANEANGLEUNIT.");
    const Value factor =
        given.type == "IFCCONVERSIONBASEDUNIT" ? given[3] : file_.add("IFCMEASUREWITHUNIT", {"1.", radian});
    Values units{file_.add("IFCCONVERSIONBASEDUNIT", {"*", ".PLANEANGLEUNIT.", "''", factor})};
    if (const Entity& length = unitFor(file_, project, ".LENGTHUNIT."); length.type == "IFCSIUNIT")
      units.push_back(length.reference);
    return file_.add("IFCUNITASSIGNMENT", {listOf(units)});
  }

  DTransform worldOf(const Entity& project) const {
    for (const Value& context : itemsOf(project[7]))
      if (textIn(file_.at(context)[1]) == "Model") return frameOf(file_, file_.at(file_.at(context)[4]));
    return DTransform(1);
  }

  /// Some programs put all storeys in one place, and tell them apart only by their `Elevation`.
  std::vector<double> heightsOfStoreys(const Entity& project, double metres) const {
    Placements placements(file_);
    std::vector<double> placed;
    std::vector<double> elevated;
    for (const Element& element : elements_) {
      if (element.entity->type != "IFCBUILDINGSTOREY") continue;
      placed.push_back(compose(worldOf(project), placements.resolve(element.placement))[3].z * metres);
      elevated.push_back(placed.back() + numberIn((*element.entity)[9]) * metres);
    }
    const bool shareOnePlace = placed.size() > 1 && std::ranges::min(placed) == std::ranges::max(placed);
    return shareOnePlace ? elevated : placed;
  }

  /// Where Assimp would spoil the placements, gives each element one of its own near the origin, and no parent to be
  /// relative to. Returns how far they were moved.
  DVec3 bringHome(Entity& project, double metres) {
    const DTransform world = worldOf(project);
    Placements placements(file_);
    std::vector<DVec3> places;
    for (const Element& element : elements_) {
      const DTransform frame = compose(world, placements.resolve(element.placement));
      if (element.shape != "$") places.push_back(frame[3] * metres);
    }
    isFlat_ = (placements.reach() + glm::length(world[3])) * metres > kFarPlacement || placements.metFlatOne();
    if (!isFlat_) return DVec3(0);
    const DVec3 shift = originFor(places) / metres;
    for (Element& element : elements_) {
      DTransform frame = compose(world, placements.resolve(element.placement));
      frame[3] -= shift;
      element.placement = file_.add("IFCLOCALPLACEMENT", {"$", addAxes(file_, frame)});
    }
    project.set(7, "()");
    return shift;
  }

  void restateRelations() {
    std::unordered_map<Value, Value> relationOf;
    for (const Element& element : elements_) relationOf[element.entity->reference] = element.parentRelation;
    for (Entity* relation : file_.original()) {
      if (!relation->type.starts_with("IFCREL") && !relation->type.starts_with("IFCPROPERTY")) continue;
      auto [whole, parts] = familyIn(*relation);
      std::erase_if(parts, [&](const Value& part) { return isFlat_ || relationOf[part] != relation->reference; });
      if (parts.empty())
        relation->type.clear();
      else if (relation->type == "IFCRELAGGREGATES")
        relation->arguments = relating(whole, listOf(parts));
      else
        relation->arguments = relating(listOf(parts), whole);
    }
    for (const Element& element : elements_)
      if (element.host && element.isOpening && classOf(elements_[*element.host]) == kPlainClass)
        file_.add("IFCRELVOIDSELEMENT",
                  relating(elements_[*element.host].entity->reference, element.entity->reference));
  }

  /// The one site or building that all hangs from, if there is such a one.
  const Element* naturalRoot() const {
    for (const std::string_view type : {"IFCSITE", "IFCBUILDING"}) {
      const auto isRoot = [&](const Element& element) { return !element.parent && element.entity->type == type; };
      if (const auto count = std::ranges::count_if(elements_, isRoot); count > 0)
        return count == 1 && !isFlat_ ? &*std::ranges::find_if(elements_, isRoot) : nullptr;
    }
    return nullptr;
  }

  /// Openings' shapes come last: once Assimp has made a mesh of a shape, it no longer cuts with it.
  void plantTree(const Entity& project) {
    const Element* natural = naturalRoot();
    Values loose;
    Values openings;
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      const Element& element = elements_[i];
      const Values arguments = product(fmt::format("'{}'", i), element.placement, element.shape);
      *element.entity = {element.entity->reference, &element == natural ? "IFCSITE" : classOf(element), arguments};
      if (element.isOpening)
        openings.push_back(file_.add(kPlainClass, arguments));
      else if (&element != natural && (isFlat_ || !element.parent))
        loose.push_back(element.entity->reference);
    }
    const Value root = natural != nullptr ? natural->entity->reference : file_.add("IFCSITE", product("''", "$", "$"));
    file_.add("IFCRELAGGREGATES", relating(project.reference, listOf({root})));
    file_.add("IFCRELAGGREGATES", relating(root, listOf(loose)));
    file_.add("IFCRELAGGREGATES", relating(root, listOf(openings)));
  }

  /// "#0" stands for the owner's history, which Assimp demands and never looks at.
  static Values relating(const Value& first, const Value& second) { return {"''", "#0", "$", "$", first, second}; }

  static Values product(const Value& id, const Value& placement, const Value& shape) {
    return {id, "#0", "$", "$", "$", placement, shape, "$", ".ELEMENT.", "$", "$", "$", "$", "$"};
  }

  StepFile& file_;
  std::vector<Element>& elements_;
  bool isFlat_ = false;
};

}  // namespace

Correction restateStructure(StepFile& file, std::vector<Element>& elements) {
  return Restater(file, elements).restate(projectOf(file));
}

}  // namespace sightline::ifc
