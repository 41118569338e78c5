#pragma once

#include <span>

#include "render/detail/planner.h"
#include "render/gl/programs.h"
#include "render/passes/gpu_scene.h"

namespace sightline {

/// Which of an object's surfaces an id pass draws.
enum class Surfaces : std::uint8_t {
  AsDrawn,     ///< all, less what an alpha mask cuts out
  Blocking,    ///< those that block sight
  SeeThrough,  ///< the others, whole
};

/// The `nearness` that lifts a tint just off the surface that it lies on.
inline constexpr float kTintNearness = 1.0005F;

/// Draws the surfaces of objects into the bound framebuffer, in few calls. It is quickest with the nearest first.
class SurfacePass {
 public:
  SurfacePass(const Scene& scene, const gl::Device& device, gl::Programs& programs);

  void storeSimplified(const Levels& levels) { gpu_.storeSimplified(levels); }
  /// The same triangles, in a draw for each section.
  std::vector<MeshDraw> inSections(const MeshDraw& draw) const;
  bool hasTransparent(const MeshDraw& draw) const;

  /// Everything that nothing shows through.
  void drawSolid(const View& view, std::span<const MeshDraw> draws);
  /// The rest, from back to front.
  void drawTransparent(const View& view, std::span<const MeshDraw> draws);
  /// In one shaded colour, blended by its alpha, and lifted just off the objects as they were drawn before.
  void drawTinted(const View& view, std::span<const MeshDraw> draws, const Vec4& tint);
  /// Writes each object's index plus one.
  void drawIds(const View& view, std::span<const ObjectId> objects, Surfaces surfaces);

 private:
  struct Item {
    const GpuScene::Section* section;
    ObjectId object;
    std::size_t rank;  ///< in the caller's order
    bool frontOnly = false;
  };
  struct Style;

  std::span<const GpuScene::Section> sectionsOf(const MeshDraw& draw) const;
  template <class Wanted>
  std::vector<Item> itemsOf(std::span<const MeshDraw> draws, const Wanted& wanted) const;
  template <class StyleOf>
  void submitInBands(const View& view, std::vector<Item> items, const StyleOf& styleOf);
  template <class StyleOf>
  void submit(const View& view, std::span<const Item> items, const StyleOf& styleOf);
  bool showsOnlyFronts(const View& view, const Item& item) const;
  void keepBacksOfUnsoundShells(std::span<Item> items);
  void uploadInstances(const View& view, std::span<const Item> items) const;
  void apply(const Camera& camera, const GpuScene::Section& section, Style style);

  const Scene& scene_;
  gl::Programs& programs_;
  GpuScene gpu_;
  std::vector<std::optional<bool>> shellsAreSound_;  ///< `shellsShowOnlyFronts` of each mesh, once it is known
};

}  // namespace sightline
