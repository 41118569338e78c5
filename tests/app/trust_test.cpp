#include <filesystem>

#include "tests/app/commands.h"
#include "tests/support/scratch_folder.h"

/// What a user must be able to rely on: that `verify` has checked what it says, and that no input is ever replaced.
namespace sightline::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kBakedEye = "0.3 1.2 0.3 0.3 1.2 -9 60\n";
constexpr const char* kUnbakedEye = "20 1.2 3 0.3 1.2 -9 60\n";

class BakedWall : public testing::Test {
 protected:
  void SetUp() override {
    folder.write("wall.mtl", "newmtl brick\nmap_Kd brick.png\nbump -bm 2 relief.png\n");
    for (const char* texture : {"brick.png", "relief.png"}) folder.write(texture, texture);
    ASSERT_EQ(runSightline({"bake", scene, "--path", path, "--cell-size", "1"}).status, 0);
  }

  Outcome verify(const std::string& cameras, const std::vector<std::string>& flags = {}) const {
    std::vector<std::string> words{
        "verify",   scene,  "--pvs",        cells,  "--path", folder.write("v.path", cameras),
        "--method", "rays", "--resolution", "64x36"};
    words.insert(words.end(), flags.begin(), flags.end());
    return runSightline(words);
  }

  /// The command gets each way to name the input as its output.
  void expectProtected(const std::string& input, std::vector<std::string> words) const {
    const std::string before = folder.read(input);
    std::filesystem::create_symlink(input, folder.path("soft"));
    std::filesystem::create_hard_link(folder.path(input), folder.path("hard"));
    words.insert(words.end(), {"-o", ""});
    for (const std::string& name : std::vector<std::string>{"./" + input, "soft", "hard"}) {
      if (words.front() == "export" && name.starts_with("./")) continue;  // refused for its extension already
      SCOPED_TRACE(testing::Message() << words.front() << " over " << input << " as " << name);
      words.back() = folder.path(name);
      expectRefusal(words, HasSubstr("is an input"));
      EXPECT_EQ(folder.read(name), before);
    }
    for (const char* link : {"soft", "hard"}) std::filesystem::remove(folder.path(link));
  }

  ScratchFolder folder;
  std::string scene =
      folder.write("wall.obj", "mtllib wall.mtl\nusemtl brick\nv -30 0 -5\nv 30 0 -5\nv 0 20 -5\nf 1 2 3\n");
  std::string path = folder.write("walk.path", kBakedEye);
  std::string cells = folder.path("wall.pvs");
};

TEST_F(BakedWall, VerifyCountsFallbacksAndFailsOnThemOnlyWhenStrict) {
  const Outcome inside = verify(kBakedEye, {"--strict"});
  EXPECT_EQ(inside.status, 0);
  EXPECT_THAT(inside.out, HasSubstr("Nothing was lost"));
  EXPECT_THAT(inside.err, Not(HasSubstr("fell back")));

  const Outcome outside = verify(kUnbakedEye);
  EXPECT_EQ(outside.status, 0);
  EXPECT_THAT(outside.out, testing::AllOf(HasSubstr("was not checked"), Not(HasSubstr("Nothing was lost"))));

  const Outcome partly = verify(std::string(kBakedEye) + kUnbakedEye + kUnbakedEye, {"--strict", "--json"});
  EXPECT_EQ(partly.status, 1);
  EXPECT_EQ(nlohmann::json::parse(partly.out)["fallback_frames"], 2);
  EXPECT_THAT(partly.err, testing::AllOf(HasSubstr("warning: 2 of 3 frames"), HasSubstr("frame 1")));
}

TEST_F(BakedWall, NoCommandWritesOverAnInput) {
  const std::vector<std::string> shot{"shot", scene, "--path", path, "--pvs", cells, "--culler", "frustum"};
  for (const char* input : {"wall.obj", "wall.mtl", "brick.png", "relief.png", "walk.path", "wall.pvs"})
    expectProtected(input, shot);
  for (const char* input : {"wall.obj", "wall.mtl", "walk.path"})
    expectProtected(input, {"bake", scene, "--path", path});
  for (const char* input : {"wall.obj", "wall.mtl"}) expectProtected(input, {"export", scene});
}

TEST_F(BakedWall, AGltfFilesDataAndUnusedImagesAreInputsToo) {
  const std::array<float, 9> corners{0, 0, 0, 1, 0, 0, 0, 1, 0};
  folder.write("data.bin", {reinterpret_cast<const char*>(corners.data()), sizeof(corners)});
  const std::string gltf = folder.write("one.gltf", R"({"asset": {"version": "2.0"}, "images": [{"uri": "relief.png"}],
    "buffers": [{"uri": "data.bin", "byteLength": 36}], "bufferViews": [{"buffer": 0, "byteLength": 36}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}]})");
  for (const char* input : {"data.bin", "relief.png"}) expectProtected(input, {"export", gltf});
}

TEST_F(BakedWall, AnExtensionOfAnotherFormatGetsAWarning) {
  const auto writing = [&](const std::string& command, const std::string& name) {
    const Outcome outcome = runSightline({command, scene, "--path", path, "-o", folder.path(name)});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  };
  EXPECT_THAT(writing("shot", "view.JPG"), HasSubstr("written as a PNG picture, though its name ends in .jpg"));
  EXPECT_THAT(writing("bake", "cells.glb"), HasSubstr("its name ends in .glb"));
  for (const char* name : {"wall.pvs", "cells.tmp", "cells"})
    EXPECT_THAT(writing("bake", name), Not(HasSubstr("its name")));
}

}  // namespace
}  // namespace sightline::test
