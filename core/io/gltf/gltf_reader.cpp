#include <fmt/core.h>

#include "core/io/gltf/meshes.h"
#include "core/io/gltf/nodes.h"
#include "core/io/orientation.h"
#include "core/io/reader.h"
#include "core/io/text.h"

namespace sightline {
namespace gltf {
namespace {

constexpr std::size_t kNodesPerReport = 64;

class Reader {
 public:
  Reader(const std::string& file, std::string bytes)
      : document_(file, std::move(bytes)), hierarchy_(readHierarchy(document_)), materials_(document_, draft_) {}

  SceneDraft read(const Progress& progress) {
    draft_.notes.credit = document_.root()["asset"]["copyright"].name();
    if (document_.guessedCodePage()) draft_.notes.warnings.emplace_back(kCodePageWarning);
    for (std::size_t i = 0; i < hierarchy_.order.size(); ++i) {
      if (i % kNodesPerReport == 0)
        progress.report(kReadingStage, static_cast<double>(i) / static_cast<double>(hierarchy_.order.size()));
      try {
        addInstances(hierarchy_.order[i]);
      } catch (const FormatError& error) {
        throw FormatError(fmt::format("{} (in node {})", error.what(), hierarchy_.order[i]));
      }
    }
    materials_.warn();
    return std::move(draft_);
  }

 private:
  void addInstances(std::size_t index) {
    const Json node = document_.root()["nodes"].at(index);
    if (!node["mesh"]) return;
    const MeshId mesh = meshOf(node);
    // A skinned mesh follows its joints alone.
    const DTransform transform = node["skin"] ? DTransform(1) : hierarchy_.transforms[index];
    const std::string& name = hierarchy_.names[index];
    for (const DTransform& copy : copiesIn(document_, node))
      draft_.instances.push_back({name.empty() ? fmt::format("node_{}", index) : name, mesh, compose(transform, copy)});
  }

  /// Nodes share a mesh unless they pose it.
  MeshId meshOf(const Json& node) {
    const auto next = idAt<MeshId>(draft_.meshes.size());
    if (!node["skin"] && !node["weights"]) {
      const auto [known, isNew] = shared_.try_emplace(node["mesh"].count(), next);
      if (!isNew) return known->second;
    }
    const Json mesh = document_.entry("meshes", node["mesh"]);
    std::vector<DTransform> joints;
    if (node["skin"]) joints = jointsOf(document_, document_.entry("skins", node["skin"]), hierarchy_);
    const Pose pose{node["weights"] ? node["weights"] : mesh["weights"], joints};
    draft_.meshes.push_back(readMesh(document_, materials_, mesh, pose));
    return next;
  }

  Document document_;
  Hierarchy hierarchy_;
  SceneDraft draft_;
  Materials materials_;
  std::map<std::size_t, MeshId> shared_;
};

}  // namespace
}  // namespace gltf

Reading readGltf(const std::string& file, std::string bytes, const Progress& progress) {
  return {gltf::Reader(file, std::move(bytes)).read(progress), 'y'};
}

}  // namespace sightline
