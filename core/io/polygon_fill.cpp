#include "core/io/polygon_fill.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace sightline {
namespace {

/// Points are rounded to a grid on which `side` is exact. They are swept in the order of their comparison.
struct GridPoint {
  std::int64_t x = 0;
  std::int64_t y = 0;
  auto operator<=>(const GridPoint&) const = default;
};
constexpr int kGridBits = 30;

/// Positive where `p` lies left of the line from `a` to `b`. For an edge in sweep order, that is above it.
std::int64_t side(const GridPoint& a, const GridPoint& b, const GridPoint& p) {
  return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

/// How often the rim and the holes wind around a place, or by how much an edge changes that.
struct Winding {
  int rim = 0;
  int holes = 0;
  Winding operator+(const Winding& other) const { return {rim + other.rim, holes + other.holes}; }
  bool isInside() const { return rim % 2 != 0 && holes == 0; }
};

struct Corner {
  GridPoint at;
  std::uint32_t index = 0;
};

struct RingEdge {
  Corner from, to;  ///< in sweep order
  Winding step;     ///< from below the edge to above it
};

void addEdge(std::vector<RingEdge>& edges, const Corner& a, const Corner& b, const Winding& step) {
  if (a.at < b.at) edges.push_back({a, b, step});
  if (b.at < a.at) edges.push_back({b, a, {-step.rim, -step.holes}});
}

/// Edges that only touch or overlap do not cross.
bool cross(const RingEdge& e, const RingEdge& f) {
  const auto straddles = [](const RingEdge& edge, const RingEdge& line) {
    const std::int64_t from = side(line.from.at, line.to.at, edge.from.at);
    const std::int64_t to = side(line.from.at, line.to.at, edge.to.at);
    return (from < 0 && to > 0) || (from > 0 && to < 0);
  };
  return straddles(e, f) && straddles(f, e);
}

/// Between two neighbouring edges, the triangles made so far end in a convex front. Each of the two edges holds its
/// half of that front, and a new corner joins both halves as in Andrew's convex hull scan: each step back is a
/// triangle.
class Sweep {
 public:
  /// Nothing if two edges cross.
  std::optional<std::vector<Triangle>> run(const std::vector<RingEdge>& edges) {
    for (const RingEdge& edge : edges) schedule(edge);
    while (!stops_.empty()) {
      auto stop = stops_.extract(stops_.begin());
      if (!visit(stop.mapped())) return std::nullopt;
    }
    return std::move(triangles_);
  }

 private:
  struct Stop {
    Corner corner;
    std::vector<RingEdge> starting;
  };
  struct Active : RingEdge {
    Winding above;
    mutable std::vector<Corner> frontAbove, frontBelow;
  };
  struct Lower {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard's name
    bool operator()(const RingEdge& e, const GridPoint& p) const { return side(e.from.at, e.to.at, p) > 0; }
    bool operator()(const GridPoint& p, const RingEdge& e) const { return side(e.from.at, e.to.at, p) < 0; }
    bool operator()(const RingEdge& e, const RingEdge& f) const {
      if (e.from.at == f.from.at) return (*this)(e, f.to.at);
      return e.from.at < f.from.at ? (*this)(e, f.from.at) : (*this)(e.from.at, f);
    }
  };

  void schedule(const RingEdge& edge) {
    stops_.try_emplace(edge.to.at, Stop{edge.to});
    stops_.try_emplace(edge.from.at, Stop{edge.from}).first->second.starting.push_back(edge);
  }

  bool visit(Stop& stop) {
    const Corner& corner = stop.corner;
    const auto [first, over] = active_.equal_range(corner.at);
    const auto under = first == active_.begin() ? active_.end() : std::prev(first);
    for (auto edge = under == active_.end() ? first : under; edge != over; ++edge) {
      if (edge != under && edge->to.at != corner.at) stop.starting.push_back({corner, edge->to, edge->step});
      if (!edge->above.isInside()) continue;
      extend(edge->frontAbove, corner, -1);
      extend(std::next(edge)->frontBelow, corner, 1);
    }
    active_.erase(first, over);

    Winding winding = under == active_.end() ? Winding() : under->above;
    for (const RingEdge& edge : withoutOverlaps(std::move(stop.starting))) {
      winding = winding + edge.step;
      active_.insert(over, Active{edge, winding, {corner}, {corner}});
    }
    if (under != active_.end() && std::next(under) != active_.end() && cross(*under, *std::next(under))) return false;
    return over == active_.end() || over == active_.begin() || !cross(*std::prev(over), *over);
  }

  void extend(std::vector<Corner>& front, const Corner& corner, int openSide) {
    for (; front.size() > 1; front.pop_back()) {
      const Corner& before = front[front.size() - 2];
      if (side(before.at, front.back().at, corner.at) * openSide <= 0) break;
      triangles_.push_back({before.index, front.back().index, corner.index});
    }
    front.push_back(corner);
  }

  /// Sorts edges from one corner upwards. Those that run together become one, and their remainders start later.
  std::vector<RingEdge> withoutOverlaps(std::vector<RingEdge> edges) {
    const auto bend = [](const RingEdge& e, const RingEdge& f) { return side(e.from.at, e.to.at, f.to.at); };
    std::ranges::sort(edges, [&](const RingEdge& e, const RingEdge& f) {
      return bend(e, f) != 0 ? bend(e, f) > 0 : e.to.at < f.to.at;
    });
    for (std::size_t i = edges.size(); i-- > 1;) {
      if (bend(edges[i - 1], edges[i]) != 0) continue;
      if (edges[i - 1].to.at != edges[i].to.at) schedule({edges[i - 1].to, edges[i].to, edges[i].step});
      edges[i - 1].step = edges[i - 1].step + edges[i].step;
    }
    const auto repeats =
        std::ranges::unique(edges, [&](const RingEdge& e, const RingEdge& f) { return bend(e, f) == 0; });
    edges.erase(repeats.begin(), repeats.end());
    return edges;
  }

  std::map<GridPoint, Stop> stops_;
  std::set<Active, Lower> active_;
  std::vector<Triangle> triangles_;
};

std::vector<Corner> onGrid(std::span<const DVec2> points) {
  double reach = 0;
  for (const DVec2& p : points) reach = std::max({reach, std::abs(p.x - points[0].x), std::abs(p.y - points[0].y)});
  int bits = 0;
  std::frexp(reach, &bits);
  const auto rounded = [&](double offset) { return std::llround(std::ldexp(offset, kGridBits - 1 - bits)); };
  std::vector<Corner> corners(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i)
    corners[i] = {{rounded(points[i].x - points[0].x), rounded(points[i].y - points[0].y)}, i};
  return corners;
}

/// All holes are made to wind one way, so that where two overlap they do not cancel.
std::vector<RingEdge> edgesOf(std::span<const Corner> corners, std::span<const std::size_t> ringSizes) {
  std::vector<RingEdge> edges;
  for (std::size_t r = 0; r < ringSizes.size(); ++r) {
    const std::span<const Corner> ring = corners.first(ringSizes[r]);
    corners = corners.subspan(ring.size());
    double area = 0;
    for (std::size_t i = 2; i < ring.size(); ++i)
      area += static_cast<double>(side(ring[0].at, ring[i - 1].at, ring[i].at));
    const int sense = area < 0 ? -1 : 1;
    const Winding step = r == 0 ? Winding{.rim = sense} : Winding{.holes = sense};
    for (std::size_t i = 0; i < ring.size(); ++i) addEdge(edges, ring[i], ring[(i + 1) % ring.size()], step);
  }
  return edges;
}

/// How far along `e` it is crossed by `f`.
double shareAt(const RingEdge& e, const RingEdge& f) {
  const auto height = [&](const Corner& end) { return static_cast<double>(side(f.from.at, f.to.at, end.at)); };
  return height(e.from) / (height(e.from) - height(e.to));
}

GridPoint pointAlong(const RingEdge& edge, double share) {
  const auto mix = [&](std::int64_t a, std::int64_t b) { return a + std::llround(share * static_cast<double>(b - a)); };
  return {mix(edge.from.at.x, edge.to.at.x), mix(edge.from.at.y, edge.to.at.y)};
}

/// Cuts the edges where they cross. Returns false if there are too many crossings, or too many pairs to try.
bool cutAtCrossings(std::vector<RingEdge>& edges, std::size_t pointCount, std::vector<Filling::Crossing>& crossings) {
  const std::size_t mostCrossings = 1000 + 2 * pointCount;
  std::size_t triesLeft = 2000 * pointCount;
  std::ranges::stable_sort(edges, {}, [](const RingEdge& edge) { return edge.from.at; });
  std::vector<std::multimap<double, Corner>> cuts(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i)
    for (std::size_t j = i + 1; j < edges.size() && edges[j].from.at < edges[i].to.at; ++j) {
      if (--triesLeft == 0 || crossings.size() > mostCrossings) return false;
      if (!cross(edges[i], edges[j])) continue;
      const double share = shareAt(edges[i], edges[j]);
      const Corner corner{pointAlong(edges[i], share), static_cast<std::uint32_t>(pointCount + crossings.size())};
      crossings.push_back({edges[i].from.index, edges[i].to.index, share});
      cuts[i].emplace(share, corner);
      cuts[j].emplace(shareAt(edges[j], edges[i]), corner);
    }
  std::vector<RingEdge> pieces;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    Corner from = edges[i].from;
    for (const auto& [share, corner] : cuts[i]) addEdge(pieces, std::exchange(from, corner), corner, edges[i].step);
    addEdge(pieces, from, edges[i].to, edges[i].step);
  }
  edges = std::move(pieces);
  return true;
}

}  // namespace

std::optional<Filling> fillPolygon(std::span<const DVec2> points, std::span<const std::size_t> ringSizes) {
  constexpr int kMostRounds = 8;  // a crossing is rounded to the grid, which now and then makes another
  std::vector<RingEdge> edges = edgesOf(onGrid(points), ringSizes);
  std::vector<Filling::Crossing> crossings;
  for (int round = 0; round < kMostRounds; ++round) {
    if (auto triangles = Sweep().run(edges)) return Filling{std::move(crossings), std::move(*triangles)};
    if (!cutAtCrossings(edges, points.size(), crossings)) break;
  }
  return std::nullopt;
}

}  // namespace sightline
