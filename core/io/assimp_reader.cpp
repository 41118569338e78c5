#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <cmath>

#include "core/io/images.h"
#include "core/io/orientation.h"
#include "core/io/reader.h"
#include "core/io/side_files.h"
#include "core/io/text.h"
#include "core/io/texture_store.h"
#include "core/io/triangulate.h"
#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

/// Assimp's triangulation is left out, since it covers the notches of some concave faces.
constexpr unsigned kSteps = aiProcess_ValidateDataStructure | aiProcess_JoinIdenticalVertices | aiProcess_GlobalScale |
                            aiProcess_TransformUVCoords;

std::string textOf(const aiString& text) { return toUtf8({text.data, text.length}); }
Vec3 vectorFrom(const aiVector3D& v) { return {v.x, v.y, v.z}; }

DTransform transformFrom(const aiMatrix4x4& m) {
  return {m.a1, m.b1, m.c1, m.a2, m.b2, m.c2, m.a3, m.b3, m.c3, m.a4, m.b4, m.c4};
}

std::optional<Image> imageFrom(const aiTexture& texture) {
  if (texture.mHeight == 0) return decodeImage({reinterpret_cast<const char*>(texture.pcData), texture.mWidth});
  Image image{static_cast<int>(texture.mWidth), static_cast<int>(texture.mHeight)};
  for (const aiTexel& texel : std::span(texture.pcData, std::size_t{texture.mWidth} * texture.mHeight))
    image.rgba.insert(image.rgba.end(), {texel.r, texel.g, texel.b, texel.a});
  return image;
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
  // Scanners fill an alpha that they do not use with zeros.
  if (std::ranges::all_of(mesh.colors, [](const Rgba8& color) { return color[3] == 0; }))
    for (Rgba8& color : mesh.colors) color[3] = 255;
  for (const aiFace& face : std::span(source.mFaces, source.mNumFaces))
    triangulate({face.mIndices, face.mNumIndices}, mesh.positions, mesh.triangles);
  closePart(mesh, idAt<MaterialId>(source.mMaterialIndex));
  return mesh;
}

class Converter {
 public:
  Converter(const std::string& file, const aiScene& scene) : file_(file), scene_(scene), textures_(draft_) {}

  SceneDraft convert(const DTransform& rootTransform, const Progress& progress) {
    for (const aiMaterial* material : std::span(scene_.mMaterials, scene_.mNumMaterials))
      draft_.materials.push_back(materialFrom(*material));
    std::vector<std::pair<const aiNode*, DTransform>> pending{{scene_.mRootNode, rootTransform}};
    while (!pending.empty()) {
      progress.report(kReadingStage, 1);
      const auto [node, transform] = pending.back();
      pending.pop_back();
      if (node->mNumMeshes > 0) draft_.instances.push_back({nameOf(*node), meshOf(*node), transform});
      for (unsigned i = node->mNumChildren; i-- > 0;)
        pending.emplace_back(node->mChildren[i],
                             compose(transform, transformFrom(node->mChildren[i]->mTransformation)));
    }
    textures_.warn();
    return std::move(draft_);
  }

 private:
  std::optional<TextureId> textureOf(const aiMaterial& material, aiTextureType type) {
    aiString reference;
    if (material.GetTexture(type, 0, &reference) != AI_SUCCESS) return std::nullopt;
    const aiTexture* embedded = scene_.GetEmbeddedTexture(reference.C_Str());
    if (embedded == nullptr) return textures_.fromFile(file_, textOf(reference));
    return textures_.fromMemory(textOf(reference), [&] { return imageFrom(*embedded); });
  }

  Material materialFrom(const aiMaterial& source) {
    Material material{.name = textOf(source.GetName()), .texture = textureOf(source, aiTextureType_DIFFUSE)};
    if (!material.texture) material.texture = textureOf(source, aiTextureType_BASE_COLOR);
    aiColor4D color(material.color.r, material.color.g, material.color.b, 1);
    float opacity = 1;
    float transmission = 0;
    source.Get(AI_MATKEY_COLOR_DIFFUSE, color);
    source.Get(AI_MATKEY_OPACITY, opacity);
    source.Get(AI_MATKEY_TRANSMISSION_FACTOR, transmission);
    // Several importers leave a colour's alpha at 0 when the file gives none.
    const float alpha = std::min({opacity, color.a > 0 ? color.a : 1, 1 - transmission});
    material.color = clampedColor({color.r, color.g, color.b, alpha});
    textures_.inferAlphaMode(material, source.GetTextureCount(aiTextureType_OPACITY) > 0,
                             textureOf(source, aiTextureType_OPACITY));
    return material;
  }

  /// Vertex colours with transparency get a blended copy of their material.
  Mesh partFrom(const aiMesh& source) {
    Mesh part = meshFrom(source);
    const bool isClear = std::ranges::any_of(part.colors, [](const Rgba8& color) { return color[3] < 255; });
    if (!isClear || part.parts.empty()) return part;
    Material blended = draft_.materials[source.mMaterialIndex];
    blended.alphaMode = AlphaMode::Blend;
    part.parts.front().material = idAt<MaterialId>(draft_.materials.size());
    draft_.materials.push_back(std::move(blended));
    return part;
  }

  /// Assimp splits a mesh by material. Nodes that list the same parts share one mesh again.
  MeshId meshOf(const aiNode& node) {
    const std::vector<unsigned> parts(node.mMeshes, node.mMeshes + node.mNumMeshes);
    const auto [known, isNew] = shared_.try_emplace(parts, idAt<MeshId>(draft_.meshes.size()));
    if (!isNew) return known->second;
    Mesh& mesh = draft_.meshes.emplace_back();
    for (const unsigned part : parts) appendMesh(mesh, partFrom(*scene_.mMeshes[part]));
    return known->second;
  }

  /// Assimp makes up names such as "<STL_BINARY>".
  std::string nameOf(const aiNode& node) const {
    for (const aiString& name : {node.mName, scene_.mMeshes[node.mMeshes[0]]->mName})
      if (name.length > 0 && name.data[0] != '<') return textOf(name);
    return toUtf8(stemOf(file_));
  }

  const std::string& file_;
  const aiScene& scene_;
  SceneDraft draft_;
  TextureStore textures_;
  std::map<std::vector<unsigned>, MeshId> shared_;
};

/// For the formats whose up axis Assimp leaves as it is.
std::optional<char> statedUp(const aiScene& scene, const std::string& extension) {
  int axis = 0;
  if (scene.mMetaData != nullptr && scene.mMetaData->Get("UpAxis", axis)) return axis == 2 ? 'z' : 'y';
  if (extension == "3mf" || extension == "amf" || extension == "blend") return 'z';
  if (extension == "stl" || extension == "ply" || extension == "off") return std::nullopt;
  return 'y';
}

}  // namespace

Reading readWithAssimp(const std::string& file, const Progress& progress) {
  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  const std::string extension = extensionOf(file);
  const aiScene* scene = importer.ReadFile(file, kSteps);
  if (scene == nullptr || scene->mRootNode == nullptr) {
    if (!importer.IsExtensionSupported("." + extension))
      throw FormatError("its format is not one that Sightline reads, such as glTF, GLB, OBJ, FBX, Collada, PLY or STL");
    throw FormatError(toUtf8(importer.GetErrorString()));
  }

  // Where Assimp has turned Z to Y at the root, that is undone, so that --up means the file's own axis here too.
  DTransform root = transformFrom(scene->mRootNode->mTransformation);
  const bool wasTurned = root[2].y > std::abs(root[2].z) && -root[1].z > std::abs(root[1].y);
  if (wasTurned) root = compose({{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, DVec3(0)}, root);
  return {Converter(file, *scene).convert(root, progress), wasTurned ? 'z' : statedUp(*scene, extension)};
}

}  // namespace sightline
