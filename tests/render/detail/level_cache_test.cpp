#include "render/detail/level_cache.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "core/support/files.h"
#include "render/headless.h"
#include "tests/render/detail/detail_scenes.h"
#include "tests/support/scratch_folder.h"

namespace sightline::test {
namespace {

class LevelCacheTest : public testing::Test {
 protected:
  static SceneMaker village() { return orchard(8).add("ground", rollingGround({0, 0}, 24)); }
  LevelCache cacheOf(const Scene& of, std::uint64_t mostBytes = LevelCache::kMostBytes) const {
    return LevelCache(of, folder.path("levels"), mostBytes);
  }

  ScratchFolder folder;
  Scene scene = village().build();
};

TEST_F(LevelCacheTest, GivesBackLevelsThatDrawTheSamePictures) {
  EXPECT_EQ(cacheOf(scene).read(), nullptr);
  const std::shared_ptr<const Levels> built = cacheOf(scene).rebuild(scene);
  const std::shared_ptr<const Levels> read = cacheOf(village().build()).read();
  ASSERT_NE(read, nullptr);
  EXPECT_FALSE(read->standIns.empty());
  EXPECT_FALSE(read->meshes.back().simplified.empty());

  const HeadlessContext context;
  for (const double distance : {20, 60, 400}) {
    const auto drawnWith = [&](const std::shared_ptr<const Levels>& levels) {
      Renderer renderer(scene);
      renderer.useLevels(levels);
      return drawSmoothPicture(renderer, {{{DVec3(distance), {0, 0, 0}}}, allOf(scene), nullptr, 1}, {160, 90})
          .image.rgba;
    };
    EXPECT_EQ(drawnWith(read), drawnWith(built));
  }
}

TEST_F(LevelCacheTest, HasNoEntryForASceneThatLooksDifferent) {
  cacheOf(scene).rebuild(scene);
  const auto isCachedAfter = [&](const std::function<void(SceneDraft&)>& change) {
    SceneMaker maker = village();
    change(maker.draft());
    return cacheOf(maker.build()).read() != nullptr;
  };
  EXPECT_TRUE(isCachedAfter([](SceneDraft& draft) { draft.notes.name = "a copy"; }));
  EXPECT_FALSE(isCachedAfter([](SceneDraft& draft) { draft.materials[0].color.r = 1; }));
  EXPECT_FALSE(isCachedAfter([](SceneDraft& draft) { draft.materials[0].alphaMode = AlphaMode::Blend; }));
  EXPECT_FALSE(isCachedAfter([](SceneDraft& draft) { draft.meshes[1].positions[99].y += 0.01F; }));
  EXPECT_FALSE(isCachedAfter([](SceneDraft& draft) { draft.instances[9].transform[3].x += 0.01; }));
  EXPECT_FALSE(isCachedAfter([](SceneDraft& draft) { draft.textures = {{1, 1, {1, 2, 3, 4}}}; }));
}

TEST_F(LevelCacheTest, RefusesADamagedEntryAndReplacesIt) {
  const LevelCache cache = cacheOf(scene);
  cache.rebuild(scene);
  const std::string sound = readFile(cache.file());
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    std::string bytes = sound;
    const std::size_t at = random.below(trial < 20 ? 64 : bytes.size());
    if (trial % 3 == 0) bytes[at] = static_cast<char>(~bytes[at]);
    if (trial % 3 == 1) bytes.resize(at);
    if (trial % 3 == 2) bytes.insert(at, "\xFF\xFF\xFF\x7F");
    writeFileAtomically(cache.file(), bytes);
    EXPECT_EQ(cache.read(), nullptr) << trial;
  }
  cache.rebuild(scene);
  EXPECT_NE(cache.read(), nullptr);
}

TEST_F(LevelCacheTest, BuildsWhereNothingCanBeKept) {
  for (const std::string& place : {std::string(), folder.write("a file", "") + "/levels"}) {
    const LevelCache cache(scene, place);
    EXPECT_EQ(cache.rebuild(scene)->meshes.size(), scene.meshes.size());
    EXPECT_EQ(cache.read(), nullptr);
  }
}

TEST_F(LevelCacheTest, MakesRoomByDroppingWhatWasUsedLongestAgo) {
  std::vector<Scene> scenes;
  for (const float red : {0.1F, 0.2F, 0.3F}) {
    SceneMaker maker = village();
    maker.draft().materials[0].color.r = red;
    scenes.push_back(maker.build());
  }
  for (int i = 0; i < 2; ++i) {
    const LevelCache cache = cacheOf(scenes[i]);
    cache.rebuild(scenes[i]);
    std::filesystem::last_write_time(cache.file(),
                                     std::filesystem::file_time_type::clock::now() - std::chrono::hours(9 - i));
  }
  const std::string other = folder.write("levels/notes.txt", "not an entry");
  ASSERT_NE(cacheOf(scenes[0]).read(), nullptr);
  cacheOf(scenes[2], regularFileSize(cacheOf(scenes[0]).file()) * 5 / 2).rebuild(scenes[2]);
  EXPECT_NE(cacheOf(scenes[0]).read(), nullptr);
  EXPECT_EQ(cacheOf(scenes[1]).read(), nullptr);
  EXPECT_NE(cacheOf(scenes[2]).read(), nullptr);
  EXPECT_TRUE(fileExists(other));
}

}  // namespace
}  // namespace sightline::test
