#include <gmock/gmock.h>
#include <stb/stb_image.h>

#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "core/io/load_scene.h"
#include "core/pvs/bake_scene.h"
#include "tests/support/process.h"

namespace sightline::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

/// A wall, a sign behind it, and one behind the camera.
constexpr const char* kDrawnYard = R"(o wall
v -30 -20 -5
v 30 -20 -5
v 30 20 -5
v -30 20 -5
f -4 -3 -2 -1
o sign {0} %s
v -1 0 -12
v 1 0 -12
v 0 2 -12
f -3 -2 -1
o behind
v -1 0 12
v 1 0 12
v 0 2 12
f -3 -2 -1
)";
constexpr const char* kCamera = "0.3 1.2 0.3 0.3 1.2 -9 60";

/// A near block that hides a small one, and a part of a wide one. Two far ones give the zone more than one site.
std::string blocksInTheOpen() {
  std::ostringstream obj;
  for (const Box& box : {Box{{-4, 0, -8}, {4, 5, -6}}, Box{{-1, 0, -13}, {1, 2, -11}}, Box{{4, 0, -20}, {16, 4, -17}},
                         Box{{-42, 0, -42}, {-40, 2, -40}}, Box{{-2, 0, -62}, {0, 2, -60}}}) {
    obj << "o block" << box.min.z << '\n';
    for (unsigned i = 0; i < 8; ++i)
      obj << "v " << box.corner(i).x << ' ' << box.corner(i).y << ' ' << box.corner(i).z << '\n';
    obj << "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 -3\n";
  }
  return obj.str();
}

/// How many pixels have about this hue, and are far from grey.
int pixelsLike(const std::string& png, const Vec3& color) {
  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> decoded(
      stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(png.data()), static_cast<int>(png.size()), &width, &height,
                            nullptr, 3),
      stbi_image_free);
  const std::span bytes(decoded.get(), 3 * static_cast<std::size_t>(width) * height);
  const auto chromaOf = [](const Vec3& rgb) { return rgb - (rgb.r + rgb.g + rgb.b) / 3; };
  int count = 0;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const Vec3 chroma = chromaOf({bytes[at], bytes[at + 1], bytes[at + 2]});
    if (glm::dot(chroma, glm::normalize(chromaOf(color))) > std::max(0.98F * glm::length(chroma), 45.0F)) ++count;
  }
  return count;
}

class RenderCommands : public testing::Test {
 protected:
  std::string path(std::string_view name) const { return folder_.path(name); }
  std::string write(const std::string& name, const std::string& text) const { return folder_.write(name, text); }
  std::string read(std::string_view name) const { return folder_.read(name); }

  std::vector<std::string> words(const std::string& command, const std::vector<std::string>& more) const {
    std::vector<std::string> all{command, scene_, "--up", "y", "--camera", kCamera};
    all.insert(all.end(), more.begin(), more.end());
    return all;
  }

  Outcome run(const std::string& command, const std::vector<std::string>& more) const {
    return runSightline(words(command, more));
  }

  /// Runs it as on a machine that has no EGL driver.
  Outcome runWithoutOpenGl(const std::string& command, const std::vector<std::string>& more) const {
    std::vector<std::string> all = words(command, more);
    all.insert(all.begin(), {"env", "__EGL_VENDOR_LIBRARY_FILENAMES=" + path("none.json"), sightlineExecutable()});
    return Process(all).wait();
  }

  std::string shot(std::vector<std::string> more) const {
    more.insert(more.end(), {"-o", path("shot.png"), "--resolution", "96x64"});
    const Outcome outcome = run("shot", more);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("Saved " + path("shot.png")));
    return read("shot.png");
  }

  /// Cells that claim that only `set` can be seen.
  std::string cellsThatSee(const VisibleSet& set) const {
    const World world(loadScene({scene_, 'y'}));
    bakeToFile(world, {.cellSize = 1, .eyes = {{0.3, 1.2, 0.3}}, .bake = [&](auto&&...) { return BakedSet{set}; }},
               path("cells.pvs"));
    return path("cells.pvs");
  }

 private:
  ScratchFolder folder_;
  std::string scene_ = folder_.write("yard.obj", kDrawnYard);
};

TEST_F(RenderCommands, ShotIsTheSameWithAndWithoutCulling) {
  const std::string png = shot({"--culler", "none"});
  int width = 0;
  int height = 0;
  stbi_info_from_memory(reinterpret_cast<const stbi_uc*>(png.data()), static_cast<int>(png.size()), &width, &height,
                        nullptr);
  EXPECT_EQ(std::pair(width, height), std::pair(96, 64));
  EXPECT_TRUE(shot({"--pvs", cellsThatSee({0, 2})}) == png);
}

TEST_F(RenderCommands, ShotShowsWhatItIsAskedFor) {
  const std::string cells = cellsThatSee({0, 2});
  std::set<std::string> pictures{shot({"--pvs", cells})};
  for (const char* option :
       {"--overlay=culled-boxes", "--xray", "--select=0", "--observer=top", "--observer=3 3 3 0 0 -5 60"})
    EXPECT_TRUE(pictures.insert(shot({"--pvs", cells, option})).second) << option;
  EXPECT_FALSE(pictures.contains(shot({"--pvs", cells, "--observer=top", "--overlay=culled-boxes,cells"})));
}

TEST_F(RenderCommands, ShotPaintsOnlyWhatWasLostRed) {
  EXPECT_EQ(pixelsLike(shot({"--pvs", cellsThatSee({0, 2}), "--check"}), {255, 0, 0}), 0);
  EXPECT_GT(pixelsLike(shot({"--pvs", cellsThatSee({1, 2}), "--check"}), {255, 0, 0}), 96 * 60);
}

TEST_F(RenderCommands, ShotDrawsEveryOverlayInItsColour) {
  const Vec3 green(0, 158, 115);
  const Vec3 orange(214, 94, 0);
  const Vec3 blue(25, 90, 242);
  const std::vector<std::tuple<std::string, std::string, Vec3>> cases{
      {"culled-boxes", "zone", orange},   {"occluders", "pvs", blue},
      {"occluders", "zone", blue},        {"cells", "pvs", green},
      {"depth-map", "pvs", blue},         {"silhouettes", "incremental", blue},
      {"outlines", "incremental", green}, {"belts", "incremental", orange},
      {"planes", "incremental", blue},    {"zone", "zone", green},
      {"witness", "frustum", green}};
  const std::string blocks = write("blocks.obj", blocksInTheOpen());
  const auto picture = [&](const std::string& culler, const std::string& overlay, bool select) {
    std::vector<std::string> all{"shot",         blocks,    "--up",       "y",
                                 "--camera",     kCamera,   "--culler",   culler,
                                 "--overlay",    overlay,   "--observer", "14 16 12 0 0 -10 60",
                                 "--resolution", "240x160", "-o",         path("shot.png")};
    if (select) all.emplace_back("--select=2");
    EXPECT_EQ(runSightline(all).status, 0) << overlay;
    return read("shot.png");
  };
  const std::string plain = picture("frustum", "cells", true);
  for (const auto& [overlay, culler, color] : cases)
    EXPECT_GT(pixelsLike(picture(culler, overlay, overlay == "witness" || culler == "incremental"), color),
              pixelsLike(plain, color) + 3)
        << overlay;
}

TEST_F(RenderCommands, ShotRefusesBadArgumentsByName) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--resolution", "640"},     {"--resolution", "0x9"}, {"--resolution", "9x9x9"},
      {"--resolution", "99999x9"}, {"--overlay", "boxes"},  {"--select", "3"},
      {"--observer", "1 2 3"},     {"--step", "1"},         {"--frame", "1"}};
  for (const auto& [flag, value] : cases) {
    const Outcome outcome = run("shot", {"-o", path("bad.png"), flag, value});
    EXPECT_EQ(outcome.status, 2) << flag << ' ' << value;
    EXPECT_THAT(outcome.err, HasSubstr(flag));
  }
  EXPECT_THAT(run("shot", {"-o", path("missing/a.png")}).err, HasSubstr("missing/a.png"));
  EXPECT_EQ(run("shot", {"-o", path("yard.obj")}).status, 2);
  EXPECT_EQ(read("yard.obj"), kDrawnYard);
}

TEST_F(RenderCommands, WithoutOpenGlShotSaysSoAndVerifyCastsRays) {
  const Outcome refused = runWithoutOpenGl("shot", {"-o", path("shot.png")});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("OpenGL"));
  const Outcome verified = runWithoutOpenGl("verify", {"--culler", "frustum", "--resolution", "64x36", "--json"});
  EXPECT_EQ(json::parse(verified.out)["method"], "rays");
}

TEST_F(RenderCommands, VerifyPassesSoundCells) {
  const Outcome outcome = run("verify", {"--pvs", cellsThatSee({0, 2}), "--json"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(json::parse(outcome.out), json::parse(R"({"frames": 1, "lost": 0, "wrong_pixels": 0, "kept": 1, "seen": 1,
                                                      "fallback_frames": 0, "lost_objects": [], "method": "draw"})"));
}

TEST_F(RenderCommands, VerifyNamesWhatUnsoundCellsLose) {
  for (const char* method : {"draw", "rays"}) {
    const Outcome outcome = run("verify", {"--pvs", cellsThatSee({1, 2}), "--method", method, "--resolution", "64x36"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, HasSubstr("0 wall: in 1 of the frames"));
    EXPECT_THAT(outcome.out, HasSubstr("100% of the pixels"));
  }
}

TEST_F(RenderCommands, BenchComparesEveryCuller) {
  const Outcome outcome = run("bench", {"--pvs", cellsThatSee({0, 2}), "--draw", "--no-back-off", "--json"});
  std::istringstream lines(outcome.out);
  std::map<std::string, json> triangles;
  for (std::string line; std::getline(lines, line);) {
    const json row = json::parse(line);
    triangles[row["culler"]] = row["triangles"];
    for (const char* field :
         {"objects", "cull_ms", "cull_ms_p99", "setup_ms", "frame_ms", "bake_ms", "backed_off_frames"})
      EXPECT_TRUE(row.at(field).is_number()) << field;
  }
  EXPECT_EQ(triangles["none"], 4);
  EXPECT_EQ(triangles["frustum"], 3);
  EXPECT_EQ(triangles["pvs"], 2);
}

TEST_F(RenderCommands, DetailChangesWhatIsDrawnAndNotWhatIsKept) {
  const auto factsOf = [&](const char* command, std::vector<std::string> more) {
    more.insert(more.begin(), {command, "demo:gallery", "--culler", "frustum", "--resolution", "160x90", "--json"});
    const Outcome outcome = runSightline(more);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return json::parse(outcome.out);
  };
  const ScratchFolder pictures;
  const json full = factsOf("shot", {"-o", pictures.path("full.png")});
  const json coarse = factsOf("shot", {"-o", pictures.path("coarse.png"), "--detail", "2"});
  EXPECT_EQ(full["drawn_triangles"], full["triangles"]);
  EXPECT_EQ(full["detail"], 0);
  EXPECT_EQ(coarse["triangles"], full["triangles"]);
  EXPECT_LT(coarse["drawn_triangles"], full["drawn_triangles"]);
  EXPECT_EQ(coarse["complete"], true);
  EXPECT_LE(coarse["error"], coarse["detail"]);

  const json timed = factsOf("bench", {"--frames", "3", "--draw", "--detail", "2"});
  EXPECT_LT(timed["drawn_triangles"], timed["triangles"]);
  EXPECT_GE(timed["frame_ms_p99"], timed["frame_ms"]);
  EXPECT_GT(timed["detail_setup_ms"], 0);
  for (const char* pixels : {"-1", "65", "nan"})
    EXPECT_THAT(runSightline({"bench", "demo:gallery", "--draw", "--detail", pixels}).err, HasSubstr("--detail"));
  EXPECT_THAT(runSightline({"bench", "demo:gallery", "--detail", "2"}).err, HasSubstr("needs --draw"));
}

TEST_F(RenderCommands, BenchAlignsItsTable) {
  std::istringstream lines(run("bench", {"--culler", "none", "--culler", "frustum", "--draw"}).out);
  std::vector<std::size_t> widths;
  for (std::string line; std::getline(lines, line);) widths.push_back(line.size());
  ASSERT_EQ(widths.size(), 3);
  EXPECT_THAT(widths, testing::Each(widths[0]));
}

}  // namespace
}  // namespace sightline::test
