#include "core/occluders/lazy_occluders.h"

#include <shared_mutex>

#include "core/occluders/joining.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

JoinedSurface describe(const Surface& surface, std::span<const ObjectId> objects, std::span<const ObjectPanels> parts) {
  JoinedSurface joined{.surface = surface, .seams = Seams(surface)};
  joined.owners.reserve(surface.panels.size());
  for (std::size_t i = 0; i < objects.size(); ++i) {
    joined.owners.insert(joined.owners.end(), parts[i].panels.size(), objects[i]);
    joined.slack = std::max(joined.slack, parts[i].slack);
  }
  return joined;
}

BoxTree treeOver(std::span<const Panel> panels) {
  std::vector<Box> boxes;
  for (const Panel& panel : panels)
    if (panel.sheetArea >= kLooseSheetArea) boxes.push_back(panel.bounds);
  return BoxTree(boxes);
}

}  // namespace

struct LazyOccluders::Cluster {
  explicit Cluster(std::vector<ObjectId> members)
      : objects(std::move(members)), ownMeshes(objects.size()), meshes(objects.size()) {}

  const std::vector<ObjectId> objects;
  std::shared_mutex mutex;  ///< shared while deriving meshes, and held alone while joining them
  std::atomic<std::size_t> nextMesh = 0;
  std::vector<MeshPanels> ownMeshes;
  std::vector<const MeshPanels*> meshes;
  Surface surface;
  std::optional<JoinedSurface> joined;
  std::vector<Entry> entries;  ///< empty until it is joined
};

LazyOccluders::LazyOccluders(const Scene& scene)
    : scene_(scene),
      instancing_(scene),
      entries_(scene.objects.size()),
      clusters_(scene, instancing_),
      clusterOfObject_(scene.objects.size()) {
  std::vector<ObjectId> unjoined;
  for (std::size_t i = 0; i < entries_.size(); ++i)
    if (!instancing_.joins(idAt<ObjectId>(i))) unjoined.push_back(idAt<ObjectId>(i));
  unjoined_.resize(unjoined.size());
  parallelFor(unjoined.size(), [&](std::size_t i) {
    unjoined_[i] = {instancing_.unjoined(unjoined[i]), instancing_.sharedMeshOf(unjoined[i])};
    entries_[indexOf(unjoined[i])] = &unjoined_[i];
  });
}

LazyOccluders::~LazyOccluders() = default;

const LazyOccluders::Entry& LazyOccluders::derive(ObjectId object) const {
  Cluster& cluster = clusterOf(object);
  const std::size_t count = cluster.objects.size();
  {
    // All threads that need the cluster share this work, and so do idle ones.
    const std::shared_lock helping(cluster.mutex);
    parallelFor(count, [&](std::size_t) {
      if (const std::size_t member = cluster.nextMesh++; member < count) deriveMesh(cluster, member);
    });
  }
  const std::scoped_lock alone(cluster.mutex);
  if (cluster.entries.empty()) {
    for (std::size_t i = 0; i < count; ++i)
      if (cluster.meshes[i] == nullptr) deriveMesh(cluster, i);  // a thread that had it ran out of memory
    const std::vector<ObjectPanels> parts = joinObjects(scene_, cluster.objects, cluster.meshes, cluster.surface);
    const JoinedSurface& joined = cluster.joined.emplace(describe(cluster.surface, cluster.objects, parts));
    cluster.entries.resize(count);
    for (std::size_t i = 0; i < count; ++i)
      entries_[indexOf(cluster.objects[i])] =
          &(cluster.entries[i] = {parts[i], cluster.meshes[i], &joined, treeOver(parts[i].panels)});
  }
  return *entries_[indexOf(object)];
}

LazyOccluders::Cluster& LazyOccluders::clusterOf(ObjectId object) const {
  const std::scoped_lock lock(mutex_);
  if (clusterOfObject_[indexOf(object)] == nullptr) {
    Cluster& cluster = *taken_.emplace_back(std::make_unique<Cluster>(clusters_.take(object)));
    for (const ObjectId member : cluster.objects) clusterOfObject_[indexOf(member)] = &cluster;
  }
  return *clusterOfObject_[indexOf(object)];
}

void LazyOccluders::deriveMesh(Cluster& cluster, std::size_t member) const {
  const MeshPanels* shared = instancing_.sharedMeshOf(cluster.objects[member]);
  if (shared == nullptr) cluster.ownMeshes[member] = instancing_.ownMeshOf(cluster.objects[member]);
  cluster.meshes[member] = shared != nullptr ? shared : &cluster.ownMeshes[member];
}

}  // namespace sightline
