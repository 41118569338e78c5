#include "core/io/gltf/meshes.h"

#include <fmt/core.h>

#include "core/io/colors.h"
#include "core/io/format_error.h"
#include "core/io/gltf/accessor.h"
#include "core/io/gltf/compression.h"
#include "core/scene/mesh_editing.h"

namespace sightline::gltf {
namespace {

constexpr std::size_t kTriangles = 4;
constexpr std::size_t kStrip = 5;
constexpr std::size_t kFan = 6;
constexpr std::string_view kDraco = "KHR_draco_mesh_compression";

/// A primitive's arrays, whether they are compressed or not.
class Primitive {
 public:
  Primitive(Document& document, const Json& json)
      : document_(document), json_(json), compression_(json.extension(kDraco)) {
    if (compression_) draco_.emplace(document.view(compression_["bufferView"]));
  }

  std::optional<Accessor> indices() const {
    if (draco_) return draco_->indices();
    return json_["indices"] ? std::optional(Accessor(document_, json_["indices"])) : std::nullopt;
  }

  /// Decoded Draco data is always a plain list.
  std::size_t mode() const { return draco_ ? kTriangles : json_["mode"].count(kTriangles); }

  /// Nothing if the primitive lacks it. It must have at least `size` elements.
  std::optional<Accessor> attribute(const std::string& name, std::size_t size) const {
    const Json index = json_["attributes"][name];
    if (!index) return std::nullopt;
    const Json id = compression_["attributes"][name];
    Accessor values =
        draco_ && id ? draco_->attribute(id.count(), document_.entry("accessors", index)) : Accessor(document_, index);
    if (values.size() < size) throw FormatError(name + " has fewer elements than POSITION");
    return values;
  }

 private:
  Document& document_;
  Json json_;
  Json compression_;
  std::optional<DracoPrimitive> draco_;
};

std::vector<Triangle> trianglesOf(const Primitive& primitive, std::size_t vertexCount) {
  const std::optional<Accessor> indices = primitive.indices();
  const auto vertex = [&](std::size_t i) {
    const double index = indices ? indices->at(i) : static_cast<double>(i);
    const bool exists = index >= 0 && index < static_cast<double>(vertexCount);
    if (!exists) throw FormatError(fmt::format("a triangle uses vertex {}, but there are only {}", index, vertexCount));
    return static_cast<std::uint32_t>(index);
  };
  const std::size_t count = indices ? indices->size() : vertexCount;
  const std::size_t mode = primitive.mode();
  const std::size_t step = mode == kTriangles ? 3 : 1;
  std::vector<Triangle> triangles;
  triangles.reserve(count / step);
  for (std::size_t i = 0; i + 2 < count; i += step) {
    Triangle triangle{vertex(mode == kFan ? 0 : i), vertex(i + 1), vertex(i + 2)};
    if (mode == kStrip && i % 2 == 1) std::swap(triangle[1], triangle[2]);
    triangles.push_back(triangle);
  }
  return triangles;
}

template <class Convert>
auto gather(const std::optional<Accessor>& values, std::span<const std::uint32_t> vertices, const Convert& convert) {
  std::vector<decltype(convert(Vec4()))> chosen;
  if (!values) return chosen;
  chosen.reserve(vertices.size());
  for (const std::uint32_t vertex : vertices) chosen.push_back(convert(Vec4(values->vectorAt(vertex, {0, 0, 0, 1}))));
  return chosen;
}

void applyMorphs(Document& document, const Json& targets, const Json& weights, std::span<const std::uint32_t> vertices,
                 Mesh& mesh) {
  for (std::size_t target = 0; target < std::min(targets.size(), weights.size()); ++target) {
    const double weight = weights.at(target).number();
    if (weight == 0 || !targets.at(target)["POSITION"]) continue;
    const Accessor shifts(document, targets.at(target)["POSITION"]);
    if (shifts.size() <= vertices.back()) throw FormatError("a morph target has fewer elements than POSITION");
    for (std::size_t i = 0; i < vertices.size(); ++i) mesh.positions[i] += Vec3(shifts.vectorAt(vertices[i]) * weight);
  }
}

void applySkin(const Primitive& primitive, std::span<const DTransform> joints, std::span<const std::uint32_t> vertices,
               Mesh& mesh) {
  std::vector<DTransform> blends(vertices.size(), DTransform(0));
  std::vector<double> totals(vertices.size());
  for (std::size_t set = 0;; ++set) {
    const std::optional<Accessor> bones = primitive.attribute(fmt::format("JOINTS_{}", set), vertices.back() + 1);
    const std::optional<Accessor> weights = primitive.attribute(fmt::format("WEIGHTS_{}", set), vertices.back() + 1);
    if (!bones || !weights) break;
    for (std::size_t i = 0; i < vertices.size() * 4; ++i) {
      const double bone = bones->vectorAt(vertices[i / 4])[static_cast<int>(i % 4)];
      const double weight = weights->vectorAt(vertices[i / 4])[static_cast<int>(i % 4)];
      if (weight == 0) continue;
      const bool exists = bone >= 0 && bone < static_cast<double>(joints.size());
      if (!exists) throw FormatError("a vertex follows a joint that its skin lacks");
      blends[i / 4] += joints[static_cast<std::size_t>(bone)] * weight;
      totals[i / 4] += weight;
    }
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (totals[i] <= 0) continue;
    mesh.positions[i] = transformPoint(blends[i], DVec3(mesh.positions[i])) / totals[i];
    if (!mesh.normals.empty()) mesh.normals[i] = glm::normalize(blends[i] * glm::dvec4(mesh.normals[i], 0));
  }
}

/// Reads only the vertices in use, since many primitives may share one long array.
Mesh readPrimitive(Document& document, Materials& materials, const Json& json, const Pose& pose) {
  const std::size_t mode = json["mode"].count(kTriangles);
  if (mode > kFan) throw FormatError(fmt::format("a primitive has the unknown mode {}", mode));
  if (mode < kTriangles) return {};
  const Primitive primitive(document, json);
  const std::optional<Accessor> positions = primitive.attribute("POSITION", 0);
  if (!positions) return {};
  if (positions->width() != 3) throw FormatError("POSITION must have the type VEC3");

  const std::size_t count = positions->size();
  Mesh mesh{.triangles = trianglesOf(primitive, count)};
  if (mesh.triangles.empty()) return {};
  const std::vector<std::uint32_t> vertices = renumberVertices(mesh.triangles);
  const MaterialUse& material = materials.use(json["material"]);
  const auto xyz = [](const Vec4& value) { return Vec3(value); };
  mesh.positions = gather(positions, vertices, xyz);
  mesh.normals = gather(primitive.attribute("NORMAL", count), vertices, xyz);
  mesh.uvs = gather(primitive.attribute("TEXCOORD_" + std::to_string(material.uvSet), count), vertices,
                    [&](const Vec4& uv) { return material.mapUv(Vec2(uv)); });
  mesh.colors = gather(primitive.attribute("COLOR_0", count), vertices, packColor);
  closePart(mesh, material.id);
  applyMorphs(document, json["targets"], pose.morphWeights, vertices, mesh);
  if (!pose.joints.empty()) applySkin(primitive, pose.joints, vertices, mesh);
  return mesh;
}

std::size_t triangleCountOfPrimitive(Document& document, const Json& json) {
  const std::size_t mode = json["mode"].count(kTriangles);
  if (mode < kTriangles || !json["attributes"]["POSITION"]) return 0;
  if (const Json draco = json.extension(kDraco)) return dracoTriangleCount(document.view(draco["bufferView"]));
  const std::size_t corners =
      Accessor(document, json["indices"] ? json["indices"] : json["attributes"]["POSITION"]).believableSize();
  return mode == kTriangles ? corners / 3 : std::max<std::size_t>(corners, 2) - 2;
}

}  // namespace

std::size_t triangleCountOf(Document& document, const Json& mesh) {
  std::size_t count = 0;
  const Json primitives = mesh["primitives"];
  for (std::size_t i = 0; i < primitives.size(); ++i) count += triangleCountOfPrimitive(document, primitives.at(i));
  return count;
}

Mesh readMesh(Document& document, Materials& materials, const Json& mesh, const Pose& pose) {
  Mesh whole;
  const Json primitives = mesh["primitives"];
  for (std::size_t i = 0; i < primitives.size(); ++i)
    appendMesh(whole, readPrimitive(document, materials, primitives.at(i), pose));
  return whole;
}

}  // namespace sightline::gltf
