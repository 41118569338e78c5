#include <gmock/gmock.h>
#include <xxhash.h>

#include <set>

#include "core/pvs/runtime/current_set.h"
#include "core/pvs/store/pvs_file.h"
#include "core/support/bytes.h"
#include "core/support/random.h"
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

std::string smallFile() {
  BakedCells cells = emptyCellsFor(rowOfCubes());
  Random random(1);
  fillWithDriftingSets(cells.store, 12, random);
  return encodePvs(cells);
}

auto isRefusedAs(const std::string& reason) {
  return ThrowsMessage<InputError>(AllOf(HasSubstr("town.pvs"), HasSubstr(reason)));
}

auto decoding(const std::string& bytes) {
  return [bytes] { decodePvs(bytes, "town.pvs"); };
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
  for (const std::size_t count : {0, 1, 256, 257, 700}) {
    BakedCells cells = emptyCellsFor(rowOfCubes());
    Random random(count);
    fillWithDriftingSets(cells.store, count, random);
    const BakedCells read = decodePvs(encodePvs(cells), "town.pvs");
    EXPECT_EQ(read.stamp, cells.stamp);
    EXPECT_TRUE(std::ranges::equal(read.store.entries(), cells.store.entries())) << count << " cells";
  }
}

TEST(PvsFile, KeepsASetThatCompressesToAlmostNothing) {
  BakedCells cells{.stamp = {.objectCount = 500000}};
  VisibleSet everything;
  for (std::uint32_t i = 0; i < cells.stamp.objectCount; ++i) everything.push_back(i);
  const CellId id = cells.store.add({}, everything);
  EXPECT_TRUE(decodePvs(encodePvs(cells), "town.pvs").store.setOf(id) == everything);
}

TEST(PvsFile, RefusesEveryChangedByteAndEveryTruncation) {
  const std::string bytes = smallFile();
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    std::string changed = bytes;
    changed[i] = static_cast<char>(changed[i] ^ 0x10);
    const char* reason = i < 12 ? "newer" : "damaged";
    EXPECT_THAT(decoding(changed), isRefusedAs(i < 8 ? "not a .pvs file" : reason)) << "byte " << i;
    EXPECT_THAT(decoding(bytes.substr(0, i)), isRefusedAs(i == 0 ? "empty" : "truncated")) << "length " << i;
  }
  EXPECT_THAT(decoding(bytes + '\0'), isRefusedAs("damaged"));
}

TEST(PvsFile, RefusesNonsenseBehindRightChecksums) {
  const PvsContainer sound = unpackContainer(smallFile(), "town.pvs");
  const auto withSection = [&](std::size_t index, const std::string& bytes) {
    PvsContainer container = sound;
    container.sections[index] = bytes;
    return decoding(packContainer(container));
  };
  using namespace std::string_literals;
  EXPECT_THAT(withSection(0, std::string(sound.sections[0].size(), '\xFF')), isRefusedAs("no proper place"));
  EXPECT_THAT(withSection(1, "\x01\x01"), isRefusedAs("moving object"));
  EXPECT_THAT(withSection(2, "\x01\x00"s), isRefusedAs("outside its block"));
  EXPECT_THAT(withSection(2, "\x00\xFF\xFF\xFF\xFF\x0F\x01"s), isRefusedAs("ends too soon"));
  EXPECT_THAT(withSection(2, "\x00\x01\xFF\x7F"s), isRefusedAs("scene lacks"));
  EXPECT_THAT(withSection(2, std::string(20, '\xFF')), isRefusedAs("too long"));

  PvsContainer countless = sound;
  countless.cellCount = UINT32_MAX;
  EXPECT_THAT(decoding(packContainer(countless)), isRefusedAs("counts"));
}

TEST(PvsFile, RefusesASectionThatClaimsTerabytes) {
  constexpr std::size_t kDirectoryStart = 52;
  constexpr std::size_t kDirectorySize = 72;
  std::string bytes = smallFile();
  bytes[kDirectoryStart + 8 + 5] = 1;
  ByteWriter checksum;
  checksum.u64(XXH64(&bytes[kDirectoryStart], kDirectorySize, 0));
  bytes.replace(kDirectoryStart + kDirectorySize, 8, checksum.bytes());
  EXPECT_THAT(decoding(bytes), isRefusedAs("larger than it can be"));
}

TEST(PvsFile, BelongsToOneScene) {
  const ScratchFolder folder;
  const std::string file = folder.write("town.pvs", smallFile());
  EXPECT_EQ(readPvsFor(rowOfCubes(), file).store.size(), 12);
  EXPECT_THAT([&] { readPvsFor(rowOfCubes(3), file); }, isRefusedAs("another scene, with 400 objects instead of 3"));
  EXPECT_THAT([&] { readPvsFor(rowOfCubes(kObjects, 2.01F), file); }, isRefusedAs("another scene"));
}

/// A whole file of format version 1. These bytes must never be changed.
TEST(PvsFile, Version1StillOpens) {
  constexpr std::string_view kHex =
      "534947485450565301000000efcdab896745230101000000070000002c010000020000000200000003000000a5512e232e22620e2c00"
      "0000000000003800000000000000c26b5fc641f1f2080d000000000000000400000000000000577334bc7cb5c7071500000000000000"
      "0c00000000000000dfd19f5cde80f4e41041e154c782f62428b52ffd20381d0100b80000803f0000c03f000080bf003f004040004000"
      "00803e04003f1de31ac162c70a1d28b52ffd20042100000800090128b52ffd200c6100000004000003a502010205a702";
  std::string bytes;
  for (std::size_t i = 0; i < kHex.size(); i += 2)
    bytes.push_back(static_cast<char>(std::stoi(std::string(kHex.substr(i, 2)), nullptr, 16)));

  const BakedCells cells = decodePvs(bytes, "town.pvs");
  EXPECT_EQ(cells.stamp, (SceneStamp{0x0123456789ABCDEF, 1, 7, 300, 2}));
  ASSERT_EQ(cells.store.size(), 2);
  EXPECT_EQ(cells.store.entries()[1].cell, (ViewCell{{3, 1.5F, -1}, {1, 0.5F, 2}, 0.25F}));
  EXPECT_THAT(cells.store.setOf(CellId{0}), ElementsAre(0, 1, 5, 299));
  EXPECT_THAT(cells.store.setOf(CellId{1}), ElementsAre(0, 1, 299, 301));
  EXPECT_THAT(objectsAtStart(cells, cells.store.setOf(CellId{1})),
              ElementsAre(ObjectId{0}, ObjectId{1}, ObjectId{9}, ObjectId{299}));
}

}  // namespace
}  // namespace sightline::test
