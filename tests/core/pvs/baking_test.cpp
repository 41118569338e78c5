#include <gmock/gmock.h>

#include <atomic>
#include <future>
#include <thread>

#include "core/pvs/baking/estimate.h"
#include "core/support/parallel.h"
#include "tests/core/pvs/nearness_oracle.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_scenes.h"

/// Stopping a bake and carrying on, and predicting one.
namespace sightline::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;

Scene fieldOfCubes(int side, float height = 0.4F) {
  SceneMaker maker;
  maker.add("ground", quad({-2, 0, -2}, {2 * side, 0, -2}, {2 * side, 0, 2 * side}, {-2, 0, 2 * side}));
  for (int i = 0; i < side * side; ++i) {
    const Vec3 foot(glm::ivec3(i % side, 0, i / side) * 2);
    maker.add("cube", box(foot - 0.4F, foot + Vec3(0.4F, height, 0.4F)));
  }
  return maker.build();
}

class Baking : public testing::Test {
 protected:
  /// Counts the cells that are baked, and is cancelled at the one with this number.
  BakeSettings counting(BakeSettings settings, std::size_t fatal = SIZE_MAX) {
    baked = 0;
    news.clear();
    settings.notify = [this](const std::string& line) { news.push_back(line); };
    settings.bake = [this, fatal](const ViewCell& cell, const VisibleSet* parent) {
      if (++baked == fatal) throw Cancelled();
      return method(cell, parent);
    };
    return settings;
  }

  /// Returns the journal's name.
  std::string bakeUntil(const BakeSettings& settings, std::size_t fatal) {
    EXPECT_THROW(bakeToFile(world, counting(settings, fatal), file), Cancelled);
    return folder.names().back();
  }

  std::string bytesOf(const BakeSettings& settings) {
    bakeToFile(world, counting(settings), file);
    return folder.read("field.pvs");
  }

  const World world{fieldOfCubes(8)};
  BakeFunction method = seeingWithin(world.scene(), 3);
  ScratchFolder folder;
  std::string file = folder.path("field.pvs");
  std::atomic<std::size_t> baked = 0;
  std::vector<std::string> news;
};

TEST_F(Baking, CarriesOnWhereItStoppedAndGivesTheSameBytes) {
  const BakeSettings settings{.cellSize = 0.25F};
  const std::string whole = bytesOf(settings);
  const std::size_t cells = baked;
  EXPECT_THAT(news, IsEmpty());

  const std::string journal = bakeUntil(settings, cells * 3 / 4);
  EXPECT_EQ(folder.read("field.pvs"), whole);
  EXPECT_EQ(bytesOf(settings), whole);
  EXPECT_LT(baked, cells * 3 / 4);
  EXPECT_THAT(news, ElementsAre(AllOf(HasSubstr("Carrying on"), HasSubstr(journal))));
  EXPECT_THAT(folder.names(), ElementsAre("field.pvs"));
}

TEST_F(Baking, KeepsTheCellsOfADistrictThatTakesLong) {
  const BakeSettings oneDistrict{.eyes = {{1, 0.2, 1}, {5, 0.2, 1}, {1, 0.2, 5}, {5, 0.2, 5}}};
  const std::string whole = bytesOf(oneDistrict);
  const std::size_t cells = baked;
  ASSERT_GT(cells, 2);

  const BakeFunction quick = std::exchange(method, [&](const ViewCell& cell, const VisibleSet* parent) {
    if (baked == 2) std::this_thread::sleep_for(1100ms);
    return seeingWithin(world.scene(), 3)(cell, parent);
  });
  bakeUntil(oneDistrict, 3);
  method = quick;
  EXPECT_EQ(bytesOf(oneDistrict), whole);
  EXPECT_EQ(baked, cells - 2);
}

TEST_F(Baking, AJournalThatIsCutShortOrDamagedCostsOnlyTime) {
  const BakeSettings settings{.cellSize = 2};
  const std::string whole = bytesOf(settings);
  const std::string name = bakeUntil(settings, baked - 1);
  const std::string journal = folder.read(name);
  for (std::size_t at = 0; at < journal.size(); at += journal.size() / 7) {
    folder.write(name, journal.substr(0, at) + std::string(at % 50, '\0'));
    EXPECT_EQ(bytesOf(settings), whole) << "cut at " << at;
    std::string damaged = journal;
    damaged[at] = static_cast<char>(~damaged[at]);
    folder.write(name, damaged);
    EXPECT_EQ(bytesOf(settings), whole) << "damaged at " << at;
  }
}

TEST_F(Baking, OtherSettingsNeitherUseNorDestroyAJournal) {
  const std::string coarse = bytesOf({.cellSize = 2});
  const std::string journal = bakeUntil({.cellSize = 1}, 150);
  EXPECT_EQ(bytesOf({.cellSize = 2}), coarse);
  EXPECT_THAT(news, ElementsAre(AllOf(HasSubstr("other settings"), HasSubstr(journal))));
  EXPECT_THAT(folder.names(), ElementsAre("field.pvs", journal));
}

TEST_F(Baking, AnEditedSceneStartsAfreshAndClearsTheOldJournal) {
  EXPECT_THAT(bakeUntil({.cellSize = 1}, 150), EndsWith(".part"));
  folder.write("field.pvs.my-notes.part", "not a journal");
  const World edited(fieldOfCubes(7));
  method = seeingWithin(edited.scene(), 3);
  const BakeReport report = bakeToFile(edited, counting({.cellSize = 1}), file);
  EXPECT_GE(baked, report.cells);
  EXPECT_THAT(folder.names(), ElementsAre("field.pvs", "field.pvs.my-notes.part"));
}

TEST_F(Baking, ARefusalLeavesNoJournal) {
  EXPECT_THROW(bakeToFile(world, {.region = Box{{0, 50, 0}, {9, 60, 9}}}, file), InputError);
  EXPECT_THAT(folder.names(), IsEmpty());
}

TEST_F(Baking, PointsOutABakeOfDaysBeforeItStarts) {
  method = [](const ViewCell&, const VisibleSet*) {
    std::this_thread::sleep_for(100ms * threadLimit());
    return BakedSet{};
  };
  const Progress untilTheStart([](std::string_view stage, double) { return stage != "Baking cells"; });
  const BakeSettings air{.cellSize = 1, .region = Box{Vec3(0), Vec3(200, 15, 200)}, .fillRegion = true};
  EXPECT_THROW(bakeToFile(world, counting(air), file, untilTheStart), Cancelled);
  EXPECT_THAT(news, ElementsAre(HasSubstr("This bake may take about")));
  EXPECT_THAT(folder.names(), IsEmpty());
}

TEST_F(Baking, AnEstimateComesCloseFromASample) {
  const World wide(fieldOfCubes(40, 2.5F));
  method = seeingWithin(wide.scene(), 6);
  for (const BakeSettings& settings : {BakeSettings{.cellSize = 1}, BakeSettings{}}) {
    const BakeReport guess = BakeEstimate(wide, counting(settings), 600).report(600);
    const BakeReport real = bakeToFile(wide, counting(settings), file);
    const auto ratio = [](std::size_t a, std::size_t b) { return static_cast<double>(a) / static_cast<double>(b); };
    EXPECT_NEAR(ratio(guess.cells, real.cells), 1, 0.2);
    EXPECT_NEAR(std::log2(ratio(guess.bytes, real.bytes)), 0, 1) << guess.bytes << " for " << real.bytes;
    EXPECT_NEAR(guess.hiddenFraction, real.hiddenFraction, 0.01);
    EXPECT_LE(guess.sampledCells, baked / 4);
  }
}

TEST_F(Baking, AnEstimateAnswersAtItsDeadlineWithWhatItHas) {
  for (const std::size_t done : {0, 3}) {
    std::promise<void> release;
    std::promise<void> stuck;
    std::atomic<std::size_t> finished = 0;
    method = [&, released = release.get_future().share()](const ViewCell& cell, const VisibleSet* parent) {
      const std::size_t number = finished++;
      if (number == done + threadLimit() - 1) stuck.set_value();
      if (number >= done) released.wait();
      return seeingWithin(world.scene(), 3)(cell, parent);
    };
    BakeEstimate estimate(world, counting({.cellSize = 0.25F}));
    stuck.get_future().wait_for(2s);
    const BakeReport report = estimate.report(0);
    EXPECT_TRUE(estimate.isBusy());
    EXPECT_EQ(report.sampledCells, done);
    EXPECT_EQ(report.cells > 1000, done > 0);
    release.set_value();
  }
}

TEST_F(Baking, AnEstimateRefusesWhatTheBakeWould) {
  EXPECT_THROW(BakeEstimate(world, {.fillRegion = true}).report(600), InputError);
}

}  // namespace
}  // namespace sightline::test
