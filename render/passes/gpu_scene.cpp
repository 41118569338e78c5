#include "render/passes/gpu_scene.h"

#include <algorithm>

#include "core/support/errors.h"
#include "core/support/parallel.h"
#include "render/detail/mipmaps.h"

namespace sightline {
namespace {

// The inputs of shaders/surface.vert.
constexpr GLuint kPosition = 0;
constexpr GLuint kNormal = 1;
constexpr GLuint kColor = 2;
constexpr GLuint kUv = 3;
constexpr GLuint kObject = 4;
constexpr GLuint kPlacement = 5;  // four columns

/// The alpha at which a material cuts each texture out, if any does.
std::vector<std::optional<float>> cutoffsOf(const Scene& scene) {
  std::vector<std::optional<float>> cutoffs(scene.textures.size());
  for (const Material& material : scene.materials)
    if (material.texture && material.alphaMode == AlphaMode::Mask)
      cutoffs[indexOf(*material.texture)] = material.alphaCutoff / std::max(material.color.a, 1e-3F);
  return cutoffs;
}

gl::Texture uploadTexture(const Image& image, std::optional<float> cutoff, const gl::Device& device) {
  const bool cutOut = cutoff && std::max(image.width, image.height) <= gl::integer(GL_MAX_TEXTURE_SIZE);
  gl::Texture texture = cutOut ? gl::uploadMipmaps(cutOutMipmaps(image, *cutoff)) : gl::uploadImage(image);
  if (!cutOut) glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                  device.software ? GL_LINEAR_MIPMAP_NEAREST : GL_LINEAR_MIPMAP_LINEAR);
  if (!device.software && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic"))
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
  return texture;
}

template <class Element>
void allocate(const gl::Buffer& buffer, std::size_t count) {
  glBindBuffer(GL_ARRAY_BUFFER, buffer.name());
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(count * sizeof(Element)), nullptr, GL_STATIC_DRAW);
}

template <class Element>
void storeAt(const gl::Buffer& buffer, std::size_t first, const std::vector<Element>& elements) {
  if (elements.empty()) return;
  glBindBuffer(GL_ARRAY_BUFFER, buffer.name());
  glBufferSubData(GL_ARRAY_BUFFER, static_cast<GLintptr>(first * sizeof(Element)),
                  static_cast<GLsizeiptr>(elements.size() * sizeof(Element)), elements.data());
}

void setObjectAttribute(GLsizei stride, std::size_t offset) {
  glEnableVertexAttribArray(kObject);
  glVertexAttribIPointer(kObject, 1, GL_UNSIGNED_INT, stride, gl::byteOffset(offset));
}

const void* indexOffsetOf(const GpuScene::Section& section) {
  return gl::byteOffset(section.firstIndex * sizeof(std::uint32_t));
}

}  // namespace

GpuScene::GpuScene(const Scene& scene, const gl::Device& device)
    : outOfMemory_("too large for the memory of " + device.name), sceneName_(scene.notes.name) {
  const std::vector<std::optional<float>> cutoffs = cutoffsOf(scene);
  for (std::size_t i = 0; i < cutoffs.size(); ++i)
    textures_.push_back(uploadTexture(scene.textures[i], cutoffs[i], device));
  const std::vector<MeshUse> uses = usesOfMeshes(scene);
  const bool plain = isPlain(scene);
  std::vector<PackedMesh> packed(scene.meshes.size());
  std::vector<const PackedMesh*> meshes(packed.size());
  parallelFor(packed.size(), [&](std::size_t i) {
    packed[i] = packMesh(scene, scene.meshes[i], Paint(scene, uses[i].owner, plain));
    meshes[i] = &packed[i];
  });
  fill(full_, meshes);
}

void GpuScene::storeSimplified(const Levels& levels) {
  std::vector<const PackedMesh*> meshes;
  firstLevels_.clear();
  for (const MeshLevels& ofMesh : levels.meshes) {
    firstLevels_.push_back(meshes.size());
    for (const MeshLevels::Simplified& level : ofMesh.simplified) meshes.push_back(&level.mesh);
  }
  fill(simplified_, meshes);
}

void GpuScene::fill(Store& store, std::span<const PackedMesh* const> meshes) {
  constexpr std::uint32_t kMostIndicesInASection = 3 * 65'536;
  store.sections.clear();
  store.firstSections = {0};
  std::uint32_t firstIndex = 0;
  for (const PackedMesh* mesh : meshes) {
    for (const auto& [finish, indexCount] : mesh->sections) {
      const auto [entry, isNew] = finishNumbers_.try_emplace(finish, finishes_.size());
      if (isNew) finishes_.push_back(finish);
      for (std::uint32_t done = 0; done < indexCount; done += kMostIndicesInASection)
        store.sections.push_back({entry->second, firstIndex + done, std::min(indexCount - done, kMostIndicesInASection),
                                  mesh->instanced, &store == &simplified_});
      firstIndex += indexCount;
    }
    store.firstSections.push_back(store.sections.size());
  }
  store.upload(meshes);
  if (glGetError() == GL_OUT_OF_MEMORY) throw InputError(sceneName_, outOfMemory_);
}

void GpuScene::Store::upload(std::span<const PackedMesh* const> meshes) const {
  std::size_t vertexCount = 0;
  std::size_t indexCount = 0;
  bool textured = false;
  for (const PackedMesh* mesh : meshes) {
    vertexCount += mesh->vertices.size();
    indexCount += mesh->indices.size();
    textured = textured || !mesh->uvs.empty();
  }
  allocate<PackedVertex>(vertices, vertexCount);
  allocate<std::uint32_t>(indices, indexCount);
  if (textured) allocate<Vec2>(uvs, vertexCount);

  std::uint32_t firstVertex = 0;
  std::size_t firstIndex = 0;
  std::vector<std::uint32_t> shifted;
  for (const PackedMesh* mesh : meshes) {
    shifted = mesh->indices;
    for (std::uint32_t& index : shifted) index += firstVertex;
    storeAt(vertices, firstVertex, mesh->vertices);
    storeAt(uvs, firstVertex, mesh->uvs);
    storeAt(indices, firstIndex, shifted);
    firstVertex += mesh->vertices.size();
    firstIndex += shifted.size();
  }

  describeVertices(placedLayout, textured);
  setObjectAttribute(sizeof(PackedVertex), offsetof(PackedVertex, object));
  describeVertices(instancedLayout, textured);
  for (GLuint location = kObject; location < kPlacement + 4; ++location) glVertexAttribDivisor(location, 1);
  glBindVertexArray(0);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
}

void GpuScene::Store::describeVertices(const gl::VertexArray& layout, bool textured) const {
  glBindVertexArray(layout.name());
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices.name());
  if (textured) {
    glBindBuffer(GL_ARRAY_BUFFER, uvs.name());
    gl::setAttribute(kUv, 2, GL_FLOAT, sizeof(Vec2), 0);
  }
  glBindBuffer(GL_ARRAY_BUFFER, vertices.name());
  gl::setAttribute(kPosition, 3, GL_FLOAT, sizeof(PackedVertex), offsetof(PackedVertex, position));
  gl::setAttribute(kNormal, 4, GL_BYTE, sizeof(PackedVertex), offsetof(PackedVertex, normal));
  gl::setAttribute(kColor, 4, GL_UNSIGNED_BYTE, sizeof(PackedVertex), offsetof(PackedVertex, color));
}

void GpuScene::bindTexture(TextureId texture) const {
  glBindTexture(GL_TEXTURE_2D, textures_[indexOf(texture)].name());
}

void GpuScene::uploadInstances(std::span<const Instance> instances) const {
  if (!instances.empty()) gl::stream(instances_, std::as_bytes(instances));
}

void GpuScene::drawPlaced(std::span<const Section* const> sections) const {
  std::vector<GLsizei> counts;
  std::vector<const void*> offsets;
  for (const Section* section : sections) {
    counts.push_back(static_cast<GLsizei>(section->indexCount));
    offsets.push_back(indexOffsetOf(*section));
  }
  glBindVertexArray(storeOf(*sections.front()).placedLayout.name());
  glMultiDrawElements(GL_TRIANGLES, counts.data(), GL_UNSIGNED_INT, offsets.data(),
                      static_cast<GLsizei>(counts.size()));
}

void GpuScene::drawInstances(const Section& section, std::size_t first, std::size_t count) const {
  glBindVertexArray(storeOf(section).instancedLayout.name());
  glBindBuffer(GL_ARRAY_BUFFER, instances_.name());
  // OpenGL 3.3 has no base instance, so the attributes move instead.
  const std::size_t start = first * sizeof(Instance);
  for (GLuint column = 0; column < 4; ++column)
    gl::setAttribute(kPlacement + column, 3, GL_FLOAT, sizeof(Instance), start + column * sizeof(Vec3));
  setObjectAttribute(sizeof(Instance), start + offsetof(Instance, object));
  glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(section.indexCount), GL_UNSIGNED_INT,
                          indexOffsetOf(section), static_cast<GLsizei>(count));
}

}  // namespace sightline
