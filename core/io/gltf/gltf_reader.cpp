#include <fmt/core.h>

#include "core/io/gltf/cameras.h"
#include "core/io/gltf/meshes.h"
#include "core/io/gltf/nodes.h"
#include "core/io/limits.h"
#include "core/io/orientation.h"
#include "core/io/reader.h"
#include "core/support/text.h"

namespace sightline {
namespace gltf {
namespace {

constexpr std::size_t kNodesPerReport = 64;
/// With its share of the vertices, and of the tables for cutting.
constexpr std::size_t kBytesPerTriangle = 32;

/// Nodes share a mesh unless they pose it.
bool posesItsMesh(const Json& node) { return node["skin"] || node["weights"]; }

/// Adds up what the nodes ask for, before any of it is made: by using its data many times, a small file can ask for a
/// lot.
class Demand {
 public:
  void add(Document& document, const Json& node, std::size_t nameLength) {
    const auto [mesh, isNew] = trianglesOfMesh_.try_emplace(node["mesh"].count());
    if (isNew) mesh->second = triangleCountOf(document, document.entry("meshes", node["mesh"]));
    if (isNew || posesItsMesh(node)) triangles_ += mesh->second;
    const std::size_t copies = copyCountIn(document, node);
    objects_ += copies;
    checkObjectCount(objects_);
    checkTriangleCount(triangles_);
    objectBytes_ += copies * (sizeof(Instance) + sizeof(Object) + 2 * nameLength);
  }

  std::size_t objects() const { return objects_; }
  std::size_t bytes() const { return objectBytes_ + triangles_ * kBytesPerTriangle; }

 private:
  std::map<std::size_t, std::size_t> trianglesOfMesh_;
  std::size_t objects_ = 0;
  std::size_t triangles_ = 0;
  std::size_t objectBytes_ = 0;
};

class Reader {
 public:
  Reader(const std::string& file, std::string bytes)
      : document_(file, std::move(bytes)), hierarchy_(readHierarchy(document_)), materials_(document_, draft_) {}

  SceneDraft read(const Progress& progress) {
    draft_.notes.credit = document_.root()["asset"]["copyright"].name();
    if (document_.guessedCodePage()) draft_.notes.warnings.emplace_back(kCodePageWarning);
    Demand demand;
    forNodesWithMeshes([&](const Json& node, std::size_t index, double /*share*/) {
      demand.add(document_, node, nameOf(document_, hierarchy_, index).size());
    });
    checkMemory(demand.bytes());
    draft_.instances.reserve(demand.objects());
    std::size_t count = 0;
    forNodesWithMeshes([&](const Json& node, std::size_t index, double share) {
      if (count++ % kNodesPerReport == 0) progress.report(kReadingStage, share);
      addInstances(node, index);
    });
    materials_.warn();
    readCameras(document_, hierarchy_, draft_.notes);
    return std::move(draft_);
  }

 private:
  /// Calls `visit(node, index, share)` in the scene's order, with the share of the nodes that came before.
  template <class Visit>
  void forNodesWithMeshes(const Visit& visit) const {
    const std::vector<std::size_t>& order = hierarchy_.order;
    for (std::size_t i = 0; i < order.size(); ++i) {
      try {
        const Json node = document_.root()["nodes"].at(order[i]);
        if (node["mesh"]) visit(node, order[i], static_cast<double>(i) / static_cast<double>(order.size()));
      } catch (const FormatError& error) {
        throw FormatError(fmt::format("{} (in node {})", error.what(), order[i]));
      }
    }
  }

  void addInstances(const Json& node, std::size_t index) {
    const MeshId mesh = meshOf(node);
    // A skinned mesh follows its joints alone.
    const DTransform transform = node["skin"] ? DTransform(1) : hierarchy_.transforms[index];
    const std::string name = nameOf(document_, hierarchy_, index);
    for (const DTransform& copy : copiesIn(document_, node))
      draft_.instances.push_back({name, mesh, compose(transform, copy)});
  }

  MeshId meshOf(const Json& node) {
    const auto next = idAt<MeshId>(draft_.meshes.size());
    if (!posesItsMesh(node)) {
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
