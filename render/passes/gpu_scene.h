#pragma once

#include <map>
#include <span>
#include <vector>

#include "render/detail/levels.h"
#include "render/gl/device.h"

namespace sightline {

/// A scene's meshes and textures on the device: all meshes in one buffer, and all their simplified levels in another. A
/// mesh with one owner that stands still is stored in scene coordinates, so that any number of them can share a draw.
/// The others are drawn as instances.
class GpuScene {
 public:
  /// Triangles of one mesh that have one finish, and are few enough to be drawn in a moment.
  struct Section {
    std::uint32_t finish = 0;
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
    bool instanced = false;
    bool simplified = false;
  };

  struct Instance {
    Transform placement;  ///< relative to the eye
    ObjectId object;
  };

  /// Throws `InputError` when the device runs out of memory.
  GpuScene(const Scene& scene, const gl::Device& device);
  /// Takes the place of any earlier levels. It throws likewise.
  void storeSimplified(const Levels& levels);

  /// Level 0 is the mesh itself.
  std::span<const Section> sectionsOf(MeshId mesh, std::uint32_t level) const {
    return level == 0 ? full_.sectionsOf(indexOf(mesh))
                      : simplified_.sectionsOf(firstLevels_[indexOf(mesh)] + level - 1);
  }
  const Finish& finishOf(const Section& section) const { return finishes_[section.finish]; }

  void bindTexture(TextureId texture) const;
  void uploadInstances(std::span<const Instance> instances) const;
  /// Draws sections that are not instanced, and are all simplified or all not, in one call.
  void drawPlaced(std::span<const Section* const> sections) const;
  /// `first` counts in the latest `uploadInstances`.
  void drawInstances(const Section& section, std::size_t first, std::size_t count) const;

 private:
  /// Meshes that share their buffers.
  struct Store {
    std::vector<Section> sections;
    std::vector<std::size_t> firstSections;  ///< of each mesh, and then the end
    gl::Buffer vertices, uvs, indices;
    gl::VertexArray placedLayout, instancedLayout;

    std::span<const Section> sectionsOf(std::size_t mesh) const {
      return std::span(sections).subspan(firstSections[mesh], firstSections[mesh + 1] - firstSections[mesh]);
    }
    void upload(std::span<const PackedMesh* const> meshes) const;
    void describeVertices(const gl::VertexArray& layout, bool textured) const;
  };

  const Store& storeOf(const Section& section) const { return section.simplified ? simplified_ : full_; }
  void fill(Store& store, std::span<const PackedMesh* const> meshes);

  std::string outOfMemory_;
  std::string sceneName_;
  std::vector<Finish> finishes_;
  std::map<Finish, std::uint32_t> finishNumbers_;
  std::vector<gl::Texture> textures_;
  Store full_, simplified_;
  std::vector<std::size_t> firstLevels_;  ///< of each mesh, among the simplified ones
  gl::Buffer instances_;
};

}  // namespace sightline
