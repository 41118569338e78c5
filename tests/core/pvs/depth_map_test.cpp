#include <gtest/gtest.h>

#include <cmath>
#include <glm/mat4x4.hpp>

#include "core/pvs/projection/side_sweep.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::test {
namespace {

/// Checks the promise of single pixels with rays, which finds a fault long before it loses an object.
class PixelAudit {
 public:
  PixelAudit(const World& world, std::uint64_t seed) : world_(world), oracle_(world.scene()), random_(seed) {}

  /// Returns how many promises were checked.
  int check(const ViewCell& cell, int raysPerPlane) {
    checked_ = 0;
    broken_ = false;
    SweepJob job = SweepJob::aboutAll(world_.scene());
    job.onPlane = [&](const PlaneReport& report) {
      for (int ray = 0; ray < raysPerPlane && !broken_; ++ray) checkRay(report);
    };
    sweepCell(world_, cell, job);
    return checked_;
  }

 private:
  /// Mostly one that promises more than its neighbour, as at the border of a shadow.
  glm::ivec2 boldPixel(const DepthMap& map) {
    const PixelGrid& pixels = map.pixels();
    const glm::ivec2 last(pixels.width() - 1, pixels.height() - 1);
    glm::ivec2 at{random_.below(pixels.width()), random_.below(pixels.height())};
    glm::ivec2 step(0);
    step[static_cast<int>(random_.below(2))] = random_.chance(0.5F) ? 1 : -1;
    for (glm::ivec2 next = at + step; next == glm::clamp(next, glm::ivec2(0), last); at = next, next += step)
      if (map.nearnessOf(next.x, next.y) < map.nearnessOf(at.x, at.y) * 0.9F) break;
    return random_.chance(0.3F) ? glm::ivec2{random_.below(pixels.width()), random_.below(pixels.height())} : at;
  }

  /// Mostly just inside the faces, edges and corners of the cube from -1 to 1.
  DVec3 extremeShare() {
    const Vec3 limit = randomPointIn({Vec3(0.99F), Vec3(1)}, random_);
    return glm::clamp(randomPointIn({Vec3(-4), Vec3(4)}, random_), -limit, limit);
  }

  bool meetsScene(const DVec3& from, const DVec3& along) const {
    const DVec3 a = (DVec3(world_.scene().bounds.min) - from) / along;
    const DVec3 b = (DVec3(world_.scene().bounds.max) - from) / along;
    return std::max(largestComponent(glm::min(a, b)), 0.0) < -largestComponent(-glm::max(a, b));
  }

  void checkRay(const PlaneReport& report) {
    const ProjectionPlane& plane = report.map.plane();
    const glm::ivec2 pixel = boldPixel(report.map);
    const float nearness = report.map.nearnessOf(pixel.x, pixel.y);
    if (nearness <= 0) return;
    const DVec3 eye = extremeShare() * (plane.halfSize() - report.side.slack() / 2.0);
    const DVec2 slope = (DVec2(plane.origin() + pixel) + 0.5 + DVec2(extremeShare()) / 2.0) * plane.pixelSlope();
    const DVec3 along = (DVec3(slope, 1) * plane.distance() - eye) / (plane.distance() - eye.z);
    if (std::abs(along.x) > 1 || std::abs(along.y) > 1) return;

    const double z = std::max({1.0 / nearness, double{report.range.near}, eye.z});
    const DVec3 start = transformPoint(report.side.toScene(), eye);
    const DVec3 direction = report.side.toScene() * glm::dvec4(along, 0);
    const DVec3 end = start + direction * (z - eye.z + report.side.slack());
    if (nearness == kNearest && z <= plane.halfSize().z) return;
    if (!meetsScene(end, direction)) return;
    ++checked_;
    broken_ = !oracle_.isBlocked(start, end);
    EXPECT_FALSE(broken_) << "pixel " << pixel.x << ", " << pixel.y << " of the plane at " << plane.distance()
                          << " promises " << z;
  }

  const World& world_;
  SightOracle oracle_;
  Random random_;
  int checked_ = 0;
  bool broken_ = false;
};

float anyScale(Random& random, float least, float most) { return least * std::pow(most / least, random.unit()); }

/// A folded screen with vertices a hair apart on its straight edges.
Soup screenWithShortEdges(Random& random) {
  Soup soup;
  const Vec3 up(0, random.between(4, 20), 0);
  Vec3 foot = glm::round(randomPointIn({{-30, 0, -30}, {30, 2, 30}}, random));
  for (int fold = 0; fold < 5; ++fold) {
    Vec3 next = foot;
    next[fold % 2 * 2] += std::round(random.between(-20, 20));
    const Vec3 low = foot + up * random.between(0.2F, 0.8F);
    const Vec3 high = low + Vec3(0, anyScale(random, 1e-5F, 1e-4F), 0);
    soup = soup + Soup{foot, next, low, low, next, high, high, next, next + up, high, next + up, foot + up};
    foot = next;
  }
  if (random.chance(0.7F))
    for (Vec3& point : soup) std::swap(point.x, point.y);
  return soup;
}

/// Some screens, now and then in a random scene, and for most seeds sheared, scaled, moved far out or put on a vast
/// ground.
Scene awkwardScene(std::uint64_t seed) {
  Random random(seed);
  const Scene plain = randomScene(seed * 2);
  SceneMaker maker;
  maker.draft().materials = plain.materials;
  maker.draft().meshes = plain.meshes;
  for (const Object& object : plain.objects)
    if (seed % 8 == 0) maker.draft().instances.push_back({object.name, object.mesh, DTransform(object.transform)});
  for (int screen = 0; screen < 4; ++screen) maker.add("screen", screenWithShortEdges(random));

  DTransform map(1);
  if (random.chance(0.3F))
    for (int axis = 0; axis < 3; ++axis) map[axis] += randomPointIn({Vec3(-0.5F), Vec3(0.5F)}, random);
  if (random.chance(0.3F)) map[static_cast<int>(random.below(3))] *= anyScale(random, 1e-3F, 10);
  if (random.chance(0.3F)) map[3] = randomPointIn({Vec3(-5000), Vec3(5000)}, random);
  for (Instance& instance : maker.draft().instances) instance.transform = map * glm::dmat4(instance.transform);
  if (random.chance(0.4F)) {
    const float far = anyScale(random, 1e3F, 1e6F);
    const Vec3 up(0, random.between(-1, 1) * far, 0);
    const Vec3 middle(map[3]);
    maker.add("ground", quad(middle + Vec3(-far, 0, -far) - up, middle + Vec3(far, 0, -far) - up,
                             middle + Vec3(far, 0, far) + up, middle + Vec3(-far, 0, far) + up));
  }
  return maker.build();
}

/// From a millimetre to many metres each way.
ViewCell awkwardCell(const Scene& scene, Random& random) {
  const Box around = scene.objects[random.below(scene.objects.size() - 1)].bounds.grown(anyScale(random, 0.1F, 20));
  const Vec3 shape{anyScale(random, 0.02F, 1), anyScale(random, 0.02F, 1), anyScale(random, 0.02F, 1)};
  const Vec3 center = randomPointIn(around, random);
  const float size = anyScale(random, 0.01F, 10);
  return {center, shape * size, random.chance(0.3F) ? 0 : random.between(0, 6)};
}

TEST(DepthMap, EveryPixelKeepsItsPromise) {
  int checked = 0;
  for (std::uint64_t seed = 0; seed < seedCount(40); ++seed) {
    const World world(awkwardScene(seed));
    PixelAudit audit(world, seed);
    Random random(seed);
    for (int round = 0; round < 4; ++round) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", cell " << round);
      checked += audit.check(awkwardCell(world.scene(), random), 200);
    }
  }
  EXPECT_GT(checked, 50'000) << "too little was blocked for the rays to prove anything";
}

TEST(DepthMap, AVastSlopeKeepsItsPromisesToACellSmallerThanItsRounding) {
  const World world(SceneMaker()
                        .add("slope", quad({-1e5, -5e4, -1e5}, {1e5, -5e4, -1e5}, {1e5, 5e4, 1e5}, {-1e5, 5e4, 1e5}))
                        .build());
  PixelAudit audit(world, 1);
  Random random(1);
  int checked = 0;
  for (int round = 0; round < 10; ++round) {
    SCOPED_TRACE(testing::Message() << "cell " << round);
    checked += audit.check({{0, random.between(1, 3), 0}, Vec3(random.between(0.05F, 0.4F)), random.unit()}, 200);
  }
  EXPECT_GT(checked, 1000);
}

}  // namespace
}  // namespace sightline::test
