#include "core/io/ifc/elements.h"

#include <algorithm>
#include <array>

#include "core/support/text.h"

namespace sightline::ifc {
namespace {

/// From a layer set's usage down to a material, through the set, a list and a layer.
constexpr int kMaterialDepth = 5;

bool isElement(const StepFile& file, const Entity& entity) {
  return entity.type == "IFCSITE" || entity.type == "IFCBUILDING" || entity.type == "IFCBUILDINGSTOREY" ||
         (entity[0].starts_with('\'') &&
          (file.at(entity[5]).type.ends_with("PLACEMENT") || file.at(entity[6]).type == "IFCPRODUCTDEFINITIONSHAPE"));
}

bool isSolid(const std::string& type) {
  return type != "IFCSPACE" && type != "IFCSPATIALZONE" && type != "IFCEXTERNALSPATIALELEMENT" &&
         type != "IFCANNOTATION" && type != "IFCGRID" && type != "IFCVIRTUALELEMENT" && type != "IFCDISTRIBUTIONPORT" &&
         !type.starts_with("IFCSTRUCTURAL");
}

bool mentionsGlass(const Value& text) {
  const std::string lower = lowerCase(textIn(text));
  return std::ranges::any_of(std::array{"glas", "glaz", "verre", "vitr", "vidr", "vetr", "szk", "sklo"},
                             [&](const char* word) { return lower.find(word) != std::string::npos; });
}

bool hasGlass(const StepFile& file, const Value& material, int depth = kMaterialDepth) {
  if (depth == 0) return false;
  const Entity& entity = file.at(material);
  if (entity.type == "IFCMATERIAL") return mentionsGlass(entity[0]);
  return std::ranges::any_of(material.starts_with('(') ? itemsOf(material) : entity.arguments,
                             [&](const Value& part) { return hasGlass(file, part, depth - 1); });
}

Element elementFrom(Entity& entity) {
  const std::string& type = entity.type;
  const std::string name(trimmed(textIn(entity[2])));
  const bool isGlassPlate = type.starts_with("IFCPLATE") && (mentionsGlass(entity[2]) || mentionsGlass(entity[4]));
  return {.entity = &entity,
          .name = name.empty() ? type + ' ' + textIn(entity[0]) : name,
          .placement = entity[5],
          .shape = isSolid(type) ? entity[6] : "$",
          .isOpening = type.starts_with("IFCOPENING") || type == "IFCVOIDINGFEATURE",
          .isGlazed = type.starts_with("IFCWINDOW") || isGlassPlate,
          .isDoor = type.starts_with("IFCDOOR")};
}

class Census {
 public:
  explicit Census(const StepFile& file) : file_(file) {
    for (Entity* entity : file.original()) {
      if (!isElement(file, *entity)) continue;
      places_[entity->reference] = elements_.size();
      elements_.push_back(elementFrom(*entity));
    }
    hasMaterial_.resize(elements_.size());
  }

  std::vector<Element> relate() && {
    for (const Entity* entity : file_.original()) {
      noteFamily(*entity);
      if (entity->type == "IFCRELASSOCIATESMATERIAL") noteMaterial(*entity);
      if (entity->type != "IFCRELVOIDSELEMENT") continue;
      if (const auto opening = find((*entity)[5])) elements_[*opening].host = find((*entity)[4]);
    }
    // In a curtain wall, a plate that does not say what it is made of is most likely a pane.
    for (std::size_t i = 0; i < elements_.size(); ++i)
      if (const auto parent = elements_[i].parent; parent && isPlate(i) && !hasMaterial_[i])
        elements_[i].isGlazed |= elements_[*parent].entity->type == "IFCCURTAINWALL";
    return std::move(elements_);
  }

 private:
  std::optional<std::size_t> find(const Value& reference) const {
    const auto found = places_.find(reference);
    return found == places_.end() ? std::nullopt : std::optional(found->second);
  }

  bool isPlate(std::size_t element) const { return elements_[element].entity->type.starts_with("IFCPLATE"); }

  void noteFamily(const Entity& relation) {
    const auto [whole, parts] = familyIn(relation);
    const auto container = find(whole);
    for (const Value& reference : parts) {
      const auto part = find(reference);
      if (!part || !container || elements_[*part].parent || elements_[*part].isOpening) continue;
      elements_[*part].parent = container;
      elements_[*container].isContainer |= relation.type != "IFCRELAGGREGATES";
      elements_[*part].parentRelation = relation.reference;
    }
  }

  void noteMaterial(const Entity& relation) {
    for (const Value& reference : itemsOf(relation[4])) {
      const auto element = find(reference);
      if (!element) continue;
      hasMaterial_[*element] = true;
      if (isPlate(*element) || elements_[*element].entity->type == "IFCCURTAINWALL")
        elements_[*element].isGlazed |= hasGlass(file_, relation[5]);
    }
  }

  const StepFile& file_;
  std::vector<Element> elements_;
  std::vector<bool> hasMaterial_;
  std::unordered_map<Value, std::size_t> places_;
};

}  // namespace

std::vector<Element> elementsOf(const StepFile& file) { return Census(file).relate(); }

Family familyIn(const Entity& relation) {
  if (relation.type == "IFCRELAGGREGATES") return {relation[4], itemsOf(relation[5])};
  if (relation.type == "IFCRELCONTAINEDINSPATIALSTRUCTURE") return {relation[5], itemsOf(relation[4])};
  return {};
}

}  // namespace sightline::ifc
