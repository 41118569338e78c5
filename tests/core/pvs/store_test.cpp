#include <fcntl.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <numeric>
#include <set>

#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/runtime/loaded_cells.h"
#include "core/pvs/store/cell_bounds.h"
#include "core/pvs/store/pvs_encoder.h"
#include "core/pvs/store/pvs_writer.h"
#include "core/pvs/store/section_bytes.h"
#include "core/support/files.h"
#include "core/support/random.h"
#include "tests/support/project_file.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::uint32_t kObjects = 400;

Scene rowOfCubes(std::uint32_t count = kObjects, float gap = 2) {
  SceneMaker maker;
  for (std::uint32_t i = 0; i < count; ++i) maker.add("cube", cube({gap * static_cast<float>(i), 0, 0}));
  return maker.build();
}

/// Cells along a line. Each set differs from the last by up to three members, apart from a rare fresh start.
std::vector<VisibleSet> fillWithDriftingSets(DeltaStore& store, std::size_t count, Random& random) {
  std::vector<VisibleSet> sets;
  std::set<std::uint32_t> members;
  for (std::size_t i = 0; i < count; ++i) {
    const bool fresh = i == 0 || random.chance(0.01F);
    for (int flips = fresh ? 300 : 3; flips > 0; --flips)
      if (const std::uint32_t member = random.below(kObjects); members.erase(member) == 0) members.insert(member);
    sets.emplace_back(members.begin(), members.end());
    store.add({{static_cast<float>(i), 1, 0}, Vec3(0.5F), random.unit()}, sets.back());
  }
  return sets;
}

VisibleSet membersOf(const CurrentSet& current) {
  VisibleSet set;
  for (const CurrentSet::Member& member : current.members()) set.push_back(member.number);
  std::ranges::sort(set);
  return set;
}

using CellList = std::vector<std::pair<ViewCell, VisibleSet>>;

CellList driftingCells(std::size_t count) {
  DeltaStore store;
  Random random(count);
  CellList cells;
  for (const VisibleSet& set : fillWithDriftingSets(store, count, random))
    cells.emplace_back(store.entries()[cells.size()].cell, set);
  return cells;
}

std::string encoded(const CellList& cells, const SceneStamp& stamp = stampOf(rowOfCubes()),
                    std::span<const MoverStart> movers = {}) {
  std::string bytes;
  PvsEncoder encoder(stamp, movers, [&](std::string_view part) { bytes += part; });
  for (const auto& [cell, set] : cells) encoder.add(cell, set);
  const std::uint64_t size = encoder.finish();
  EXPECT_EQ(size, bytes.size());
  return bytes;
}

PvsFile opened(const std::string& bytes) { return PvsFile({"town.pvs", bytes}); }

CellList cellsOf(const PvsFile& file) {
  CellList cells;
  file.forEachCell([&](const ViewCell& cell, const VisibleSet& set) { cells.emplace_back(cell, set); });
  return cells;
}

/// The parts of a file with one block, which get right checksums whatever they hold.
struct Parts {
  std::string movers;
  std::string cells = encodeCells(std::array{ViewCell{}});
  std::string sets{0, 0};
  std::uint32_t cellCount = 1;
  std::uint64_t sizeAddedToSets = 0;
  std::string gap;

  std::string file() const {
    std::string bytes = encodeHeader({.objectCount = kObjects});
    const auto add = [&](const std::string& plain) {
      const std::string stored = packSection(plain);
      bytes += stored;
      return Section{.storedSize = stored.size(), .plainSize = plain.size(), .checksum = checksumOf(stored)};
    };
    DirectoryWriter directory(add(movers));
    BlockEntry block{cellCount, add(cells), add(sets)};
    block.sets.plainSize += sizeAddedToSets;
    directory.add(block);
    return bytes + gap + directory.finish();
  }
};

auto isRefusedAs(const std::string& reason) {
  return ThrowsMessage<InputError>(AllOf(HasSubstr("town.pvs"), HasSubstr(reason)));
}

auto opening(const std::string& bytes) {
  return [bytes] { opened(bytes); };
}

TEST(DeltaStore, GivesEverySetBackFromShortChainsOfDifferences) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    DeltaStore store;
    const std::vector<VisibleSet> sets = fillWithDriftingSets(store, 700, random);
    std::size_t stored = 0;
    std::size_t whole = 0;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      ASSERT_EQ(store.setOf(idAt<CellId>(i)), sets[i]);
      EXPECT_LE(store.entries()[i].chain, DeltaStore::kLongestChain);
      stored += store.entries()[i].flips.size();
      whole += sets[i].size();
    }
    EXPECT_LT(stored, whole / 10);
  }
}

TEST(CurrentSet, FollowsStepsAndJumps) {
  const Scene scene = rowOfCubes();
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    DeltaStore store;
    const std::vector<VisibleSet> sets = fillWithDriftingSets(store, 600, random);
    CurrentSet current(scene);
    std::size_t at = 0;
    for (int move = 0; move < 500; ++move) {
      at = random.chance(0.2F) ? random.below(sets.size()) : (at + sets.size() + random.below(5) - 2) % sets.size();
      current.moveTo(store, idAt<CellId>(at));
      ASSERT_EQ(membersOf(current), sets[at]);
    }
  }
}

TEST(CurrentSet, AppliesOnlyTheDifferenceInEitherDirection) {
  const Scene scene = rowOfCubes();
  DeltaStore store;
  const CellId first = store.add({}, {1, 2, 3, 4, 5, 6});
  const CellId second = store.add({}, {1, 2, 3, 4, 5, 7});
  CurrentSet current(scene);
  EXPECT_EQ(current.moveTo(store, first), 6);
  EXPECT_EQ(current.moveTo(store, second), 2);
  EXPECT_EQ(current.moveTo(store, second), 0);
  EXPECT_EQ(current.moveTo(store, first), 2);
}

TEST(PvsFile, KeepsEverythingAcrossBlockBoundaries) {
  const SceneStamp stamp{0x0123456789ABCDEF, 1, 7, kObjects, 2};
  for (const std::size_t count : {0, 1, 256, 257, 700}) {
    const PvsFile file = opened(encoded(driftingCells(count), stamp, std::array{MoverStart{ObjectId{9}, RegionId{1}}}));
    EXPECT_EQ(file.stamp(), stamp);
    EXPECT_EQ(file.cellCount(), count);
    EXPECT_TRUE(cellsOf(file) == driftingCells(count)) << count << " cells";
    EXPECT_THAT(file.objectsAtStart({20, kObjects + 1}), ElementsAre(ObjectId{9}, ObjectId{20}));
  }
}

TEST(PvsFile, KeepsHugeSetsThatCompressToAlmostNothing) {
  VisibleSet set(500000);
  std::iota(set.begin(), set.end(), 0);
  CellList cells;
  for (; cells.size() < 12; set.pop_back())
    cells.emplace_back(ViewCell{.center = Vec3(static_cast<float>(cells.size()))}, set);
  EXPECT_TRUE(cellsOf(opened(encoded(cells, {.objectCount = 500000}))) == cells);
}

TEST(PvsFile, EndsABlockEarlyWhereSetsChangeALot) {
  Random random(1);
  CellList cells(100);
  for (auto& [cell, set] : cells)
    for (std::uint32_t member = 0; member < 4000; ++member)
      if (random.chance(0.5F)) set.push_back(member);
  const PvsFile file = opened(encoded(cells, {.objectCount = 4000}));
  EXPECT_TRUE(cellsOf(file) == cells);
  for (std::size_t block = 0; block < file.blocks().size(); ++block)
    EXPECT_LT(file.readBlock(block).flipCount(), 20000);
}

TEST(PvsFile, RefusesEveryChangedByteAndEveryTruncationOnOpening) {
  for (const std::string& bytes : {readFile(projectFile("tests/data/court-v1.pvs")), encoded(driftingCells(12))}) {
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      std::string changed = bytes;
      changed[i] = static_cast<char>(changed[i] ^ 0x10);
      const char* reason = i < 12 ? "newer" : "damaged";
      EXPECT_THAT(opening(changed), isRefusedAs(i < 8 ? "not a .pvs file" : reason)) << "byte " << i;
      EXPECT_THAT(opening(bytes.substr(0, i)), isRefusedAs(i == 0 ? "empty" : "truncated")) << "length " << i;
    }
    EXPECT_THAT(opening(bytes + '\0'), isRefusedAs("damaged"));
  }
}

TEST(PvsFile, FindsDamageAnywhereInALongFileOnOpening) {
  Random random(1);
  CellList cells(300);
  for (auto& [cell, set] : cells)
    for (std::uint32_t member = 0; member < 200000; member += 1 + random.below(200)) set.push_back(member);
  const std::string bytes = encoded(cells, {.objectCount = 200000});
  ASSERT_GT(bytes.size(), 500000);
  EXPECT_NO_THROW(opened(bytes));
  for (std::size_t i = 100; i < bytes.size(); i += 20011) {
    std::string changed = bytes;
    changed[i] = static_cast<char>(changed[i] ^ 1);
    EXPECT_THAT(opening(changed), isRefusedAs("checksum")) << "byte " << i;
  }
}

TEST(PvsFile, RefusesNonsenseBehindRightChecksums) {
  const auto reading = [](const Parts& parts) { return [bytes = parts.file()] { cellsOf(opened(bytes)); }; };
  using namespace std::string_literals;
  EXPECT_NO_THROW(reading({})());
  EXPECT_THAT(reading({.cells = std::string(28, '\xFF')}), isRefusedAs("no proper place"));
  EXPECT_THAT(reading({.movers = "\x01\x01"}), isRefusedAs("moving object"));
  EXPECT_THAT(reading({.sets = "\x01\x00"s}), isRefusedAs("outside its block"));
  EXPECT_THAT(reading({.sets = "\x00\xFF\xFF\xFF\xFF\x0F\x01"s}), isRefusedAs("ends too soon"));
  EXPECT_THAT(reading({.sets = "\x00\x01\xFF\x7F"s}), isRefusedAs("scene lacks"));
  EXPECT_THAT(reading({.sets = std::string(20, '\xFF')}), isRefusedAs("too long"));
  EXPECT_THAT(reading({.sets = std::string(3, '\0')}), isRefusedAs("longer than its cells"));
  for (const std::uint32_t count : {0U, 2U, UINT32_MAX})
    EXPECT_THAT(reading({.cellCount = count}), isRefusedAs("counts"));
  EXPECT_THAT(reading({.sizeAddedToSets = std::uint64_t{1} << 40U}), isRefusedAs("larger than it can be"));
  EXPECT_THAT(reading({.gap = "?"}), isRefusedAs("out of place"));
}

TEST(PvsFile, BelongsToOneScene) {
  const ScratchFolder folder;
  const std::string file = folder.write("town.pvs", encoded(driftingCells(12)));
  EXPECT_EQ(openPvsFor(rowOfCubes(), file).cellCount(), 12);
  EXPECT_THAT([&] { openPvsFor(rowOfCubes(3), file); }, isRefusedAs("another scene, with 400 objects instead of 3"));
  EXPECT_THAT([&] { openPvsFor(rowOfCubes(kObjects, 2.01F), file); }, isRefusedAs("another scene"));
}

TEST(PvsFile, ChecksTheBlocksOfAVeryLargeFileOnlyWhenAsked) {
  const ScratchFolder folder;
  const std::string movers = packSection("");
  DirectoryWriter directory({.storedSize = movers.size(), .checksum = checksumOf(movers)});
  directory.add(
      {.cellCount = 1, .cells = {.storedSize = 1}, .sets = {.storedSize = PvsFile::kLargestCheckedWhole - 1}});
  const std::string path = folder.write("town.pvs", encodeHeader({}) + movers);
  std::filesystem::resize_file(path, std::filesystem::file_size(path) + PvsFile::kLargestCheckedWhole);
  std::ofstream(path, std::ios::app) << directory.finish();

  const PvsFile file{InputFile(path)};
  EXPECT_THAT([&] { file.readBlock(0); }, isRefusedAs("checksum"));
  EXPECT_THAT([&] { file.checkEveryBlock(); }, isRefusedAs("checksum"));
}

TEST(PvsEncoder, HandsOnEachBlockAsItFills) {
  std::size_t written = 0;
  PvsEncoder encoder({.objectCount = kObjects}, {}, [&](std::string_view part) { written += part.size(); });
  for (const auto& [cell, set] : driftingCells(std::size_t{8} * DeltaStore::kCellsPerBlock)) encoder.add(cell, set);
  const std::size_t beforeTheEnd = written;
  EXPECT_GT(beforeTheEnd, encoder.finish() * 9 / 10);
}

TEST(PvsWriter, LeavesTheOlderFileAloneUntilItFinishes) {
  const ScratchFolder folder;
  const std::string path = folder.write("town.pvs", "older");
  const CellList cells = driftingCells(700);
  for (const bool finishes : {false, true}) {
    PvsWriter writer(rowOfCubes(), path);
    for (const auto& [cell, set] : cells) writer.add(cell, set);
    EXPECT_EQ(folder.read("town.pvs"), "older");
    if (finishes) writer.finish();
  }
  EXPECT_TRUE(folder.read("town.pvs") == encoded(cells));
  EXPECT_THAT(folder.names(), ElementsAre("town.pvs"));
}

TEST(PvsWriter, HasNoNamedFileThatAKillCouldLeaveBehind) {
  const ScratchFolder folder;
  if (!Descriptor(::open(folder.path("").c_str(), O_TMPFILE | O_WRONLY, 0600)).isOpen())
    GTEST_SKIP() << "this file system has no files without a name";
  PvsWriter writer(rowOfCubes(), folder.path("town.pvs"));
  for (const auto& [cell, set] : driftingCells(300)) writer.add(cell, set);
  EXPECT_THAT(folder.names(), testing::IsEmpty());
}

TEST(CellBounds, LeaveOutTheSpaceThatABlockLeapsOver) {
  std::vector<ViewCell> cells;
  for (const Vec3& start : {Vec3(0), Vec3(1000, 0, 1000), Vec3(0, 0, 2000)})
    for (int i = 0; i < 80; ++i) cells.push_back({start + Vec3(i, 0, 0), Vec3(0.5F)});
  const std::vector<Box> bounds = boundsOfBlock(cells);
  EXPECT_EQ(bounds.size(), 3);
  for (const Box& box : bounds) EXPECT_LT(largestComponent(box.size()), 81);
}

/// Overlapping cells in clusters, whose sets differ enough to make many short blocks.
CellList scatteredCells(Random& random) {
  CellList cells(4000);
  Vec3 cluster(0);
  for (auto& [cell, set] : cells) {
    if (random.chance(0.02F)) cluster = {random.between(-60, 60), 0, random.between(-60, 60)};
    cell = {cluster + Vec3{random.between(-9, 9), random.unit(), random.between(-9, 9)},
            Vec3(static_cast<float>(1 + random.below(3))), random.between(0, 6)};
    for (std::uint32_t member = 0; member < kObjects; ++member)
      if (random.chance(0.5F)) set.push_back(member);
  }
  return cells;
}

TEST(LoadedCells, FindWhatASearchOfEveryCellFinds) {
  const Scene scene = rowOfCubes();
  Random random(1);
  const CellList cells = scatteredCells(random);
  LoadedCells loaded(opened(encoded(cells)));
  CurrentSet current(scene);
  int inside = 0;
  for (int jump = 0; jump < 300; ++jump) {
    const DVec3 eye{random.between(-70, 70), random.between(-2, 3), random.between(-70, 70)};
    const CellList::value_type* best = nullptr;
    for (const auto& entry : cells)
      if (holds(entry.first, eye) && (best == nullptr || entry.first.halfSize.x < best->first.halfSize.x))
        best = &entry;
    ASSERT_EQ(loaded.enter(eye, current), best != nullptr ? std::optional(best->first) : std::nullopt) << jump;
    if (best == nullptr) continue;
    ASSERT_EQ(membersOf(current), best->second) << jump;
    ++inside;
  }
  EXPECT_GT(inside, 100);
}

TEST(RecentBlocks, ForgetTheBlockThatWasUsedLongestAgo) {
  RecentBlocks<std::size_t> recent(2);
  std::vector<std::size_t> reads;
  for (const std::size_t block : {1, 2, 1, 3, 1, 2})
    EXPECT_EQ(recent.get(block, [&] { return reads.emplace_back(block); }), block);
  EXPECT_THAT(reads, ElementsAre(1, 2, 3, 2));
}

/// A whole file of format version 1, with a turned cell and moving objects. These bytes must never be changed.
TEST(PvsFile, Version1StillOpens) {
  constexpr std::string_view kHex =
      "534947485450565301000000efcdab896745230101000000070000002c010000020000000200000003000000a5512e232e22620e2c00"
      "0000000000003800000000000000c26b5fc641f1f2080d000000000000000400000000000000577334bc7cb5c7071500000000000000"
      "0c00000000000000dfd19f5cde80f4e41041e154c782f62428b52ffd20381d0100b80000803f0000c03f000080bf003f004040004000"
      "00803e04003f1de31ac162c70a1d28b52ffd20042100000800090128b52ffd200c6100000004000003a502010205a702";
  std::string bytes;
  for (std::size_t i = 0; i < kHex.size(); i += 2)
    bytes.push_back(static_cast<char>(std::stoi(std::string(kHex.substr(i, 2)), nullptr, 16)));

  const PvsFile file = opened(bytes);
  EXPECT_EQ(file.stamp(), (SceneStamp{0x0123456789ABCDEF, 1, 7, 300, 2}));
  const CellList cells = cellsOf(file);
  ASSERT_EQ(cells.size(), 2);
  EXPECT_EQ(cells[1].first, (ViewCell{{3, 1.5F, -1}, {1, 0.5F, 2}, 0.25F}));
  EXPECT_THAT(cells[0].second, ElementsAre(0, 1, 5, 299));
  EXPECT_THAT(cells[1].second, ElementsAre(0, 1, 299, 301));
  EXPECT_THAT(file.objectsAtStart(cells[1].second), ElementsAre(ObjectId{0}, ObjectId{1}, ObjectId{9}, ObjectId{299}));
}

}  // namespace
}  // namespace sightline::test
