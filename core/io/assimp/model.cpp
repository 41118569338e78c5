#include "core/io/assimp/model.h"

#include <algorithm>
#include <cstring>

#include "core/scene/origin.h"
#include "core/support/text.h"

namespace sightline {
namespace {

void require(bool isSound) {
  if (!isSound) throw FormatError("it is damaged: its reader gave a result that makes no sense");
}

/// The members of each type that cannot be copied as bytes.
auto membersOf(MaterialRecipe& m) { return std::tie(m.name, m.color, m.colorMaps, m.opacityMaps, m.hasClearVertices); }
auto membersOf(EmbeddedTexture& t) { return std::tie(t.name, t.width, t.bytes); }
auto membersOf(Mesh& m) { return std::tie(m.positions, m.normals, m.uvs, m.colors, m.triangles, m.parts); }
auto membersOf(Instance& i) { return std::tie(i.name, i.mesh, i.transform, i.isDoor); }
auto membersOf(FileCamera& c) { return std::tie(c.name, c.camera, c.halfHeight); }
auto membersOf(Model& m) {
  return std::tie(m.materials, m.textures, m.meshes, m.instances, m.cameras, m.storeys, m.warnings, m.sideFiles, m.up,
                  m.righting);
}

struct Packer {
  std::string bytes;

  void copy(const void* data, std::size_t size) { bytes.append(static_cast<const char*>(data), size); }
  static void expect(std::uint64_t /*count*/, std::size_t /*size*/) {}
};

struct Unpacker {
  std::string_view bytes;

  void copy(void* data, std::size_t size) {
    expect(size, 1);
    std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  }
  void expect(std::uint64_t count, std::size_t size) const { require(count <= bytes.size() / size); }
};

/// Serves both directions, so that they cannot disagree.
template <class Archive, class Value>
void transfer(Archive& archive, Value& value) {
  if constexpr (std::is_same_v<Value, bool>) {
    std::uint8_t byte = value ? 1 : 0;  // not every byte is a bool
    archive.copy(&byte, 1);
    value = byte != 0;
  } else if constexpr (std::is_trivially_copyable_v<Value>) {
    archive.copy(&value, sizeof(value));
  } else if constexpr (requires { value.size(); }) {
    using Item = typename Value::value_type;
    constexpr bool kIsPlain = std::is_trivially_copyable_v<Item>;
    std::uint64_t count = value.size();
    transfer(archive, count);
    archive.expect(count, kIsPlain ? sizeof(Item) : sizeof(count));
    value.resize(count);
    if constexpr (kIsPlain) {
      if (count > 0) archive.copy(value.data(), count * sizeof(Item));
    } else {
      for (Item& item : value) transfer(archive, item);
    }
  } else {
    std::apply([&](auto&... members) { (transfer(archive, members), ...); }, membersOf(value));
  }
}

void check(const Mesh& mesh, std::size_t materialCount) {
  for (const std::size_t size : {mesh.normals.size(), mesh.uvs.size(), mesh.colors.size()})
    require(size == 0 || size == mesh.positions.size());
  for (const Triangle& triangle : mesh.triangles) require(std::ranges::max(triangle) < mesh.positions.size());
  std::uint64_t covered = 0;
  for (const MeshPart& part : mesh.parts) {
    require(part.firstTriangle == covered && indexOf(part.material) < materialCount);
    covered += part.triangleCount;
  }
  require(covered == mesh.triangles.size());
}

}  // namespace

std::string packModel(Model model) {
  Packer packer;
  transfer(packer, model);
  return std::move(packer.bytes);
}

Model unpackModel(std::string_view bytes) {
  Unpacker unpacker{bytes};
  Model model;
  transfer(unpacker, model);
  require(unpacker.bytes.empty() && (model.up == 0 || model.up == 'y' || model.up == 'z'));
  for (const Mesh& mesh : model.meshes) check(mesh, model.materials.size());
  for (const auto& [name, width, pixels] : model.textures)
    require(width == 0 || (!pixels.empty() && pixels.size() % (std::uint64_t{4} * width) == 0));
  for (Instance& instance : model.instances) {
    require(indexOf(instance.mesh) < model.meshes.size());
    instance.name = toUtf8(instance.name);
  }
  for (MaterialRecipe& material : model.materials) material.name = toUtf8(material.name);
  for (FileCamera& camera : model.cameras) camera.name = toUtf8(camera.name);
  std::erase_if(model.storeys, [](double level) { return !isUsableCoordinate(level); });
  for (std::string& warning : model.warnings) warning = toUtf8(warning);
  return model;
}

}  // namespace sightline
