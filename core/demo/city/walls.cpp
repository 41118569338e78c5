#include "core/demo/city/walls.h"

#include "core/demo/city/street_plan.h"

namespace sightline::demo {
namespace {

std::array<Vec3, 4> cornersOf(const Wall& wall) {
  return {lifted(wall.base.from, wall.height.low), lifted(wall.base.to, wall.height.low),
          lifted(wall.base.to, wall.height.high), lifted(wall.base.from, wall.height.high)};
}

std::vector<float> endsOf(const std::vector<Interval>& intervals) {
  std::vector<float> ends;
  for (const Interval& interval : intervals) ends.insert(ends.end(), {interval.low, interval.high});
  return ends;
}

/// Fills the wall between its rim and a convex hole. `chains[i]` is the part of the hole that runs alongside the rim
/// from corner i to the next; it must be in view from the first of those corners.
void addSurround(MeshMaker& maker, const Wall& wall, std::array<std::vector<Vec3>, 4> chains) {
  const std::array<Vec3, 4> corners = cornersOf(wall);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    std::vector<Vec3>& polygon = chains.at(i);
    polygon.insert(polygon.begin(), corners.at(i));
    polygon.push_back(corners.at((i + 1) % corners.size()));
    maker.addPolygon(polygon, {wall.color});
  }
}

void addOpening(MeshMaker& maker, const Frame& frame, const Openings& openings, std::size_t column, std::size_t row) {
  const auto pane = rectangleOn(frame, openings.columns[column], openings.rows[row], -openings.recess);
  addPane(maker, pane, openings.paneFor(column));
  if (openings.recess > 0)
    maker.addBand(rectangleOn(frame, openings.columns[column], openings.rows[row], 0), pane, {openings.reveal});
}

constexpr float kArchRadius = 1.5F;
constexpr float kArchSpring = 2.1F;
constexpr float kArchFloor = kKerbHeight + 0.02F;
constexpr int kArchFacets = 8;

/// Goes round as the wall's corners do, from the two ends of the threshold.
std::vector<Vec3> archIn(const Wall& wall, float radius = kArchRadius, float out = 0) {
  const Frame frame = Frame::on(wall.base);
  const float middle = wall.base.length() / 2;
  std::vector<Vec3> arch{frame.at(middle - radius, kArchFloor, out), frame.at(middle + radius, kArchFloor, out)};
  for (int i = 0; i <= kArchFacets; ++i) {
    const Vec2 spoke = headingOf(kPi * ratio(i, kArchFacets)) * radius;
    arch.push_back(frame.at(middle + spoke.x, kArchSpring + spoke.y, out));
  }
  return arch;
}

void addArchedWall(MeshMaker& maker, const Wall& wall) {
  const std::vector<Vec3> arch = archIn(wall);
  const auto crown = arch.begin() + 2 + kArchFacets / 2;
  // Each upper corner of the wall sees one half of the arch.
  const auto [lowStart, lowEnd, highEnd, highStart] = cornersOf(wall);
  std::vector<Vec3> rising{highEnd, lowEnd};
  rising.insert(rising.end(), arch.begin() + 1, crown + 1);
  rising.push_back(highStart);
  std::vector<Vec3> falling{highStart};
  falling.insert(falling.end(), crown, arch.end());
  falling.insert(falling.end(), {arch[0], lowStart});
  maker.addPolygon({lowStart, lowEnd, arch[1], arch[0]}, {wall.color});
  maker.addPolygon(rising, {wall.color});
  maker.addPolygon(falling, {wall.color});
}

/// The dressed stones round an arch.
void addArchStones(MeshMaker& maker, const Wall& wall, const Color& lining) {
  const std::vector<Vec3> arch = archIn(wall);
  const std::vector<Vec3> rim = archIn(wall, kArchRadius + 0.3F, 0.06F);
  for (std::size_t i = 1; i < arch.size(); ++i) {
    const std::size_t next = (i + 1) % arch.size();
    maker.addPolygon({arch[i], rim[i], rim[next], arch[next]}, {lining * (i % 2 == 0 ? 0.75F : 1)});
  }
}

}  // namespace

std::vector<Interval> evenColumns(const Segment& base, float spacing, float width) {
  const int count = static_cast<int>((base.length() - 0.4F) / spacing);
  std::vector<Interval> columns;
  for (int i = 0; i < count; ++i) {
    const float middle = 0.2F + (base.length() - 0.4F) * ratio(2 * i + 1, 2 * count);
    columns.push_back({middle - width / 2, middle + width / 2});
  }
  return columns;
}

std::array<Vec3, 4> rectangleOn(const Frame& frame, const Interval& across, const Interval& height, float out) {
  return {frame.at(across.low, height.low, out), frame.at(across.high, height.low, out),
          frame.at(across.high, height.high, out), frame.at(across.low, height.high, out)};
}

void addWall(MeshMaker& maker, const Wall& wall, const Openings& openings) {
  if (openings.columns.empty() || openings.rows.empty()) {
    maker.addPolygon(cornersOf(wall), {wall.color});
    return;
  }
  const Frame frame = Frame::on(wall.base);
  const std::vector<float> xs = endsOf(openings.columns);
  const std::vector<float> ys = endsOf(openings.rows);
  std::array<std::vector<Vec3>, 4> chains;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    chains[0].push_back(frame.at(xs[i], ys.front()));
    chains[2].push_back(frame.at(xs[xs.size() - 1 - i], ys.back()));
  }
  for (std::size_t i = 0; i < ys.size(); ++i) {
    chains[1].push_back(frame.at(xs.back(), ys[i]));
    chains[3].push_back(frame.at(xs.front(), ys[ys.size() - 1 - i]));
  }
  addSurround(maker, wall, std::move(chains));
  for (std::size_t y = 0; y + 1 < ys.size(); ++y)
    for (std::size_t x = 0; x + 1 < xs.size(); ++x)
      if (x % 2 == 0 && y % 2 == 0)
        addOpening(maker, frame, openings, x / 2, y / 2);
      else
        maker.addPolygon(rectangleOn(frame, {xs[x], xs[x + 1]}, {ys[y], ys[y + 1]}, 0), {wall.color});
}

void addArchway(MeshMaker& maker, const Wall& front, const Wall& back, const Color& lining) {
  for (const Wall& wall : {front, back}) {
    addArchedWall(maker, wall);
    addArchStones(maker, wall, lining);
  }
  const std::vector<Vec3> entrance = archIn(front);
  const std::vector<Vec3> exit = archIn(back);
  const std::size_t count = entrance.size();
  const auto opposite = [&](std::size_t i) {
    return exit[(count + 1 - i) % count];
  };  // the back wall runs the other way
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    maker.addPolygon({entrance[i], entrance[next], opposite(next), opposite(i)},
                     i == 0 ? stones(rgb(0x8C857B), 0.3F) : Paint{glm::mix(front.color, lining, 0.6F)});
  }
}

void addLedge(MeshMaker& maker, const Frame& frame, const Interval& across, float top, float size, const Color& color) {
  const auto profileAt = [&](float x) {
    return std::array{frame.at(x, top), frame.at(x, top, size), frame.at(x, top - 1.3F * size)};
  };
  const auto start = profileAt(across.low);
  const auto end = profileAt(across.high);
  maker.addPolygon(start, {color});
  maker.addPolygon({start[0], start[1], end[1], end[0]}, {color});
  maker.addPolygon({start[1], start[2], end[2], end[1]}, {color});
  maker.addPolygon(end, {color});
}

}  // namespace sightline::demo
