#include "core/io/ifc/ifc_import.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/io/assimp/import.h"
#include "core/io/ifc/opening.h"
#include "core/io/ifc/shapes.h"
#include "core/io/ifc/structure.h"
#include "core/support/text.h"

namespace sightline {
namespace ifc {
namespace {

constexpr Vec4 kGlassColor{0.55F, 0.75F, 0.85F, 0.3F};

/// What is kept of a file once it has been restated, so that Assimp has the memory.
struct Restatement {
  std::string text;
  std::vector<Element> elements;  ///< without their entities
  Correction correction;
  std::set<std::string> droppedTypes;
};

Restatement restate(std::string text) {
  StepFile file(std::exchange(text, {}));
  if (!lowerCase(file.schema()).starts_with("ifc"))
    throw FormatError("it is a STEP file of schema " + excerpt(file.schema()) + ", and only IFC is read");
  Restatement result{.elements = elementsOf(file)};
  result.droppedTypes = restateShapes(file, result.elements);
  result.correction = restateStructure(file, result.elements);
  result.text = file.write();
  for (Element& element : result.elements) element.entity = nullptr;
  return result;
}

/// Mends Assimp's model with what the file says about the element behind each instance.
class Mender {
 public:
  Mender(Model& model, const std::vector<Element>& elements)
      : model_(model), elements_(elements), instancesOf_(elements.size()) {
    for (Instance& instance : model.instances) {
      const std::size_t element = std::stoul(instance.name.substr(instance.name.rfind('_') + 1));
      instancesOf_.at(element).push_back(&instance);
      instance.name = elements[element].name;
      const std::optional<std::size_t> whole = elements[element].parent;
      instance.isDoor = elements[element].isDoor || (whole && elements[*whole].isDoor);
    }
  }

  /// Assimp cuts openings only in extrusions, not in all of their faces, and not in the parts of an element.
  void cutOpenings() {
    std::vector<std::vector<Instance*>> solidsOf = instancesOf_;
    for (std::size_t i = 0; i < elements_.size(); ++i)
      if (const auto whole = elements_[i].parent; whole && instancesOf_[*whole].empty())
        std::ranges::copy(instancesOf_[i], std::back_inserter(solidsOf[*whole]));
    for (std::size_t i = 0; i < elements_.size(); ++i)
      if (const auto host = elements_[i].host; host && elements_[i].isOpening)
        for (const Instance* opening : instancesOf_[i])
          for (Instance* solid : solidsOf[*host]) cut(*solid, *opening);
    if (!doubtful_.empty())
      model_.warnings.push_back(
          fmt::format("openings that are not convex may be left closed in {} of the elements, such as {}",
                      doubtful_.size(), excerpt(*doubtful_.begin())));
  }

  /// Where the file marks a pane, the frame around it stays opaque. Otherwise any part may be the pane.
  void glaze() {
    const auto glass = idAt<MaterialId>(model_.materials.size());
    model_.materials.push_back({"glass", kGlassColor});
    std::map<MeshId, MeshId> glazed;
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      if (!elements_[i].isGlazed || std::ranges::any_of(instancesOf_[i], [&](auto* one) { return hasPane(*one); }))
        continue;
      for (Instance* instance : instancesOf_[i]) {
        const auto [copy, isNew] = glazed.try_emplace(instance->mesh, idAt<MeshId>(model_.meshes.size()));
        if (isNew) {
          model_.meshes.push_back(meshOf(*instance));
          for (MeshPart& part : model_.meshes.back().parts) part.material = glass;
        }
        instance->mesh = copy->second;
      }
    }
  }

  /// Comes last, since it moves the instances.
  void dropOpenings() {
    std::vector<bool> isOpening(model_.instances.size());
    for (std::size_t i = 0; i < elements_.size(); ++i)
      for (const Instance* instance : instancesOf_[i])
        isOpening[instance - model_.instances.data()] = elements_[i].isOpening;
    std::vector<Instance> kept;
    for (std::size_t i = 0; i < isOpening.size(); ++i)
      if (!isOpening[i]) kept.push_back(std::move(model_.instances[i]));
    model_.instances = std::move(kept);
  }

 private:
  const Mesh& meshOf(const Instance& instance) const { return model_.meshes[indexOf(instance.mesh)]; }

  bool hasPane(const Instance& instance) const {
    return std::ranges::any_of(meshOf(instance).parts, [&](const MeshPart& part) {
      return model_.materials[indexOf(part.material)].color.a < 1;
    });
  }

  /// Each part of the opening's mesh is a solid of its own.
  void cut(Instance& solid, const Instance& opening) {
    for (const MeshPart& part : std::vector(meshOf(opening).parts)) {
      std::vector<std::array<DVec3, 3>> triangles(part.triangleCount);
      for (std::size_t i = 0; i < triangles.size(); ++i)
        std::ranges::transform(meshOf(opening).corners(part.firstTriangle + i), triangles[i].begin(),
                               [&](const Vec3& corner) { return transformPoint(opening.transform, DVec3(corner)); });
      if (!isConvex(triangles)) doubtful_.insert(solid.name);
      std::optional<Mesh> mesh = withOpening(meshOf(solid), solid.transform, triangles);
      if (!mesh) continue;
      if (unshared_.insert(&solid).second) {
        solid.mesh = idAt<MeshId>(model_.meshes.size());
        model_.meshes.emplace_back();
      }
      model_.meshes[indexOf(solid.mesh)] = std::move(*mesh);
    }
  }

  Model& model_;
  const std::vector<Element>& elements_;
  std::vector<std::vector<Instance*>> instancesOf_;
  std::set<const Instance*> unshared_;
  std::set<std::string> doubtful_;  ///< the names of elements with an opening that only Assimp has tried to cut
};

}  // namespace
}  // namespace ifc

Model importIfc(std::string text) {
  const ifc::Restatement file = ifc::restate(std::move(text));
  const std::string loss =
      fmt::format("left out shapes of kinds that are not read: {}", fmt::join(file.droppedTypes, ", "));
  Model model;
  try {
    model = importModel("model.ifc", file.text);
  } catch (const FormatError& error) {
    throw FormatError(file.droppedTypes.empty() ? error.what() : fmt::format("{}; {}", error.what(), loss));
  }
  if (!file.droppedTypes.empty()) model.warnings.push_back(loss);
  for (Instance& instance : model.instances) {
    instance.transform *= file.correction.scale;
    if (file.correction.shift != DVec3(0)) instance.transform[3] += file.correction.shift;
  }
  model.storeys = file.correction.storeys;
  ifc::Mender mender(model, file.elements);
  mender.cutOpenings();
  mender.glaze();
  mender.dropOpenings();
  return model;
}

}  // namespace sightline
