#include "core/io/glb_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/io/gltf/format.h"
#include "core/io/images.h"
#include "core/io/json.h"
#include "core/io/raw_values.h"
#include "core/scene/mesh_editing.h"
#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr std::string_view kVertexTarget = R"(,"target":34962)";
constexpr std::string_view kIndexTarget = R"(,"target":34963)";

/// A JSON array, kept as text: a tree of values would take many times the memory.
class List {
 public:
  /// Returns the entry's index.
  std::size_t add(std::string_view json) {
    text_.append(size_ > 0 ? "," : "").append(json);
    return size_++;
  }
  std::string json() const { return '[' + text_ + ']'; }
  /// With a leading comma. glTF forbids empty arrays.
  std::string member(std::string_view key) const { return size_ > 0 ? fmt::format(R"(,"{}":{})", key, json()) : ""; }

 private:
  std::string text_;
  std::size_t size_ = 0;
};

/// Written as doubles, so that a reader gets the same values in either precision.
std::string arrayOf(std::initializer_list<double> numbers) {
  List list;
  for (const double number : numbers) list.add(fmt::format("{}", number));
  return list.json();
}

std::string arrayOf(const DVec3& v) { return arrayOf({v.x, v.y, v.z}); }

void pad(std::string& bytes, char filler) { bytes.resize((bytes.size() + 3) / 4 * 4, filler); }
void appendWord(std::string& bytes, std::size_t word) {
  bytes += rawBytesOf(std::array{static_cast<std::uint32_t>(word)});
}

std::string jsonOf(const Material& material) {
  const Vec4& c = material.color;
  std::string json =
      fmt::format(R"({{"name":{},"doubleSided":true,"pbrMetallicRoughness":{{"baseColorFactor":{},"metallicFactor":0)",
                  quotedJson(material.name), arrayOf({c.r, c.g, c.b, c.a}));
  if (material.texture) json += fmt::format(R"(,"baseColorTexture":{{"index":{}}})", indexOf(*material.texture));
  json += '}';
  if (material.alphaMode == AlphaMode::Blend) json += R"(,"alphaMode":"BLEND")";
  if (material.alphaMode == AlphaMode::Mask)
    json += fmt::format(R"(,"alphaMode":"MASK","alphaCutoff":{})", material.alphaCutoff);
  if (material.transmission > 0)
    json += fmt::format(R"(,"extensions":{{"KHR_materials_transmission":{{"transmissionFactor":{}}}}})",
                        material.transmission);
  return json + '}';
}

std::string jsonOf(const Object& object, std::size_t id) {
  std::string json = fmt::format(R"({{"name":{},"mesh":{})", quotedJson(std::to_string(id) + ' ' + object.label()),
                                 indexOf(object.mesh));
  if (const Transform& m = object.transform; m != Transform(1))
    json += R"(,"matrix":)" + arrayOf({m[0].x, m[0].y, m[0].z, 0, m[1].x, m[1].y, m[1].z, 0,  //
                                       m[2].x, m[2].y, m[2].z, 0, m[3].x, m[3].y, m[3].z, 1});
  return json + '}';
}

class Writer {
 public:
  explicit Writer(const Scene& scene) : scene_(scene) {
    for (const Mesh& mesh : scene.meshes) addMesh(mesh);
    std::vector<std::string> pngs(scene.textures.size());
    parallelFor(pngs.size(), [&](std::size_t i) { pngs[i] = encodePng(scene.textures[i]); });
    for (const std::string& png : pngs) {
      const std::size_t image = images_.add(fmt::format(R"({{"bufferView":{},"mimeType":"image/png"}})", addView(png)));
      textures_.add(fmt::format(R"({{"source":{}}})", image));
    }
  }

  std::string container() const {
    std::string text = json();
    pad(text, ' ');
    std::string bytes(gltf::kMagic);
    appendWord(bytes, 2);
    appendWord(bytes, gltf::kHeaderSize + 2 * gltf::kChunkHeaderSize + text.size() + binary_.size());
    appendWord(bytes, text.size());
    bytes.append(gltf::kJsonChunk).append(text);
    appendWord(bytes, binary_.size());
    bytes.append(gltf::kBinaryChunk).append(binary_);
    return bytes;
  }

 private:
  std::size_t addView(std::string_view bytes, std::string_view target = "") {
    const std::size_t offset = binary_.size();
    pad(binary_ += bytes, '\0');
    return views_.add(fmt::format(R"({{"buffer":0,"byteOffset":{},"byteLength":{}{}}})", offset, bytes.size(), target));
  }

  std::size_t addAccessor(std::size_t view, std::size_t component, std::size_t count, std::string_view type,
                          std::string_view more = "") {
    return accessors_.add(fmt::format(R"({{"bufferView":{},"componentType":{},"count":{},"type":"{}"{}}})", view,
                                      component, count, type, more));
  }

  template <class Item>
  std::string addAttribute(std::string_view name, const std::vector<Item>& items, std::size_t component,
                           std::string_view type, std::string_view more = "") {
    if (items.empty()) return "";
    const std::size_t view = addView(rawBytesOf(items), kVertexTarget);
    return fmt::format(R"("{}":{},)", name, addAccessor(view, component, items.size(), type, more));
  }

  /// `part` has one material.
  std::string addPrimitive(Mesh part) {
    const Material& material = scene_.material(part.parts.front().material);
    for (Vec3& normal : part.normals) normal = glm::normalize(normal);
    if (material.texture) part.uvs.resize(part.positions.size(), Vec2(0));
    const Box bounds = boundsOf(part);
    const std::string range = fmt::format(R"(,"min":{},"max":{})", arrayOf(bounds.min), arrayOf(bounds.max));
    std::string attributes = addAttribute("POSITION", part.positions, gltf::kFloat, "VEC3", range);
    attributes += addAttribute("NORMAL", part.normals, gltf::kFloat, "VEC3");
    attributes += addAttribute("TEXCOORD_0", part.uvs, gltf::kFloat, "VEC2");
    attributes += addAttribute("COLOR_0", part.colors, gltf::kUint8, "VEC4", R"(,"normalized":true)");
    attributes.pop_back();
    const std::size_t view = addView(rawBytesOf(part.triangles), kIndexTarget);
    const std::size_t indices = addAccessor(view, gltf::kUint32, 3 * part.triangles.size(), "SCALAR");
    return fmt::format(R"({{"attributes":{{{}}},"indices":{},"material":{}}})", attributes, indices,
                       indexOf(part.parts.front().material));
  }

  void addMesh(const Mesh& mesh) {
    List primitives;
    for (const MeshPart& part : mesh.parts) {
      std::vector<std::uint32_t> triangles(part.triangleCount);
      std::iota(triangles.begin(), triangles.end(), part.firstTriangle);
      primitives.add(addPrimitive(subMesh(mesh, triangles)));
    }
    meshes_.add(fmt::format(R"({{"primitives":{}}})", primitives.json()));
  }

  std::string json() const {
    List nodes;
    List roots;
    for (std::size_t i = 0; i < scene_.objects.size(); ++i)
      roots.add(std::to_string(nodes.add(jsonOf(scene_.objects[i], i))));
    List materials;
    for (const Material& material : scene_.materials) materials.add(jsonOf(material));
    List extensions;
    if (std::ranges::any_of(scene_.materials, [](const Material& material) { return material.transmission > 0; }))
      extensions.add(R"("KHR_materials_transmission")");
    const std::string credit = scene_.notes.credit.empty() ? "" : R"(,"copyright":)" + quotedJson(scene_.notes.credit);

    return fmt::format(R"({{"asset":{{"version":"2.0","generator":"Sightline"{},"extras":{{"origin":{}}}}})", credit,
                       arrayOf(scene_.origin)) +
           extensions.member("extensionsUsed") + fmt::format(R"(,"scene":0,"scenes":[{{"nodes":{}}}])", roots.json()) +
           nodes.member("nodes") + meshes_.member("meshes") + materials.member("materials") +
           textures_.member("textures") + images_.member("images") + accessors_.member("accessors") +
           views_.member("bufferViews") + fmt::format(R"(,"buffers":[{{"byteLength":{}}}]}})", binary_.size());
  }

  const Scene& scene_;
  std::string binary_;
  List views_;
  List accessors_;
  List meshes_;
  List images_;
  List textures_;
};

}  // namespace

void writeGlb(const Scene& scene, const std::string& file) {
  const std::string bytes = Writer(scene).container();
  if (bytes.size() > std::numeric_limits<std::uint32_t>::max())
    throw InputError(file, "the scene needs more than the 4 GiB that a GLB file can hold");
  writeFileAtomically(file, bytes);
}

}  // namespace sightline
