#include "core/occluders/occluders.h"

#include "core/occluders/clusters.h"
#include "core/occluders/joining.h"
#include "core/support/parallel.h"

namespace sightline {

/// A cluster with a surface of its own.
struct Occluders::Piece {
  std::vector<ObjectId> objects;
  Surface surface;
};

Occluders::Occluders(const Scene& scene)
    : floorLevel_(scene.bounds.min.y), instancing_(scene), objects_(scene.objects.size()) {
  std::vector<Piece> pieces;
  Clusters clusters(scene, instancing_);
  for (std::size_t i = 0; i < objects_.size(); ++i) {
    const auto object = idAt<ObjectId>(i);
    if (!instancing_.joins(object)) objects_[i] = instancing_.unjoined(object);
    if (clusters.isLeft(object)) pieces.push_back({clusters.take(object)});
  }
  parallelFor(pieces.size(), [&](std::size_t i) { derive(scene, pieces[i]); });
  gather(pieces);
}

void Occluders::derive(const Scene& scene, Piece& piece) {
  std::vector<MeshPanels> ownMeshes(piece.objects.size());
  std::vector<const MeshPanels*> meshes(piece.objects.size());
  parallelFor(meshes.size(), [&](std::size_t i) {
    meshes[i] = instancing_.sharedMeshOf(piece.objects[i]);
    if (meshes[i] == nullptr) meshes[i] = &(ownMeshes[i] = instancing_.ownMeshOf(piece.objects[i]));
  });
  const std::vector<ObjectPanels> parts = joinObjects(scene, piece.objects, meshes, piece.surface);
  for (std::size_t i = 0; i < parts.size(); ++i) objects_[indexOf(piece.objects[i])] = parts[i];
}

void Occluders::gather(std::span<Piece> pieces) {
  const auto total = [&](const auto& member) {
    std::size_t count = 0;
    for (const Piece& piece : pieces) count += (piece.surface.*member).size();
    return count;
  };
  joined_.vertices.reserve(total(&Surface::vertices));
  joined_.drifts.reserve(total(&Surface::drifts));
  joined_.edges.reserve(total(&Surface::edges));
  joined_.panels.reserve(total(&Surface::panels));
  for (Piece& piece : pieces) {
    const Surface surface = std::move(piece.surface);
    const auto firstVertex = static_cast<std::uint32_t>(joined_.vertices.size());
    const auto firstEdge = static_cast<std::uint32_t>(joined_.edges.size());
    joined_.vertices.insert(joined_.vertices.end(), surface.vertices.begin(), surface.vertices.end());
    joined_.drifts.insert(joined_.drifts.end(), surface.drifts.begin(), surface.drifts.end());
    for (const Edge& edge : surface.edges) joined_.edges.push_back({firstVertex + edge.from, firstVertex + edge.to});
    for (const ObjectId object : piece.objects) {
      ObjectPanels& part = objects_[indexOf(object)];
      for (const Panel& panel : part.panels) joined_.panels.emplace_back(panel).firstEdge += firstEdge;
      part.surface = &joined_;
      part.panels = std::span(joined_.panels).last(part.panels.size());
    }
  }
}

}  // namespace sightline
