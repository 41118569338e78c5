#include "render/passes/surface_pass.h"

#include <algorithm>
#include <tuple>

#include "core/geometry/tolerance.h"
#include "core/support/parallel.h"
#include "render/passes/shells.h"

namespace sightline {
namespace {

/// Where a blended surface is this opaque it is drawn as solid, which settles its order exactly.
constexpr float kSolidAlpha = 0.99F;

bool isTransparent(const Finish& finish) { return finish.opacity < 1 || finish.alphaMode == AlphaMode::Blend; }

}  // namespace

/// How one pass draws one finish.
struct SurfacePass::Style {
  gl::Variant variant;
  float alphaCutoff = 0;
  float opacity = 1;
  float nearness = 1;
  Vec4 tint{1};

  /// The finish's shape, with what its mask cuts out, but not its colours.
  static Style outlineOf(const Finish& finish) {
    const bool masked = finish.alphaMode == AlphaMode::Mask;
    return {.variant = {.textured = masked && finish.texture, .masked = masked}, .alphaCutoff = finish.alphaCutoff};
  }

  static Style colorsOf(const Finish& finish) {
    Style style = outlineOf(finish);
    style.variant.smooth = finish.smooth;
    style.variant.textured = finish.texture.has_value();
    style.variant.ruled = finish.ruled;
    style.variant.transmits = finish.opacity < 1;
    style.opacity = finish.opacity;
    return style;
  }
};

SurfacePass::SurfacePass(const Scene& scene, const gl::Device& device, gl::Programs& programs)
    : scene_(scene), programs_(programs), gpu_(scene, device), shellsAreSound_(scene.meshes.size()) {}

std::span<const GpuScene::Section> SurfacePass::sectionsOf(const MeshDraw& draw) const {
  const std::span<const GpuScene::Section> all = gpu_.sectionsOf(scene_.object(draw.object).mesh, draw.level);
  return draw.section ? all.subspan(*draw.section, 1) : all;
}

std::vector<MeshDraw> SurfacePass::inSections(const MeshDraw& draw) const {
  std::vector<MeshDraw> parts(sectionsOf(draw).size(), draw);
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    parts[i].section = i;
    parts[i].milliseconds /= static_cast<float>(parts.size());
  }
  return parts;
}

bool SurfacePass::hasTransparent(const MeshDraw& draw) const {
  return std::ranges::any_of(sectionsOf(draw),
                             [&](const GpuScene::Section& each) { return isTransparent(gpu_.finishOf(each)); });
}

template <class Wanted>
std::vector<SurfacePass::Item> SurfacePass::itemsOf(std::span<const MeshDraw> draws, const Wanted& wanted) const {
  std::vector<Item> items;
  for (const MeshDraw& draw : draws)
    for (const GpuScene::Section& section : sectionsOf(draw))
      if (wanted(gpu_.finishOf(section))) items.push_back({&section, draw.object, items.size()});
  return items;
}

/// Brings together the items that can share a draw, but only within bands of growing length, so that near objects
/// still go first and spare the pixels of far ones.
template <class StyleOf>
void SurfacePass::submitInBands(const View& view, std::vector<Item> items, const StyleOf& styleOf) {
  const auto drawOf = [](const Item& item) {
    const GpuScene::Section& section = *item.section;
    return std::tuple(section.finish, item.frontOnly, section.simplified,
                      section.instanced ? section.firstIndex + 1 : 0, item.rank);
  };
  for (std::size_t first = 0, length = 16; first < items.size(); first += length, length *= 3) {
    const std::span<Item> band = std::span(items).subspan(first, std::min(length, items.size() - first));
    std::ranges::sort(band, {}, drawOf);
    submit(view, band, styleOf);
    // Near objects cost pixels and far ones vertices. A software rasteriser can work on both at once, if it is told to
    // start.
    glFlush();
  }
}

template <class StyleOf>
void SurfacePass::submit(const View& view, std::span<const Item> items, const StyleOf& styleOf) {
  uploadInstances(view, items);
  std::size_t firstInstance = 0;
  const Item* previous = nullptr;
  std::vector<const GpuScene::Section*> run;
  for (std::size_t at = 0; at < items.size(); at += run.size()) {
    const GpuScene::Section& section = *items[at].section;
    const auto sameState = [&](const Item& other) {
      return other.section->finish == section.finish && other.section->instanced == section.instanced &&
             other.section->simplified == section.simplified && other.frontOnly == items[at].frontOnly;
    };
    run.clear();
    for (const Item& item : items.subspan(at)) {
      if (!sameState(item) || (section.instanced && item.section != &section)) break;
      run.push_back(item.section);
    }

    if (previous == nullptr || !sameState(*previous)) {
      apply(view.camera, section, styleOf(gpu_.finishOf(section)));
      gl::skipBackFaces(items[at].frontOnly);
    }
    previous = &items[at];
    if (section.instanced)
      gpu_.drawInstances(section, std::exchange(firstInstance, firstInstance + run.size()), run.size());
    else
      gpu_.drawPlaced(run);
  }
  gl::skipBackFaces(false);
}

/// An eye outside an object's box is outside its shells. A mirrored instance has them wound the wrong way.
bool SurfacePass::showsOnlyFronts(const View& view, const Item& item) const {
  if (!gpu_.finishOf(*item.section).closed) return false;
  if (item.section->instanced && mirrors(scene_.object(item.object).transform)) return false;
  const Box bounds = scene_.boundsAt(item.object, view.time);
  return !bounds.grown(tolerance::slack(bounds.magnitude())).contains(view.camera.eye);
}

/// A mesh is examined when it is first drawn. Examining a whole city would hold up its first picture.
void SurfacePass::keepBacksOfUnsoundShells(std::span<Item> items) {
  const auto meshOf = [&](const Item& item) { return indexOf(scene_.object(item.object).mesh); };
  std::vector<std::uint32_t> unexamined;
  for (const Item& item : items) {
    if (!item.frontOnly || shellsAreSound_[meshOf(item)].has_value()) continue;
    shellsAreSound_[meshOf(item)] = false;
    unexamined.push_back(meshOf(item));
  }
  parallelFor(unexamined.size(), [&](std::size_t i) {
    shellsAreSound_[unexamined[i]] = shellsShowOnlyFronts(scene_, scene_.meshes[unexamined[i]]);
  });
  for (Item& item : items) item.frontOnly = item.frontOnly && shellsAreSound_[meshOf(item)] == true;
}

void SurfacePass::uploadInstances(const View& view, std::span<const Item> items) const {
  std::vector<GpuScene::Instance> instances;
  for (const Item& item : items) {
    if (!item.section->instanced) continue;
    Transform placement = scene_.transformAt(item.object, view.time);
    placement[3] = DVec3(placement[3]) - view.camera.eye;
    instances.push_back({placement, item.object});
  }
  gpu_.uploadInstances(instances);
}

void SurfacePass::apply(const Camera& camera, const GpuScene::Section& section, Style style) {
  style.variant.instanced = section.instanced;
  const gl::Program& program = programs_[style.variant];
  program.use(camera, style.nearness);
  program.set("alphaCutoff", style.alphaCutoff);
  program.set("opacity", style.opacity);
  program.set("tint", style.tint);
  program.set("fogDistance", fogDistance(scene_.bounds, camera.eye));
  if (const std::optional<TextureId> texture = gpu_.finishOf(section).texture) gpu_.bindTexture(*texture);
}

void SurfacePass::drawSolid(const View& view, std::span<const MeshDraw> draws) {
  std::vector<Item> items = itemsOf(draws, [](const Finish& finish) { return finish.opacity >= 1; });
  for (Item& item : items) item.frontOnly = showsOnlyFronts(view, item);
  keepBacksOfUnsoundShells(items);
  gl::setLayering({.writesDepth = true});
  submitInBands(view, std::move(items), [](const Finish& finish) {
    Style style = Style::colorsOf(finish);
    if (finish.alphaMode != AlphaMode::Blend) return style;
    style.variant.masked = true;
    style.alphaCutoff = kSolidAlpha;
    return style;
  });
}

void SurfacePass::drawTransparent(const View& view, std::span<const MeshDraw> draws) {
  std::vector<Item> items = itemsOf(draws, isTransparent);
  std::ranges::reverse(items);
  gl::setLayering({.blends = true});
  submit(view, items, [](const Finish& finish) {
    Style style = Style::colorsOf(finish);
    style.variant.blended = finish.alphaMode == AlphaMode::Blend;
    return style;
  });
}

void SurfacePass::drawTinted(const View& view, std::span<const MeshDraw> draws, const Vec4& tint) {
  gl::setLayering({.writesDepth = true, .blends = true});
  submitInBands(view, itemsOf(draws, [](const Finish&) { return true; }), [&](const Finish& finish) {
    Style style = Style::outlineOf(finish);
    style.variant.smooth = finish.smooth;
    style.variant.tinted = true;
    style.tint = tint;
    style.opacity = tint.a;
    style.nearness = kTintNearness;
    return style;
  });
}

void SurfacePass::drawIds(const View& view, std::span<const ObjectId> objects, Surfaces surfaces) {
  const auto wanted = [&](const Finish& finish) {
    return surfaces == Surfaces::AsDrawn || finish.blocksSight == (surfaces == Surfaces::Blocking);
  };
  std::vector<MeshDraw> draws(objects.size());
  std::ranges::transform(objects, draws.begin(), [](ObjectId object) { return MeshDraw{object}; });
  gl::setLayering({.writesDepth = true});
  submitInBands(view, itemsOf(draws, wanted), [&](const Finish& finish) {
    Style style = surfaces == Surfaces::AsDrawn ? Style::outlineOf(finish) : Style();
    style.variant.ids = true;
    return style;
  });
}

}  // namespace sightline
