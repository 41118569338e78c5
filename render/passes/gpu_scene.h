#pragma once

#include <span>
#include <vector>

#include "render/gl/device.h"
#include "render/passes/packed_mesh.h"

namespace sightline {

/// A scene's meshes and textures on the device, all meshes in one buffer. A mesh with one owner that stands still is
/// stored in scene coordinates, so that any number of them can share a draw. The others are drawn as instances.
class GpuScene {
 public:
  /// The triangles of one mesh that have one finish.
  struct Section {
    std::uint32_t finish = 0;
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    bool instanced = false;
  };

  struct Instance {
    Transform placement;  ///< relative to the eye
    ObjectId object;
  };

  /// Throws `InputError` when the device runs out of memory.
  GpuScene(const Scene& scene, const gl::Device& device);

  std::span<const Section> sectionsOf(MeshId mesh) const {
    const std::size_t first = firstSections_[indexOf(mesh)];
    return std::span(sections_).subspan(first, firstSections_[indexOf(mesh) + 1] - first);
  }
  const Finish& finishOf(const Section& section) const { return finishes_[section.finish]; }

  void bindTexture(TextureId texture) const;
  void uploadInstances(std::span<const Instance> instances) const;
  /// Draws sections that are not instanced, in one call.
  void drawPlaced(std::span<const Section* const> sections) const;
  /// `first` counts in the latest `uploadInstances`.
  void drawInstances(const Section& section, std::size_t first, std::size_t count) const;

 private:
  void listSections(std::span<const PackedMesh> meshes, std::span<const std::optional<ObjectId>> owners);
  void uploadMeshes(std::span<PackedMesh> meshes);
  void describeVertices(const gl::VertexArray& layout) const;

  std::vector<Finish> finishes_;
  std::vector<Section> sections_;
  std::vector<std::size_t> firstSections_;  ///< of each mesh, and then the end
  bool textured_ = false;
  std::vector<gl::Texture> textures_;
  gl::Buffer vertices_, uvs_, indices_, instances_;
  gl::VertexArray placedLayout_, instancedLayout_;
};

}  // namespace sightline
