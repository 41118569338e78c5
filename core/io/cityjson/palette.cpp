#include "core/io/cityjson/palette.h"

#include <algorithm>
#include <array>

#include "core/io/colors.h"

namespace sightline::cityjson {
namespace {

constexpr float kLeastOpacity = 0.1F;

/// For every type whose name holds the word.
struct Look {
  std::string_view word;
  std::array<float, 4> srgb;
};

/// The first that fits counts. A closure surface seals an opening for the sake of volumes, and is not really there.
constexpr auto kLooks = std::to_array<Look>({
    {"Window", {0.55F, 0.72F, 0.85F, 0.35F}}, {"Closure", {0.85F, 0.85F, 0.85F, kLeastOpacity}},
    {"Roof", {0.70F, 0.40F, 0.32F, 1}},       {"Wall", {0.88F, 0.85F, 0.78F, 1}},
    {"Door", {0.45F, 0.32F, 0.22F, 1}},       {"Ground", {0.70F, 0.69F, 0.66F, 1}},
    {"Floor", {0.65F, 0.62F, 0.58F, 1}},      {"Water", {0.35F, 0.55F, 0.72F, 1}},
    {"Vegetation", {0.35F, 0.55F, 0.30F, 1}}, {"Plant", {0.45F, 0.62F, 0.36F, 1}},
    {"Relief", {0.60F, 0.65F, 0.48F, 1}},     {"LandUse", {0.70F, 0.70F, 0.55F, 1}},
    {"Marking", {0.95F, 0.95F, 0.92F, 1}},    {"Auxiliary", {0.60F, 0.62F, 0.55F, 1}},
    {"Traffic", {0.45F, 0.45F, 0.47F, 1}},    {"Road", {0.45F, 0.45F, 0.47F, 1}},
    {"Square", {0.60F, 0.58F, 0.56F, 1}},     {"Railway", {0.45F, 0.40F, 0.37F, 1}},
    {"Building", {0.85F, 0.82F, 0.76F, 1}},
});

std::optional<Vec4> colorOf(std::string_view type) {
  for (const auto& [word, srgb] : kLooks)
    if (type.find(word) != std::string_view::npos) return Vec4(srgb[0], srgb[1], srgb[2], srgb[3]);
  return std::nullopt;
}

}  // namespace

MaterialId Palette::choose(std::string_view objectType, std::string_view surfaceType, const Json& material) {
  const std::optional<Vec4> bySurface = colorOf(surfaceType);
  const Vec4 byType = bySurface ? *bySurface : colorOf(objectType).value_or(Vec4(0.75F, 0.75F, 0.75F, 1));
  const double clearness = std::clamp(material["transparency"].number(0), 0.0, 1.0 - kLeastOpacity);
  const float opacity = clearness > 0 ? static_cast<float>(1 - clearness) : byType.a;
  const Vec4 color = linearFromSrgb(clampedColor({material["diffuseColor"].numbers(Vec3(byType)), opacity}));
  const std::string name = material ? material["name"].name() : std::string(bySurface ? surfaceType : objectType);

  const auto [entry, isNew] =
      known_.try_emplace({name, color.r, color.g, color.b, color.a}, idAt<MaterialId>(materials_.size()));
  if (isNew)
    materials_.push_back(
        {.name = name, .color = color, .alphaMode = opacity < 1 ? AlphaMode::Blend : AlphaMode::Opaque});
  return entry->second;
}

}  // namespace sightline::cityjson
