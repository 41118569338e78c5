#include "render/detail/surfel_shading.h"

#include <algorithm>
#include <cstring>

#include "core/geometry/lanes.h"
#include "render/lighting.h"

namespace sightline {
namespace {

using LaneVector = std::array<Lanes, 3>;

template <class ValueAt>
[[gnu::always_inline]] inline Lanes gathered(const ValueAt& valueAt) {
  return Lanes{valueAt(0), valueAt(1), valueAt(2), valueAt(3)};
}

[[gnu::always_inline]] inline Lanes rootOf(Lanes lanes) {
  return gathered([&](int lane) { return std::sqrt(lanes[lane]); });
}

template <class Vector>
Lanes dotOf(const LaneVector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// The rows of four lanes each become columns.
std::array<Lanes, 4> transposed(const std::array<Lanes, 4>& rows) {
  const std::array low{pick<0, 4, 1, 5>(rows[0], rows[1]), pick<0, 4, 1, 5>(rows[2], rows[3])};
  const std::array high{pick<2, 6, 3, 7>(rows[0], rows[1]), pick<2, 6, 3, 7>(rows[2], rows[3])};
  return {pick<0, 1, 4, 5>(low[0], low[1]), pick<2, 3, 6, 7>(low[0], low[1]), pick<0, 1, 4, 5>(high[0], high[1]),
          pick<2, 3, 6, 7>(high[0], high[1])};
}

/// What is particular to one surfel, in the scene's axes.
struct Sighting {
  Lanes facing;  ///< the normal moments times the direction to the eye, and then that times the direction again
  Lanes color;   ///< and then the nearness
};

Sighting sightingOf(const SurfelLook& look, const ClusterView& cluster, float nearness) {
  const Vec3 facing = look.moments().times(cluster.toEye);
  const Vec3 turned = cluster.rotation * facing;
  const Vec3 color(look.color[0], look.color[1], look.color[2]);
  return {Lanes{turned.x, turned.y, turned.z, glm::dot(facing, cluster.toEye)},
          Lanes{color.r, color.g, color.b, nearness}};
}

LaneMask shadeFour(const Sighting* four, float fogDistance) {
  const auto [x, y, z, along] = transposed({four[0].facing, four[1].facing, four[2].facing, four[3].facing});
  const std::array<Lanes, 4> color = transposed({four[0].color, four[1].color, four[2].color, four[3].color});
  // The mean of the normals that face the eye, each counted by how much of its surface shows. The shorter it is, the
  // more they scatter, and some of them catch the sun whichever way the mean points.
  const Lanes scale = 1 / rootOf(greater(along, x * x + y * y + z * z) + 1e-30F);
  const LaneVector normal{x * scale, y * scale, z * scale};
  const Lanes scatter = greater(1 - dotOf(normal, normal), allLanes(0));
  const Lanes sunward = dotOf(normal, kSunDirection);
  const Lanes sun = (sunward + rootOf(sunward * sunward + 0.2F * scatter)) / 2;
  const Lanes skyward = 0.5F + 0.5F * normal[1];
  const Lanes ambient = 1.08F + 0.25F * dotOf(normal, kBrightSky);
  const Lanes haze = 1 / (1 + fogDistance * color[3]);

  const auto channel = [&](int i) {
    const Lanes light = (kGroundLight[i] + (kSkyLight[i] - kGroundLight[i]) * skyward) * ambient + kSunLight[i] * sun;
    const Lanes lit = color[i] * rootOf(light);
    return __builtin_convertvector(lesser(lit + (255 * kHaze[i] - lit) * haze + 0.5F, allLanes(255)), LaneMask)
           << 8 * i;
  };
  return channel(0) | channel(1) | channel(2) | ~0xFFFFFF;
}

}  // namespace

void shadeSurfels(std::span<const ShowingSurfel> surfels, std::span<const ClusterView> clusters, float fogDistance,
                  std::span<Rgba8> colors) {
  constexpr std::size_t kBatch = 256;
  std::array<SurfelLook, kBatch> looks;
  std::array<Sighting, kBatch> sightings{};
  std::array<LaneMask, kBatch / kLanes> shaded{};
  for (std::size_t first = 0; first < surfels.size(); first += kBatch) {
    const std::span<const ShowingSurfel> batch = surfels.subspan(first, std::min(kBatch, surfels.size() - first));
    const auto clusterOf = [&](std::size_t i) -> const ClusterView& { return clusters[batch[i].number >> 8U]; };
    // Most looks miss the cache. In a loop of their own, many are on their way at once.
    for (std::size_t i = 0; i < batch.size(); ++i) looks[i] = clusterOf(i).looks[batch[i].number & 0xFFU];
    for (std::size_t i = 0; i < batch.size(); ++i) sightings[i] = sightingOf(looks[i], clusterOf(i), batch[i].nearness);
    for (std::size_t i = 0; i < batch.size(); i += kLanes) shaded[i / kLanes] = shadeFour(&sightings[i], fogDistance);
    std::memcpy(&colors[first], shaded.data(), batch.size() * sizeof(Rgba8));
  }
}

}  // namespace sightline
