#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/centimetre_room.h"
#include "tests/support/process.h"

namespace sightline::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr std::string_view kPlot = "mtllib gone.mtl\nv 0 0 0\nv 4 0 0\nv 0 2 6\no Café\nf 1 2 3\no shed\nf 3 2 1\n";

TEST(InfoCommand, DescribesASceneInSceneCoordinates) {
  const ScratchFolder folder;
  const std::string file = folder.write("plot.obj", kPlot);
  const Outcome outcome = runSightline({"info", file, "--json", "--up", "z", "--scale", "0.5"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const json info = json::parse(outcome.out);
  const json expected = json::parse(
      R"({"objects": 2, "triangles": 2, "min": [0, 0, -1], "max": [2, 3, 0], "origin": [0, 0, 0], "up": "z"})");
  for (const auto& [key, value] : expected.items()) EXPECT_EQ(info.at(key), value) << key;
  EXPECT_THAT(info.at("warnings").dump(), HasSubstr("gone.mtl"));
  EXPECT_THAT(outcome.err, HasSubstr("gone.mtl"));
  EXPECT_THAT(runSightline({"info", file}).out, HasSubstr("4.00 x 2.00 x 6.00 m"));
}

TEST(InfoCommand, HintsAtTheUnit) {
  const ScratchFolder folder;
  const std::string file = folder.write("room.obj", centimetreRoom());
  const Outcome outcome = runSightline({"info", file, "--json"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("pass --scale 0.01\n"));
  EXPECT_THAT(json::parse(outcome.out).at("warnings").dump(), HasSubstr("pass --scale 0.01"));
  EXPECT_EQ(runSightline({"info", file, "--scale", "0.01"}).err, "");
}

TEST(InfoCommand, CutsAnAreaOutOfAMapAndCreditsIt) {
  const ScratchFolder folder;
  const std::string file = folder.write("park.osm", R"(<osm version="0.6">
    <node id="1" lat="-33.4" lon="-70.6"><tag k="natural" v="tree"/></node>
    <node id="2" lat="-33.4" lon="-70.61"><tag k="natural" v="tree"/></node></osm>)");
  const Outcome outcome = runSightline({"info", file, "--bbox", "-70.605,-33.5,-70.5,-33.3", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(json::parse(outcome.out).at("objects"), 2) << "a tree and the ground";
  EXPECT_THAT(outcome.out, HasSubstr("OpenStreetMap contributors"));
  EXPECT_THAT(runSightline({"export", file, "-o", "/dev/stdout"}).out, HasSubstr(R"("copyright":"© OpenStreetMap)"));
  EXPECT_THAT(runSightline({"info", file, "--bbox", "1,2,3"}).err, HasSubstr("--bbox 1,2,3: must be four numbers"));
  EXPECT_THAT(runSightline({"info", "demo:city", "--bbox", "1,2,3,4"}).err, HasSubstr("--bbox only cuts"));
}

TEST(InfoCommand, NamesWhatCannotBeRead) {
  const ScratchFolder folder;
  const Outcome missing = runSightline({"info", folder.path("gone.glb"), "--json"});
  EXPECT_EQ(missing.status, 2);
  EXPECT_EQ(missing.out, "");
  EXPECT_THAT(missing.err, HasSubstr("gone.glb: cannot be read: No such file"));
  EXPECT_THAT(runSightline({"info", "demo:moon"}).err, HasSubstr("demo:moon: there is no such demo"));
}

TEST(ExportCommand, WritesNumberedNodesToAFileOrAStream) {
  const ScratchFolder folder;
  const std::string file = folder.write("plot.obj", kPlot);
  ASSERT_EQ(runSightline({"export", file, "-o", folder.path("plot.glb")}).status, 0);
  const std::string glb = folder.read("plot.glb");
  EXPECT_THAT(glb, HasSubstr(R"("nodes":[{"name":"0 Café","mesh":0},{"name":"1 shed","mesh":1}])"));
  EXPECT_EQ(runSightline({"export", file, "-o", "/dev/stdout"}).out, glb);
}

TEST(ExportCommand, NeverHarmsAnExistingFile) {
  const ScratchFolder folder;
  const std::string file = folder.write("plot.obj", kPlot);
  const std::string older = folder.write("older.glb", "precious");
  EXPECT_EQ(runSightline({"export", folder.write("empty.obj", ""), "-o", older}).status, 2);
  EXPECT_THAT(runSightline({"export", older, "-o", older}).err, HasSubstr("is the scene itself"));
  EXPECT_THAT(runSightline({"export", file, "-o", folder.path("plot.mtl")}).err, HasSubstr("should end in .glb"));
  EXPECT_EQ(folder.read("older.glb"), "precious");
}

}  // namespace
}  // namespace sightline::test
