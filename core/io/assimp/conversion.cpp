#include "core/io/assimp/conversion.h"

#include <assimp/scene.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/io/assimp/cameras.h"
#include "core/io/colors.h"
#include "core/io/limits.h"
#include "core/io/orientation.h"
#include "core/io/triangulate.h"
#include "core/io/vertex_list.h"
#include "core/scene/mesh_editing.h"
#include "core/support/path_names.h"
#include "core/support/text.h"

namespace sightline {
namespace {

/// Floats this large are several millimetres apart.
constexpr double kCoarsePlacement = 32'768;

std::string textOf(const aiString& text) { return toUtf8({text.data, text.length}); }
Vec3 vectorFrom(const aiVector3D& v) { return {v.x, v.y, v.z}; }

DTransform transformFrom(const aiMatrix4x4& m) {
  return {m.a1, m.b1, m.c1, m.a2, m.b2, m.c2, m.a3, m.b3, m.c3, m.a4, m.b4, m.c4};
}

EmbeddedTexture embeddedFrom(const std::string& name, const aiTexture& texture) {
  if (texture.mHeight == 0) return {name, 0, {reinterpret_cast<const char*>(texture.pcData), texture.mWidth}};
  EmbeddedTexture pixels{name, texture.mWidth};
  for (const aiTexel& texel : std::span(texture.pcData, std::size_t{texture.mWidth} * texture.mHeight))
    for (const unsigned char channel : {texel.r, texel.g, texel.b, texel.a}) pixels.bytes += static_cast<char>(channel);
  return pixels;
}

Mesh meshFrom(const aiMesh& source) {
  Mesh mesh;
  for (unsigned i = 0; i < source.mNumVertices; ++i) {
    mesh.positions.push_back(vectorFrom(source.mVertices[i]));
    if (source.HasNormals()) mesh.normals.push_back(vectorFrom(source.mNormals[i]));
    if (source.HasTextureCoords(0))
      mesh.uvs.emplace_back(source.mTextureCoords[0][i].x, 1 - source.mTextureCoords[0][i].y);
    if (!source.HasVertexColors(0)) continue;
    const aiColor4D& color = source.mColors[0][i];
    mesh.colors.push_back(packColor(linearFromSrgb({color.r, color.g, color.b, color.a})));
  }
  for (const aiFace& face : std::span(source.mFaces, source.mNumFaces))
    triangulate({face.mIndices, face.mNumIndices}, mesh.positions, mesh.triangles);
  closePart(mesh, idAt<MaterialId>(source.mMaterialIndex));
  return mesh;
}

class Converter {
 public:
  Converter(const std::string& file, const aiScene& scene) : file_(file), scene_(scene) {}

  Model convert(const DTransform& rootTransform) {
    for (const aiMaterial* material : std::span(scene_.mMaterials, scene_.mNumMaterials))
      model_.materials.push_back(recipeFrom(*material));
    const CameraNodes cameras(scene_, extensionOf(file_));
    std::vector<Visit> pending{{scene_.mRootNode, rootTransform}};
    while (!pending.empty()) {
      const auto [node, transform, depth] = pending.back();
      pending.pop_back();
      checkNesting(depth);
      if (node->mNumMeshes > 0) model_.instances.push_back({nameOf(*node), meshOf(*node), transform});
      if (auto camera = cameras.at(*node, transform)) model_.cameras.push_back(std::move(*camera));
      for (unsigned i = node->mNumChildren; i-- > 0;) {
        const aiNode* child = node->mChildren[i];
        // One FBX node becomes a chain, with a link for each of its pivots.
        const bool isPivot = std::string_view(child->mName.C_Str()).find("$AssimpFbx$") != std::string_view::npos;
        pending.push_back(
            {child, compose(transform, transformFrom(child->mTransformation)), depth + (isPivot ? 0 : 1)});
      }
    }
    warnOfFarPlacements();
    return std::move(model_);
  }

 private:
  struct Visit {
    const aiNode* node = nullptr;
    DTransform transform{1};
    std::size_t depth = 0;
  };

  std::vector<std::string> mapsOf(const aiMaterial& material, std::initializer_list<aiTextureType> types) {
    std::vector<std::string> names;
    for (const aiTextureType type : types) {
      aiString reference;
      if (material.GetTexture(type, 0, &reference) != AI_SUCCESS) continue;
      const std::string& name = names.emplace_back(textOf(reference));
      const aiTexture* embedded = scene_.GetEmbeddedTexture(reference.C_Str());
      if (embedded != nullptr && embedded_.insert(name).second)
        model_.textures.push_back(embeddedFrom(name, *embedded));
    }
    return names;
  }

  MaterialRecipe recipeFrom(const aiMaterial& source) {
    const Vec4 plain = Material().color;
    aiColor4D color(plain.r, plain.g, plain.b, 1);
    float opacity = 1;
    float transmission = 0;
    source.Get(AI_MATKEY_COLOR_DIFFUSE, color);
    source.Get(AI_MATKEY_OPACITY, opacity);
    source.Get(AI_MATKEY_TRANSMISSION_FACTOR, transmission);
    // Several importers leave a colour's alpha at 0 when the file gives none.
    const float alpha = std::min({opacity, color.a > 0 ? color.a : 1, 1 - transmission});
    return {.name = textOf(source.GetName()),
            .color = clampedColor({color.r, color.g, color.b, alpha}),
            .colorMaps = mapsOf(source, {aiTextureType_DIFFUSE, aiTextureType_BASE_COLOR}),
            .opacityMaps = mapsOf(source, {aiTextureType_OPACITY})};
  }

  /// Vertex colours with transparency get a blended copy of their material.
  Mesh partFrom(const aiMesh& source) {
    Mesh part = meshFrom(source);
    if (!settleAlpha(part.colors) || part.parts.empty()) return part;
    MaterialRecipe blended = model_.materials.at(source.mMaterialIndex);
    blended.hasClearVertices = 1;
    part.parts.front().material = idAt<MaterialId>(model_.materials.size());
    model_.materials.push_back(std::move(blended));
    return part;
  }

  /// Assimp splits a mesh by material. Nodes that list the same parts share one mesh again.
  MeshId meshOf(const aiNode& node) {
    const std::vector<unsigned> parts(node.mMeshes, node.mMeshes + node.mNumMeshes);
    const auto [known, isNew] = shared_.try_emplace(parts, idAt<MeshId>(model_.meshes.size()));
    if (!isNew) return known->second;
    Mesh& mesh = model_.meshes.emplace_back();
    for (const unsigned part : parts) appendMesh(mesh, partFrom(*scene_.mMeshes[part]));
    return known->second;
  }

  /// Assimp makes up names such as "<OFFRoot>", and hangs the shared shapes of an IFC element below it.
  std::string nameOf(const aiNode& node) const {
    if (node.mName == aiString("IfcMappedItem") && node.mParent != nullptr) return textOf(node.mParent->mName);
    for (const aiString& name : {node.mName, scene_.mMeshes[node.mMeshes[0]]->mName})
      if (name.length > 0 && name.data[0] != '<') return textOf(name);
    return toUtf8(stemOf(file_));
  }

  /// One far placement for the whole model moves it all alike, and so does no harm.
  void warnOfFarPlacements() {
    std::set<std::array<float, 3>> places;
    for (std::vector<const aiNode*> pending{scene_.mRootNode}; !pending.empty();) {
      const aiNode& node = *pending.back();
      pending.pop_back();
      pending.insert(pending.end(), node.mChildren, node.mChildren + node.mNumChildren);
      const aiMatrix4x4& m = node.mTransformation;
      if (std::hypot(m.a4, m.b4, m.c4) > kCoarsePlacement) places.insert({m.a4, m.b4, m.c4});
    }
    const auto isFar = [](const Instance& i) { return glm::length(i.transform[3]) > kCoarsePlacement; };
    if (places.size() > 1 && std::ranges::any_of(model_.instances, isFar))
      model_.warnings.emplace_back(
          "objects are placed far out in single precision, and may have shifted; export the model nearer to its "
          "origin");
  }

  const std::string& file_;
  const aiScene& scene_;
  Model model_;
  std::set<std::string> embedded_;
  std::map<std::vector<unsigned>, MeshId> shared_;
};

/// For the formats whose up axis Assimp leaves as it is. FBX may name any axis, and either direction.
void noteStatedUp(const aiScene& scene, const std::string& extension, Model& model) {
  int axis = 0;
  if (scene.mMetaData == nullptr || !scene.mMetaData->Get("UpAxis", axis)) {
    const bool isZUp = extension == "3mf" || extension == "amf" || extension == "blend";
    if (extension != "off") model.up = isZUp ? 'z' : 'y';
    return;
  }
  int sign = 1;
  scene.mMetaData->Get("UpAxisSign", sign);
  model.up = axis == 2 ? 'z' : 'y';
  const double way = sign < 0 ? -1 : 1;
  if (axis == 0)
    model.righting = {{0, way, 0}, {-way, 0, 0}, {0, 0, 1}, DVec3(0)};
  else if (sign < 0)
    model.righting = {{1, 0, 0}, {0, -1, 0}, {0, 0, -1}, DVec3(0)};
}

}  // namespace

Model modelFrom(const aiScene& scene, const std::string& file) {
  // Where Assimp has turned Z to Y at the root, that is undone, so that --up means the file's own axis here too.
  DTransform root = transformFrom(scene.mRootNode->mTransformation);
  const bool wasTurned = root[2].y > std::abs(root[2].z) && -root[1].z > std::abs(root[1].y);
  if (wasTurned) root = compose({{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, DVec3(0)}, root);
  Model model = Converter(file, scene).convert(root);
  if (wasTurned)
    model.up = 'z';
  else
    noteStatedUp(scene, extensionOf(file), model);
  return model;
}

}  // namespace sightline
