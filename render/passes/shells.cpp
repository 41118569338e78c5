#include "render/passes/shells.h"

#include <algorithm>
#include <bit>
#include <span>

#include "render/passes/inside_out.h"

namespace sightline {
namespace {

constexpr std::uint32_t kNobody = ~0U;

/// Finds the first of a row of items that is like a later one. It is many times quicker than a standard map.
class FirstAlike {
 public:
  explicit FirstAlike(std::size_t items) : slots_(std::bit_ceil(3 * items + 2), kNobody) {}

  template <class IsAlike>
  std::uint32_t find(std::uint32_t item, std::uint64_t hash, const IsAlike& isAlike) {
    std::size_t at = hash * 0x9E3779B97F4A7C15ULL >> (64 - std::countr_zero(slots_.size()));
    while (slots_[at] != kNobody && !isAlike(slots_[at])) at = (at + 1) & (slots_.size() - 1);
    if (slots_[at] == kNobody) slots_[at] = item;
    return slots_[at];
  }

 private:
  std::vector<std::uint32_t> slots_;
};

/// Grows sheets across the edges that just two triangles share, turning neighbours to agree. Side `s` of the mesh is
/// side `s % 3` of triangle `s / 3`.
class ShellFinder {
 public:
  ShellFinder(const Scene& scene, const Mesh& mesh)
      : mesh_(mesh),
        places_(placesOf(mesh.positions)),
        sides_(3 * mesh.triangles.size()),
        sheets_(mesh.triangles.size(), kNobody),
        turns_(mesh.triangles.size(), 1) {
    FirstAlike edges(sides_.size());
    for (const MeshPart& part : mesh.parts) {
      if (!scene.material(part.material).blocksSight()) continue;
      for (std::uint32_t i = part.firstTriangle; i < part.firstTriangle + part.triangleCount; ++i) {
        const auto [a, b, c] = mesh.triangles[i];
        link(i, {places_[a], places_[b], places_[c]}, edges);
      }
    }
  }

  std::vector<Winding> windings() {
    std::vector<Winding> windings(sheets_.size(), Winding::NoShell);
    forEachShell([&](double volume) {
      for (const std::uint32_t triangle : sheet_)
        windings[triangle] = volume * turns_[triangle] > 0 ? Winding::Anticlockwise : Winding::Clockwise;
    });
    return windings;
  }

  bool mayAnyTurnInsideOut() {
    bool may = false;
    forEachShell([&](double /*volume*/) { may = may || mayTurnInsideOut(mesh_.positions, turnedSheet()); });
    return may;
  }

 private:
  struct Side {
    std::uint64_t edge = 0;        ///< its two places, the lower first
    std::uint32_t next = kNobody;  ///< in the ring of the sides on that edge
    int direction = 0;             ///< 1 or -1, along the edge
  };

  /// Calls `visit(signedVolume)` with each shell in `sheet_`. It works only once.
  template <class Visit>
  void forEachShell(const Visit& visit) {
    for (std::uint32_t seed = 0; seed < sheets_.size(); ++seed) {
      if (sheets_[seed] != kNobody || sides_[3 * std::size_t{seed}].next == kNobody) continue;
      growSheet(seed);
      if (const double volume = isClosed() ? signedVolume() : 0; volume != 0) visit(volume);
    }
  }

  void link(std::uint32_t triangle, const Triangle& places, FirstAlike& edges) {
    if (places[0] == places[1] || places[1] == places[2] || places[2] == places[0]) return;
    for (std::uint32_t corner = 0; corner < 3; ++corner) {
      const std::uint32_t from = places[corner];
      const std::uint32_t to = places[(corner + 1) % 3];
      const std::uint32_t side = 3 * triangle + corner;
      const std::uint64_t edge = std::uint64_t{std::min(from, to)} << 32U | std::max(from, to);
      sides_[side] = {edge, side, from < to ? 1 : -1};
      const std::uint32_t first =
          edges.find(side, edge, [&](std::uint32_t other) { return sides_[other].edge == edge; });
      std::swap(sides_[side].next, sides_[first].next);
    }
  }

  int directionOf(std::uint32_t side) const { return sides_[side].direction * turns_[side / 3]; }

  void growSheet(std::uint32_t seed) {
    sheet_ = {seed};
    sheets_[seed] = seed;
    for (std::size_t done = 0; done < sheet_.size(); ++done) {
      for (std::uint32_t side = 3 * sheet_[done]; side < 3 * sheet_[done] + 3; ++side) {
        const std::uint32_t other = sides_[side].next;
        if (sides_[other].next != side || sheets_[other / 3] != kNobody) continue;
        sheets_[other / 3] = seed;
        turns_[other / 3] = -directionOf(side) * sides_[other].direction;
        sheet_.push_back(other / 3);
      }
    }
  }

  /// Whether the sheet runs along this side's edge as often in one direction as in the other.
  bool cancels(std::uint32_t side) const {
    constexpr int kMostSidesOnAnEdge = 8;  // a pile of copies would take quadratic time
    int sum = 0;
    std::uint32_t other = side;
    for (int count = 0; count < kMostSidesOnAnEdge; ++count) {
      if (sheets_[other / 3] == sheets_[side / 3]) sum += directionOf(other);
      other = sides_[other].next;
      if (other == side) return sum == 0;
    }
    return false;
  }

  bool isClosed() const {
    return std::ranges::all_of(sheet_, [&](std::uint32_t triangle) {
      return cancels(3 * triangle) && cancels(3 * triangle + 1) && cancels(3 * triangle + 2);
    });
  }

  double signedVolume() const {
    const DVec3 apex = mesh_.corners(sheet_.front())[0];
    double volume = 0;
    for (const std::uint32_t triangle : sheet_) {
      const auto [a, b, c] = mesh_.corners(triangle);
      volume += turns_[triangle] * glm::dot(DVec3(a) - apex, glm::cross(DVec3(b) - apex, DVec3(c) - apex)) / 6;
    }
    return volume;
  }

  std::vector<Triangle> turnedSheet() const {
    std::vector<Triangle> turned;
    turned.reserve(sheet_.size());
    for (const std::uint32_t triangle : sheet_) {
      const auto [a, b, c] = mesh_.triangles[triangle];
      turned.push_back({places_[a], places_[b], places_[c]});
      if (turns_[triangle] < 0) std::swap(turned.back()[1], turned.back()[2]);
    }
    return turned;
  }

  const Mesh& mesh_;
  std::vector<std::uint32_t> places_;
  std::vector<Side> sides_;
  std::vector<std::uint32_t> sheets_;  ///< of each triangle, named by its seed
  std::vector<int> turns_;             ///< -1 for a triangle that was turned over
  std::vector<std::uint32_t> sheet_;   ///< the triangles of the latest one
};

}  // namespace

std::vector<std::uint32_t> placesOf(std::span<const Vec3> positions) {
  FirstAlike firsts(positions.size());
  std::vector<std::uint32_t> places(positions.size());
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    std::uint64_t hash = 0;
    // Adding zero turns a negative zero into the usual one.
    for (int axis = 0; axis < 3; ++axis)
      hash = hash * 0x100000001B3ULL + std::bit_cast<std::uint32_t>(positions[i][axis] + 0.0F);
    places[i] = firsts.find(i, hash, [&](std::uint32_t other) { return positions[other] == positions[i]; });
  }
  return places;
}

std::vector<Winding> findShells(const Scene& scene, const Mesh& mesh) { return ShellFinder(scene, mesh).windings(); }

bool shellsShowOnlyFronts(const Scene& scene, const Mesh& mesh) {
  return !ShellFinder(scene, mesh).mayAnyTurnInsideOut();
}

}  // namespace sightline
