/// Times the first polytope, and repeats the experiment of Haumont et al. in which random triangles fill a shaft.
/// It prints a Markdown table. The one argument is the number of experiments.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "core/exact/exact_query.h"
#include "core/exact/query/line_space.h"
#include "core/scene/scene_builder.h"
#include "core/support/random.h"
#include "core/support/stopwatch.h"

namespace sightline {
namespace {

using Corners = std::array<DVec3, 3>;

constexpr double kShaftLength = 6;
/// The paper gives no sizes. These shut the shaft after about as many triangles as there.
constexpr float kLeastRadius = 0.1F;
constexpr float kMostRadius = 0.8F;
constexpr std::array<std::size_t, 11> kCounts{10, 50, 100, 150, 200, 250, 300, 400, 500, 750, 1000};

Corners equilateral(const DVec3& center, double radius, const DVec3& normal, double spin) {
  const DVec3 u = glm::normalize(glm::cross(normal, DVec3(1, 0.3, 0)));
  Corners corners;
  for (int at = 0; at < 3; ++at) {
    const double angle = spin + at * 2 * std::numbers::pi / 3;
    corners[at] = center + radius * (u * std::cos(angle) + glm::cross(normal, u) * std::sin(angle));
  }
  return corners;
}

Scene sceneOfRandomTriangles(std::uint64_t seed, std::size_t count) {
  Random random(seed);
  Mesh mesh{.parts = {{.triangleCount = static_cast<std::uint32_t>(count)}}};
  for (std::uint32_t first = 0; first < 3 * count; first += 3) {
    const DVec3 center{random.between(-1.2F, 1.2F), random.between(-1.2F, 1.2F), random.between(1, kShaftLength - 1)};
    const DVec3 normal{random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)};
    const double radius = random.between(kLeastRadius, kMostRadius);
    for (const DVec3& corner : equilateral(center, radius, glm::normalize(normal), random.between(0, 7)))
      mesh.positions.emplace_back(corner);
    mesh.triangles.push_back({first, first + 1, first + 2});
  }
  return buildScene({.materials = {{}}, .meshes = {std::move(mesh)}, .instances = {{.name = "triangles"}}});
}

struct Totals {
  double hidden = 0, undecided = 0, lines = 0, splits = 0, patches = 0, milliseconds = 0;
};

Sight askThroughShaft(std::uint64_t seed, std::size_t count, Totals& totals) {
  const Scene scene = sceneOfRandomTriangles(seed, count);
  const Stopwatch stopwatch;
  const ExactAnswer answer = ExactQuery(scene).between(equilateral({0, 0, 0}, 1, {0, 0, 1}, 0),
                                                       equilateral({0, 0, kShaftLength}, 1, {0, 0, 1}, 0), UINT32_MAX);
  totals.milliseconds += stopwatch.milliseconds();
  totals.hidden += answer.sight == Sight::Hidden ? 1 : 0;
  totals.undecided += answer.sight == Sight::Undecided ? 1 : 0;
  totals.lines += answer.cost.lines;
  totals.splits += answer.cost.splits;
  totals.patches += answer.cost.patches;
  return answer.sight;
}

std::size_t trianglesThatShut(std::uint64_t seed) {
  Totals ignored;
  std::size_t open = 0;
  std::size_t shut = 2 * kCounts.back();
  while (shut - open > 1) {
    const std::size_t middle = (open + shut) / 2;
    (askThroughShaft(seed, middle, ignored) == Sight::Hidden ? shut : open) = middle;
  }
  return shut;
}

void runRandomTriangles(int experiments) {
  fmt::print("| triangles | hidden | undecided | lines | splits | occluders used | ms |\n|{}\n",
             " --- | --- | --- | --- | --- | --- | --- |");
  for (const std::size_t count : kCounts) {
    Totals sum;
    for (int seed = 0; seed < experiments; ++seed) askThroughShaft(seed, count, sum);
    fmt::print("| {} | {:.0f}% | {:.0f}% | {:.0f} | {:.0f} | {:.0f} | {:.2f} |\n", count,
               100 * sum.hidden / experiments, 100 * sum.undecided / experiments, sum.lines / experiments,
               sum.splits / experiments, sum.patches / experiments, sum.milliseconds / experiments);
  }
  double shutAt = 0;
  for (int seed = 0; seed < experiments; ++seed) shutAt += static_cast<double>(trianglesThatShut(seed));
  fmt::print("\nThe shaft is shut by {:.0f} triangles on average.\n", shutAt / experiments);
}

void timeFirstPolytope() {
  constexpr int kRepeats = 500'000;
  const exact::Portal from{exact::ConvexPolygon(std::array<DVec3, 4>{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}}),
                           {{0, 0, 1}, 0}};
  const exact::Portal to{exact::ConvexPolygon(std::array<DVec3, 4>{{{5, 0, 8}, {5, 0, 9}, {5, 2, 9}, {5, 2, 8}}}),
                         {{-1, 0, 0}, -5}};
  std::size_t vertices = 0;
  const Stopwatch stopwatch;
  for (int repeat = 0; repeat < kRepeats; ++repeat) vertices += exact::stabbingPolytope(from, to).vertices.size();
  fmt::print("The polytope of two quadrilaterals has {} vertices, and takes {:.2f} µs.\n\n", vertices / kRepeats,
             1000 * stopwatch.milliseconds() / kRepeats);
}

}  // namespace
}  // namespace sightline

int main(int count, char** arguments) {
  sightline::timeFirstPolytope();
  sightline::runRandomTriangles(count > 1 ? std::max(static_cast<int>(std::strtol(arguments[1], nullptr, 10)), 1)
                                          : 100);
}
