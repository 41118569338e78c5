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

  explicit RasterTrial(std::uint64_t seed) : random_(seed), width_(1 + upTo(70)), height_(1 + upTo(20)) {
    mask_.reset(width_, height_);
    for (int i = 0; i < 3; ++i) mask_.add(someRect());
  }

  Results run() {
    tryRamps();
    tryLayers();
    tryClosing();
    tryBits();
    return results_;
  }

 private:
  int upTo(int most) { return static_cast<int>(random_.below(most + 1)); }
  float signedUnit() { return random_.between(-1, 1); }

  template <class Make>
  PixelGrid gridOf(const Make& make) {
    PixelGrid grid;
    grid.reshape(width_, height_, mask_.spans());
    for (int y = 0; y < height_; ++y)
      for (int x = 0; x < width_; ++x)
        if (grid.stores(x, y)) *grid.at(x, y) = make();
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

  void note(const std::string& loop, const PixelGrid& grid) {
    for (int y = 0; y < height_; ++y)
      for (int x = 0; x < width_; ++x) results_[loop].push_back(grid.stores(x, y) ? *grid.at(x, y) : -1);
  }
  void note(const std::string& loop, const BitGrid& grid) {
    std::vector<double>& values = results_[loop];
    for (int y = 0; y < grid.height(); ++y) values.insert(values.end(), grid.row(y), grid.row(y) + grid.width());
  }

  void tryRamps() {
    PixelGrid grid = noise();
    const PixelRegion region = regionIn(someRect());
    results_["anyOpen"].push_back(raster::anyOpen(grid, region.rect(), random_.unit() / 50) ? 1 : 0);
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

  void tryClosing() {
    PixelGrid grid = noise();
    std::vector<BandBits> open(height_);
    raster::findOpen(grid, 0, random_.unit(), open.data());
    results_["findOpen"].assign(open.begin(), open.end());
    raster::openOnly(grid, mask_);
    note("openOnly", grid);
    raster::raise(grid, regionIn(someRect()), NearnessRamp::constant(1));
    raster::narrowToOpen(grid, 0.5F);
    note("narrowToOpen", grid);
  }

  void tryBits() {
    PixelGrid grid = noise();
    BitGrid bits;
    bits.reshape(width_, height_);
    for (int y = 0; y < height_; ++y) std::generate_n(bits.row(y), width_, [&] { return random_.below(1U << 31U); });
    raster::clearBlocked(bits, noise(), random_.unit());
    note("clearBlocked", bits);
    raster::blockCleared(grid, bits);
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
  PixelMask mask_;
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
