#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace sightline::exact {

/// A convex polytope in any dimension, as its vertices and edges alone. Coordinates are homogeneous, so there is one
/// more of them than dimensions, and a hyperplane has as many.
template <std::size_t Dimension>
struct Polytope {
  using Point = std::array<double, Dimension + 1>;
  /// A vertex's combinatorial description: a bit for each facet that it lies in.
  using Facets = std::uint64_t;

  struct Vertex {
    Point point;
    Facets facets = 0;
  };
  using Edge = std::array<std::uint32_t, 2>;

  std::vector<Vertex> vertices;
  std::vector<Edge> edges;

  static double valueAt(const Point& hyperplane, const Point& point) {
    double sum = 0;
    for (std::size_t i = 0; i <= Dimension; ++i) sum += hyperplane[i] * point[i];
    return sum;
  }

  static Point mix(const Point& a, const Point& b, double share) {
    Point point;
    for (std::size_t i = 0; i <= Dimension; ++i) point[i] = a[i] * (1 - share) + b[i] * share;
    return point;
  }

  /// Whether it has vertices on both sides. Values within the tolerance are on the hyperplane.
  bool isCutBy(const Point& hyperplane, double tolerance) const {
    bool below = false;
    bool above = false;
    return std::ranges::any_of(vertices, [&](const Vertex& vertex) {
      const double value = valueAt(hyperplane, vertex.point);
      below |= value < -tolerance;
      above |= value > tolerance;
      return below && above;
    });
  }

  /// The negative and the positive part, for a hyperplane that cuts it. Nothing when there is no bit for another facet.
  std::optional<std::array<Polytope, 2>> split(const Point& hyperplane, double tolerance) const;
};

/// One split: classes the vertices, cuts the edges, and links the vertices of the new facet.
template <std::size_t Dimension>
class PolytopeSplit {
 public:
  using Whole = Polytope<Dimension>;

  PolytopeSplit(const Whole& whole, typename Whole::Facets newFacet) : whole_(whole), newFacet_(newFacet) {}

  std::array<Whole, 2> run(const typename Whole::Point& hyperplane, double tolerance) {
    for (Whole& part : parts_) {
      part.vertices.reserve(whole_.vertices.size() * 2);
      part.edges.reserve(whole_.edges.size() * 2);
    }
    classVertices(hyperplane, tolerance);
    cutEdges();
    linkNewFacet();
    return std::move(parts_);
  }

 private:
  using Facets = typename Whole::Facets;
  /// Where a vertex is in the negative and in the positive part.
  using Places = std::array<std::uint32_t, 2>;

  struct Classed {
    double value;  ///< zero on the hyperplane
    Places places;
  };
  struct Shared {
    Facets older;
    Places places;
  };

  std::uint32_t addTo(std::size_t side, const typename Whole::Vertex& vertex) {
    parts_[side].vertices.push_back(vertex);
    return static_cast<std::uint32_t>(parts_[side].vertices.size() - 1);
  }

  Places addToBoth(const typename Whole::Point& point, Facets older) {
    shared_.push_back({older, {addTo(0, {point, older | newFacet_}), addTo(1, {point, older | newFacet_})}});
    return shared_.back().places;
  }

  void classVertices(const typename Whole::Point& hyperplane, double tolerance) {
    classed_.reserve(whole_.vertices.size());
    for (const auto& vertex : whole_.vertices) {
      const double value = Whole::valueAt(hyperplane, vertex.point);
      if (value >= -tolerance && value <= tolerance) {
        classed_.push_back({0, addToBoth(vertex.point, vertex.facets)});
      } else {
        const std::uint32_t place = addTo(value > 0 ? 1 : 0, vertex);
        classed_.push_back({value, {place, place}});
      }
    }
  }

  /// An edge that lies in the hyperplane is left to `linkNewFacet`, which finds it again.
  void cutEdges() {
    for (auto [low, high] : whole_.edges) {
      if (classed_[low].value > classed_[high].value) std::swap(low, high);
      const Classed& below = classed_[low];
      const Classed& above = classed_[high];
      if (below.value < 0 && above.value > 0) {
        const auto& from = whole_.vertices[low];
        const auto& to = whole_.vertices[high];
        const double share = below.value / (below.value - above.value);
        const Places cut = addToBoth(Whole::mix(from.point, to.point, share), from.facets & to.facets);
        parts_[0].edges.push_back({below.places[0], cut[0]});
        parts_[1].edges.push_back({cut[1], above.places[1]});
      } else if (below.value < 0 || above.value > 0) {
        const std::size_t side = below.value < 0 ? 0 : 1;
        parts_[side].edges.push_back({below.places[side], above.places[side]});
      }
    }
  }

  void linkNewFacet() {
    for (std::size_t second = 1; second < shared_.size(); ++second)
      for (std::size_t first = 0; first < second; ++first) {
        if (!areNeighbours(shared_[first].older, shared_[second].older)) continue;
        for (const std::size_t side : {0U, 1U})
          parts_[side].edges.push_back({shared_[first].places[side], shared_[second].places[side]});
      }
  }

  static bool hasAtLeast(std::size_t count, Facets facets) {
    for (std::size_t dropped = 1; dropped < count; ++dropped) facets &= facets - 1;
    return count == 0 || facets != 0;
  }

  /// Where more facets meet than must, sharing enough of them may mean no more than sharing a face. The face then has a
  /// third vertex, which says what the rank of their hyperplanes would, without arithmetic.
  bool areNeighbours(Facets a, Facets b) const {
    const Facets common = a & b;
    if (!hasAtLeast(Dimension - 2, common)) return false;
    if (!hasAtLeast(Dimension, a) || !hasAtLeast(Dimension, b)) return true;
    return std::ranges::none_of(shared_, [&](const Shared& third) {
      return (third.older & common) == common && third.older != a && third.older != b;
    });
  }

  const Whole& whole_;
  Facets newFacet_;
  std::vector<Classed> classed_;
  std::vector<Shared> shared_;
  std::array<Whole, 2> parts_;
};

template <std::size_t Dimension>
auto Polytope<Dimension>::split(const Point& hyperplane, double tolerance) const
    -> std::optional<std::array<Polytope, 2>> {
  Facets used = 0;
  for (const Vertex& vertex : vertices) used |= vertex.facets;
  if (~used == 0) return std::nullopt;
  return PolytopeSplit<Dimension>(*this, Facets{1} << std::countr_one(used)).run(hyperplane, tolerance);
}

}  // namespace sightline::exact
