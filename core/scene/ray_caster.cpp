#include "core/scene/ray_caster.h"

#include <embree3/rtcore.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/support/parallel.h"

namespace sightline {
namespace {

using DeviceHandle = std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)>;
using SceneHandle = std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)>;

/// Copies of a smaller mesh cost less than instances of it.
constexpr std::size_t kFewestInstancedTriangles = 32;
/// Embree refuses rays with larger coordinates.
constexpr float kFarthestOrigin = 1e18F;

/// Loose triangles on their way into one Embree geometry.
struct Soup {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
};

SceneHandle newScene(RTCDevice device) {
  SceneHandle scene(rtcNewScene(device), rtcReleaseScene);
  rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);
  return scene;
}

void attach(RTCScene scene, RTCGeometry geometry, unsigned id) {
  rtcCommitGeometry(geometry);
  rtcAttachGeometryByID(scene, geometry, id);
  rtcReleaseGeometry(geometry);
}

template <class Item>
void fillBuffer(RTCGeometry geometry, RTCBufferType type, RTCFormat format, const std::vector<Item>& items) {
  void* buffer = rtcSetNewGeometryBuffer(geometry, type, 0, format, sizeof(Item), items.size());
  if (buffer == nullptr) throw std::bad_alloc();
  std::ranges::copy(items, static_cast<Item*>(buffer));
}

void attachSoup(RTCDevice device, RTCScene scene, const Soup& soup) {
  if (soup.triangles.empty()) return;
  RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  fillBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, soup.positions);
  fillBuffer(geometry, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, soup.triangles);
  attach(scene, geometry, 0);
}

bool isInvertible(const Transform& map) { return std::isnormal(glm::dot(map[0], glm::cross(map[1], map[2]))); }

/// Either the surfaces that block sight, or all the others. Meshes that repeat are instances; the rest are merged into
/// one geometry, which builds far faster than thousands of small ones.
class Surfaces {
 public:
  Surfaces(RTCDevice device, const Scene& scene, bool blockSight)
      : device_(device),
        scene_(scene),
        blockSight_(blockSight),
        top_(newScene(device)),
        firstCopied_(scene.objects.size()) {
    std::vector<std::vector<ObjectId>> users(scene.meshes.size());
    for (std::size_t i = 0; i < scene.objects.size(); ++i)
      if (!scene.objects[i].moves) users[indexOf(scene.objects[i].mesh)].push_back(idAt<ObjectId>(i));

    Soup merged;
    for (std::size_t i = 0; i < users.size(); ++i) addMesh(scene.meshes[i], users[i], merged);
    attachSoup(device, top_.get(), merged);
    rtcCommitScene(top_.get());
  }

  std::optional<RayHit> cast(const Ray& ray) const {
    if (!glm::all(glm::lessThan(glm::abs(ray.origin), Vec3(kFarthestOrigin)))) return std::nullopt;
    RTCRayHit query{.ray = {.org_x = ray.origin.x,
                            .org_y = ray.origin.y,
                            .org_z = ray.origin.z,
                            .dir_x = ray.direction.x,
                            .dir_y = ray.direction.y,
                            .dir_z = ray.direction.z,
                            .tfar = ray.reach,
                            .mask = ~0U},
                    .hit = {.geomID = RTC_INVALID_GEOMETRY_ID, .instID = {RTC_INVALID_GEOMETRY_ID}}};
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(top_.get(), &context, &query);
    if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
    return describe(query, ray.direction);
  }

 private:
  std::vector<Triangle> trianglesOf(const Mesh& mesh) const {
    std::vector<Triangle> triangles;
    for (const MeshPart& part : mesh.parts) {
      if (scene_.material(part.material).blocksSight() != blockSight_) continue;
      const auto first = mesh.triangles.begin() + part.firstTriangle;
      triangles.insert(triangles.end(), first, first + part.triangleCount);
    }
    return triangles;
  }

  /// The mesh's own number for a place in `trianglesOf`.
  std::uint32_t triangleAt(const Mesh& mesh, std::uint32_t rank) const {
    for (const MeshPart& part : mesh.parts) {
      if (scene_.material(part.material).blocksSight() != blockSight_)
        rank += part.triangleCount;
      else if (rank < part.firstTriangle + part.triangleCount)
        break;
    }
    return rank;
  }

  void addMesh(const Mesh& mesh, const std::vector<ObjectId>& users, Soup& merged) {
    const std::vector<Triangle> triangles = trianglesOf(mesh);
    if (triangles.empty()) return;
    SceneHandle shared(nullptr, rtcReleaseScene);
    if (users.size() > 1 && triangles.size() >= kFewestInstancedTriangles) {
      shared = newScene(device_);
      attachSoup(device_, shared.get(), {mesh.positions, triangles});
      rtcCommitScene(shared.get());
    }
    for (const ObjectId user : users) {
      if (shared && isInvertible(scene_.object(user).transform))
        addInstance(shared.get(), user);
      else
        addCopy(triangles, user, merged);
    }
  }

  void addInstance(RTCScene shared, ObjectId object) {
    RTCGeometry geometry = rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_INSTANCE);
    rtcSetGeometryInstancedScene(geometry, shared);
    rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR, &scene_.object(object).transform);
    instanceOwners_.push_back(object);
    attach(top_.get(), geometry, static_cast<unsigned>(instanceOwners_.size()));
  }

  void addCopy(const std::vector<Triangle>& triangles, ObjectId object, Soup& merged) {
    const auto base = static_cast<std::uint32_t>(merged.positions.size());
    for (const Vec3& position : scene_.meshOf(object).positions)
      merged.positions.push_back(placedPoint(scene_.object(object).transform, position));
    firstCopied_[indexOf(object)] = static_cast<std::uint32_t>(merged.triangles.size());
    for (const auto& [a, b, c] : triangles) merged.triangles.push_back({base + a, base + b, base + c});
    triangleOwners_.resize(merged.triangles.size(), object);
  }

  RayHit describe(const RTCRayHit& query, const Vec3& direction) const {
    RayHit hit{.distance = query.ray.tfar, .blocksSight = blockSight_, .weights = {query.hit.u, query.hit.v}};
    std::uint32_t rank = query.hit.primID;
    DVec3 normal(query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z);
    if (query.hit.instID[0] == RTC_INVALID_GEOMETRY_ID) {
      hit.object = triangleOwners_[rank];
      rank -= firstCopied_[indexOf(hit.object)];
    } else {
      hit.object = instanceOwners_[query.hit.instID[0] - 1];
      const DTransform map(scene_.object(hit.object).transform);
      normal = glm::cross(map[1], map[2]) * normal.x + glm::cross(map[2], map[0]) * normal.y +
               glm::cross(map[0], map[1]) * normal.z;
    }
    hit.triangle = triangleAt(scene_.meshOf(hit.object), rank);
    hit.normal = glm::length(normal) > 0 ? Vec3(glm::normalize(normal)) : -direction;
    if (glm::dot(hit.normal, direction) > 0) hit.normal = -hit.normal;
    return hit;
  }

  RTCDevice device_;
  const Scene& scene_;
  bool blockSight_;
  SceneHandle top_;
  std::vector<std::uint32_t> firstCopied_;  ///< for each object, where its triangles start in the merged geometry
  std::vector<ObjectId> triangleOwners_;    ///< of the merged geometry, whose id is 0
  std::vector<ObjectId> instanceOwners_;    ///< of the geometries from 1 on
};

DeviceHandle newDevice() {
  DeviceHandle device(rtcNewDevice(("threads=" + std::to_string(threadLimit())).c_str()), rtcReleaseDevice);
  if (!device) throw std::runtime_error("the ray caster cannot start on this processor");
  return device;
}

}  // namespace

struct RayCaster::Embree {
  explicit Embree(const Scene& scene) : opaque(device.get(), scene, true), clear(device.get(), scene, false) {
    if (rtcGetDeviceError(device.get()) != RTC_ERROR_NONE)
      throw std::runtime_error("the ray caster cannot index this scene; memory may have run out");
  }

  DeviceHandle device = newDevice();
  Surfaces opaque;
  Surfaces clear;
};

RayCaster::RayCaster(const Scene& scene) : embree_(std::make_unique<Embree>(scene)) {}
RayCaster::~RayCaster() = default;

std::optional<RayHit> RayCaster::firstHit(const Ray& ray) const {
  const std::optional<RayHit> opaque = firstOpaqueHit(ray);
  const std::optional<RayHit> clear =
      embree_->clear.cast({ray.origin, ray.direction, opaque ? opaque->distance : ray.reach});
  return clear ? clear : opaque;
}

std::optional<RayHit> RayCaster::firstOpaqueHit(const Ray& ray) const { return embree_->opaque.cast(ray); }

}  // namespace sightline
