#include "render/passes/gpu_scene.h"

#include <map>

#include "core/support/errors.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

// The inputs of shaders/surface.vert.
constexpr GLuint kPosition = 0;
constexpr GLuint kNormal = 1;
constexpr GLuint kColor = 2;
constexpr GLuint kUv = 3;
constexpr GLuint kObject = 4;
constexpr GLuint kPlacement = 5;  // four columns

/// For each mesh, the object that has it to itself and stands still, if there is one.
std::vector<std::optional<ObjectId>> soleOwners(const Scene& scene) {
  std::vector<std::optional<ObjectId>> owners(scene.meshes.size());
  std::vector<bool> used(scene.meshes.size());
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const std::uint32_t mesh = indexOf(scene.objects[i].mesh);
    owners[mesh] = used[mesh] || scene.objects[i].moves ? std::nullopt : std::optional(idAt<ObjectId>(i));
    used[mesh] = true;
  }
  return owners;
}

gl::Texture uploadTexture(const Image& image, const gl::Device& device) {
  gl::Texture texture = gl::uploadImage(image);
  glGenerateMipmap(GL_TEXTURE_2D);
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
void store(const gl::Buffer& buffer, std::size_t first, const std::vector<Element>& elements) {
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

GpuScene::GpuScene(const Scene& scene, const gl::Device& device) {
  const std::vector<std::optional<ObjectId>> owners = soleOwners(scene);
  std::vector<PackedMesh> meshes(scene.meshes.size());
  const bool plain = isPlain(scene);
  parallelFor(meshes.size(), [&](std::size_t i) { meshes[i] = packMesh(scene, scene.meshes[i], owners[i], plain); });
  listSections(meshes, owners);
  uploadMeshes(meshes);
  for (const Image& image : scene.textures) textures_.push_back(uploadTexture(image, device));

  describeVertices(placedLayout_);
  setObjectAttribute(sizeof(PackedVertex), offsetof(PackedVertex, object));
  describeVertices(instancedLayout_);
  for (GLuint location = kObject; location < kPlacement + 4; ++location) glVertexAttribDivisor(location, 1);
  glBindVertexArray(0);
  if (glGetError() == GL_OUT_OF_MEMORY)
    throw InputError(scene.notes.name, "too large for the memory of " + device.name);
}

void GpuScene::listSections(std::span<const PackedMesh> meshes, std::span<const std::optional<ObjectId>> owners) {
  std::map<Finish, std::uint32_t> numbers;
  std::uint32_t firstIndex = 0;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    firstSections_.push_back(sections_.size());
    for (const auto& [finish, indexCount] : meshes[i].sections) {
      const auto [entry, isNew] = numbers.try_emplace(finish, finishes_.size());
      if (isNew) finishes_.push_back(finish);
      sections_.push_back({entry->second, firstIndex, indexCount, !owners[i]});
      firstIndex += indexCount;
      textured_ = textured_ || finish.texture;
    }
  }
  firstSections_.push_back(sections_.size());
}

void GpuScene::uploadMeshes(std::span<PackedMesh> meshes) {
  std::size_t vertexCount = 0;
  std::size_t indexCount = 0;
  for (const PackedMesh& mesh : meshes) {
    vertexCount += mesh.vertices.size();
    indexCount += mesh.indices.size();
  }
  allocate<PackedVertex>(vertices_, vertexCount);
  allocate<std::uint32_t>(indices_, indexCount);
  if (textured_) allocate<Vec2>(uvs_, vertexCount);

  std::uint32_t firstVertex = 0;
  std::size_t firstIndex = 0;
  for (PackedMesh& mesh : meshes) {
    for (std::uint32_t& index : mesh.indices) index += firstVertex;
    store(vertices_, firstVertex, mesh.vertices);
    store(uvs_, firstVertex, mesh.uvs);
    store(indices_, firstIndex, mesh.indices);
    firstVertex += mesh.vertices.size();
    firstIndex += mesh.indices.size();
    mesh = {};
  }
}

void GpuScene::describeVertices(const gl::VertexArray& layout) const {
  glBindVertexArray(layout.name());
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
  if (textured_) {
    glBindBuffer(GL_ARRAY_BUFFER, uvs_.name());
    gl::setAttribute(kUv, 2, GL_FLOAT, sizeof(Vec2), 0);
  }
  glBindBuffer(GL_ARRAY_BUFFER, vertices_.name());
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
  glBindVertexArray(placedLayout_.name());
  glMultiDrawElements(GL_TRIANGLES, counts.data(), GL_UNSIGNED_INT, offsets.data(),
                      static_cast<GLsizei>(counts.size()));
}

void GpuScene::drawInstances(const Section& section, std::size_t first, std::size_t count) const {
  glBindVertexArray(instancedLayout_.name());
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
