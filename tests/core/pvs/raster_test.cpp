#include "core/pvs/projection/raster.h"

#include <map>

#include "core/support/random.h"
#include "tests/support/instruction_sets.h"

namespace sightline::test {
namespace {

/// Gives each of the vectorised loops random input, and notes all that comes out, under the loop's name.
class RasterTrial {
 public:
  using Results = std::map<std::string, std::vector<double>>;

  explicit RasterTrial(std::uint64_t seed) : random_(seed), width_(1 + upTo(70)), height_(1 + upTo(20)) {}

  Results run() {
    tryRamps();
    tryLayers();
    tryShrinking();
    tryBits();
    return results_;
  }

 private:
  int upTo(int most) { return static_cast<int>(random_.below(most + 1)); }
  float signedUnit() { return random_.between(-1, 1); }

  template <class Make>
  auto gridOf(const Make& make) {
    Grid<decltype(make())> grid;
    grid.reshape(width_, height_);
    for (int y = 0; y < height_; ++y) std::generate_n(grid.row(y), width_, make);
    return grid;
  }
  PixelGrid noise() {
    return gridOf([&] { return random_.unit(); });
  }

  PixelRect someRect() {
    const int x = upTo(width_ - 1);
    const int y = upTo(height_ - 1);
    return {x, y, x + 1 + upTo(width_ - x - 1), y + 1 + upTo(height_ - y - 1)};
  }

  PixelRegion regionIn(const PixelRect& rect) {
    PixelRegion region(rect);
    for (int sides = upTo(3); sides > 0; --sides) {
      const Linear side{signedUnit(), random_.chance(0.2F) ? 0 : signedUnit(), 0};
      region.keepWhere(side + (upTo(4) - side.at((rect.x0 + rect.x1) / 2.0, (rect.y0 + rect.y1) / 2.0)));
    }
    return region;
  }

  NearnessRamp someRamp() {
    return {
        random_.unit(), signedUnit() / 50, signedUnit() / 50, signedUnit(), random_.unit(), random_.unit(), 0, 0.9F};
  }

  template <class Value>
  void note(const std::string& loop, const Grid<Value>& grid) {
    std::vector<double>& values = results_[loop];
    for (int y = 0; y < grid.height(); ++y) values.insert(values.end(), grid.row(y), grid.row(y) + grid.width());
  }

  void tryRamps() {
    PixelGrid grid = noise();
    const PixelRegion region = regionIn(someRect());
    const PixelRect open = raster::openBounds(grid, region.rect(), random_.unit() / 10);
    for (const int bound : {open.x0, open.y0, open.x1, open.y1}) results_["openBounds"].push_back(bound);
    results_["anyOpen"].push_back(raster::anyOpen(grid, region, someRamp()) ? 1 : 0);
    raster::raise(grid, region, someRamp());
    note("raise", grid);
    raster::lower(grid, region, someRamp());
    note("lower", grid);
  }

  void tryLayers() {
    const PixelRect rect = someRect();
    PixelGrid steps = gridOf([] { return 0.0F; });
    for (const float change : {1.0F, 1.0F, -1.0F})
      raster::addStep(steps, rect, {random_.between(-5, 20), signedUnit()}, change);
    note("addStep", steps);
    raster::subtractLayer(steps, regionIn(rect));
    note("subtractLayer", steps);

    PixelGrid grid = noise();
    PixelGrid nearness = gridOf([] { return kNearest; });
    raster::lower(nearness, regionIn(rect), someRamp());
    raster::resolve(grid, steps, nearness, rect, upTo(1) == 0 ? raster::FillRule::Odd : raster::FillRule::Positive);
    for (const PixelGrid* changed : {&grid, &steps, &nearness}) note("resolve", *changed);
  }

  void tryShrinking() {
    PixelGrid grid = noise();
    PixelGrid half;
    half.reshape((width_ + 1) / 2, (height_ + 1) / 2);
    raster::halve(grid, half);
    note("halve", half);
    raster::leastOfShifts(noise().row(0) + upTo(3), grid.stride(), height_, grid.row(0), width_);
    note("leastOfShifts", grid);
  }

  void tryBits() {
    PixelGrid grid = noise();
    BitGrid bits = gridOf([&] { return random_.below(1U << 31U); });
    raster::clearBlocked(bits, noise(), random_.unit());
    note("clearBlocked", bits);
    raster::blockCleared(grid, bits, random_.unit());
    note("blockCleared", grid);

    std::vector<std::uint32_t> masks(height_);
    std::ranges::generate(masks, [&] { return 3U << random_.below(31); });
    BitGrid united = bits;
    raster::unionOfShifts(bits.row(0) + upTo(3), bits.stride(), masks, united.row(0), width_);
    note("unionOfShifts", united);
  }

  Random random_;
  int width_;
  int height_;
  Results results_;
};

TEST(Raster, EveryInstructionSetGivesTheSamePixels) {
  for (std::uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    expectSameOnEveryInstructionSet([&] { return RasterTrial(seed).run(); });
  }
}

}  // namespace
}  // namespace sightline::test
