#include <gmock/gmock.h>

#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/app/commands.h"
#include "tests/support/eventually.h"

/// The commands path, bake, cells, cull, why and query, run as a user runs them.
namespace sightline::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;

/// A wall with a sign and a post behind it, and another post before it.
constexpr std::string_view kYard = R"(o ground
v -60 0 -60
v 60 0 -60
v 60 0 60
v -60 0 60
f -4 -3 -2 -1
o wall
v 10 0 -50
v 10 0 50
v 10 20 50
v 10 20 -50
f -4 -3 -2 -1
o "sign"%s
v 30 1 0
v 30 1 2
v 30 3 1
f -3 -2 -1
o post-near
v 6 1 0
v 6 1 1
v 6 2 1
f -3 -2 -1
o post-far
v 40 1 0
v 40 1 1
v 40 2 1
f -3 -2 -1
)";

/// Whether the process has a handler for Ctrl+C.
bool catchesInterrupt(int process) {
  std::ifstream status("/proc/" + std::to_string(process) + "/status");
  for (std::string word; status >> word;)
    if (word == "SigCgt:" && status >> word) return (std::stoull(word, nullptr, 16) >> (SIGINT - 1) & 1U) != 0;
  return false;
}

class CullingCommands : public testing::Test {
 protected:
  ScratchFolder folder;
  std::string scene = folder.write("yard.obj", kYard);
  std::string path = folder.write("yard.path", "0.5 1.7 1 9 1.7 1 60\n1.5 1.7 1 9 1.7 1 60\n2.5 1.7 1 9 1.7 1 60\n");
  std::string pvs = folder.path("yard.pvs");
};

TEST_F(CullingCommands, PathPrintsATourThatCullReads) {
  const std::string tour = folder.write("tour.path", runSightline({"path", scene, "--frames", "7"}).out);
  EXPECT_EQ(jsonLinesOf({"cull", scene, "--path", tour, "--culler", "frustum", "--from-scratch", "--json"}).size(), 7);
}

TEST_F(CullingCommands, QueryAnswersEachPairHoweverTheFileWasSaved) {
  const std::string pairs = folder.write("pairs.csv",
                                         "\xEF\xBB\xBF"
                                         "ax,ay,az,bx,by,bz,cx,cy,cz,dx,dy,dz\r\n\r\n# behind the wall\r\n"
                                         "0,1,0,1,2,1,30,1,0,31,2,1\r\n"
                                         "0\t1\t0\t0\t1\t0\t5,000125\t1\t0\t5,000125\t1\t0\r\n");
  for (const char* method : {"exact", "shield"}) {
    const std::vector<json> lines = jsonLinesOf({"query", scene, "--method", method, "--pairs", pairs});
    ASSERT_EQ(lines.size(), 2);
    EXPECT_EQ(lines[0]["answer"], "hidden");
    EXPECT_EQ(lines[0]["occluders"], json({1}));
    EXPECT_NE(lines[1]["answer"], "hidden");
    EXPECT_TRUE(lines[1]["ms"].is_number());
  }
  EXPECT_EQ(jsonLinesOf({"query", scene, "--pairs", pairs}).at(1)["witness"], json({0, 1, 0, 5.000125, 1, 0}));
}

TEST_F(CullingCommands, QueryNamesTheLineThatIsNoPair) {
  const std::string good = "0 0 0 1 1 1 2 2 2 3 3 3\n";
  for (const auto& [line, cause] : {std::pair("0 0 0 1 1 1 2 4 2 3 3 3", "the second box has its low y"),
                                    {"0 0 0 1 1 inf 2 2 2 3 3 3", "not a finite number"},
                                    {"0 0 0 1 1 1", "has 6 numbers"},
                                    {"the end", "not a number"}})
    expectRefusal({"query", scene, "--pairs", folder.write("bad.txt", good + line)},
                  AllOf(HasSubstr("bad.txt, line 2"), HasSubstr(cause)));
  expectRefusal({"query", scene, "--pairs", folder.write("none.txt", "# later\n")}, HasSubstr("holds no pair"));
  expectRefusal({"query", scene, "--pairs", folder.write("good.txt", good), "--method", "rays"}, HasSubstr("--method"));
}

TEST_F(CullingCommands, BakedCellsAreListedAndCullLikeCellsBakedOnTheWay) {
  const json report = jsonLinesOf({"bake", scene, "--path", path, "--cell-size", "2", "--json"}).at(0);
  EXPECT_EQ(report["cells"], 2);
  EXPECT_EQ(report["bytes"], folder.read("yard.pvs").size());
  EXPECT_NEAR(report["hidden_fraction"], 2.0 / 7, 1e-9);
  EXPECT_EQ(jsonLinesOf({"cells", pvs}).at(1), json::parse(R"({"cell": 1, "center": [3, 1.5, 1],
      "half_size": [1, 0.5, 1], "yaw": 0, "visible": [0, 1, 3], "regions": []})"));

  const std::vector<json> fromFile = jsonLinesOf({"cull", scene, "--path", path, "--pvs", pvs});
  const std::vector<json> onTheWay = jsonLinesOf({"cull", scene, "--path", path});
  ASSERT_EQ(fromFile.size(), 3);
  for (std::size_t i = 0; i < fromFile.size(); ++i) {
    EXPECT_EQ(fromFile[i]["visible"], json({0, 1, 3}));
    EXPECT_EQ(fromFile[i]["triangles"], 5);
    EXPECT_EQ(fromFile[i]["bake_ms"], 0);
    EXPECT_EQ(onTheWay.at(i)["visible"], fromFile[i]["visible"]);
    EXPECT_EQ(onTheWay.at(i)["bake_ms"] > 0, fromFile[i]["events"] == 1);
  }

  const Outcome outside = runSightline({"cull", scene, "--camera", "-9 1.7 1 9 1.7 1 60", "--pvs", pvs});
  EXPECT_EQ(json::parse(outside.out)["fallback"], true);
  EXPECT_THAT(outside.err, HasSubstr("outside the baked cells"));
}

TEST_F(CullingCommands, ABakeSaysHowGoodItIsAndWhatToTry) {
  const json fine = jsonLinesOf({"bake", scene, "--path", path, "--cell-size", "2", "--json"}).at(0);
  EXPECT_NEAR(fine["kept_fraction"], 5.0 / 7, 1e-9);
  EXPECT_NEAR(fine["seen_fraction"], 5.0 / 7, 1e-9);
  EXPECT_EQ(fine["grade"], "good");
  EXPECT_EQ(fine["advice"], "");

  const Outcome coarse = runSightline({"bake", scene, "--path", path, "--cell-size", "100"});
  EXPECT_THAT(coarse.out, HasSubstr("the cells keep 100.0% of the scene's triangles"));
  EXPECT_THAT(coarse.out, HasSubstr("which is poor.\nFor tighter sets: try a smaller --cell-size"));
  expectRefusal({"bake", scene, "--quick", "--cell-size", "2"}, HasSubstr("--quick"));
}

TEST_F(CullingCommands, ARegionIsBakedWithoutAPath) {
  jsonLinesOf({"bake", scene, "-o", pvs, "--region", "-2,0,-2, 4,3,4", "--json"});
  for (const json& frame : jsonLinesOf({"cull", scene, "--path", path, "--pvs", pvs}))
    EXPECT_EQ(frame["visible"], json({0, 1, 3}));
}

TEST_F(CullingCommands, WhyTakesAnIdOrAName) {
  const json hidden =
      jsonLinesOf({"why", scene, "--path", path, "--frame", "2", "--object", "\"sign\"%s", "--json"}).at(0);
  EXPECT_EQ(hidden["verdict"], "occluded");
  EXPECT_EQ(hidden["occluders"], json({1}));
  EXPECT_EQ(hidden["text"], "Hidden from here by wall. No point of this 2 x 1 x 2 m cell sees it.");
  EXPECT_THAT(runSightline({"why", scene, "--path", path, "--object", "3"}).out, HasSubstr("post-near: drawn"));

  expectRefusal({"why", scene, "--object", "post"}, AllOf(HasSubstr("3  post-near"), HasSubstr("4  post-far")));
  const std::string twice = folder.write("twice.obj", std::string(kYard) + std::string(kYard));
  expectRefusal({"why", twice, "--object", "wall"}, AllOf(HasSubstr("1  wall"), HasSubstr("6  wall")));
  expectRefusal({"why", scene, "--object", "5"}, HasSubstr("run from 0 to 4"));
  expectRefusal({"why", scene, "--object", "0", "--path", path, "--frame", "3"}, HasSubstr("from 0 to 2"));
}

TEST_F(CullingCommands, WhyGivesEvidenceOrALineOfSightWithEachCuller) {
  for (const char* culler : {"pvs", "incremental", "zone"}) {
    SCOPED_TRACE(culler);
    const auto why = [&](const char* object) {
      return jsonLinesOf(
                 {"why", scene, "--camera", "0 1.5 0 1 1.5 0 60", "--culler", culler, "--object", object, "--json"})
          .at(0);
    };
    const json hidden = why("post-far");
    EXPECT_THAT(hidden.at("summary").get<std::string>(), HasSubstr("Hidden by wall"));
    EXPECT_THAT(hidden.at("evidence").get<std::vector<std::string>>(), testing::Contains(HasSubstr(": ")));
    EXPECT_FALSE(hidden.contains("reason") || hidden.contains("witness_to"));

    const json drawn = why("post-near");
    EXPECT_EQ(drawn.at("reason"), "seen");
    EXPECT_GE(drawn.at("rays"), 1);
    EXPECT_EQ(drawn.at("witness_from"), json({0, 1.5, 0}));
    const auto [x, y, z] = drawn.at("witness_to").get<std::array<double, 3>>();
    EXPECT_NEAR(x, 6, 0.01);
    EXPECT_TRUE(y >= 1 && y - 1 <= z && z <= 1) << "the line ends off the triangle, at " << y << ' ' << z;
  }
  const json kept = jsonLinesOf({"why", scene, "--camera", "0 1.5 0 1 1.5 0 60", "--culler", "frustum", "--object",
                                 "post-far", "--json"})
                        .at(0);
  EXPECT_EQ(kept.at("reason"), "frustum-only");
  EXPECT_FALSE(kept.contains("witness_to"));
}

TEST_F(CullingCommands, BadInputIsRefusedWithItsCause) {
  jsonLinesOf({"bake", scene, "--camera", "0 1 0 1 1 0 60", "--json"});
  expectRefusal({"cull", scene, "--path", path, "--scale", "2", "--pvs", pvs}, HasSubstr("another scene"));
  expectRefusal({"cells", folder.write("cut.pvs", folder.read("yard.pvs").substr(0, 99))}, HasSubstr("truncated"));
  expectRefusal({"cells", scene}, AllOf(HasSubstr("yard.obj"), HasSubstr("not a .pvs file")));
  expectRefusal({"bake", scene, "--region", "1 2 3 4 5"}, HasSubstr("six numbers"));
  expectRefusal({"bake", scene, "-o", folder.path("missing/a.pvs")}, HasSubstr("missing/a.pvs"));
  expectRefusal({"bake", scene, "-o", scene}, HasSubstr("input"));
  EXPECT_EQ(folder.read("yard.obj"), kYard);
}

TEST_F(CullingCommands, InterruptingABakeKeepsTheOlderFile) {
  folder.write("yard.pvs", "older");
  Process bake({sightlineExecutable(), "bake", scene, "--cell-size", "0.2"});
  ASSERT_TRUE(eventually([&] { return catchesInterrupt(bake.id()); }));
  kill(bake.id(), SIGINT);
  const Outcome outcome = bake.wait();
  EXPECT_NE(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("Cancelled"));
  EXPECT_EQ(folder.read("yard.pvs"), "older");
}

TEST_F(CullingCommands, FoliageChoosesTheZoneCullerAndIsLabelled) {
  EXPECT_EQ(jsonLinesOf({"cull", scene, "--path", path, "--foliage", "0.99"}).at(0)["approximate"], true);
  EXPECT_EQ(jsonLinesOf({"cull", scene, "--path", path, "--culler", "zone"}).at(0)["approximate"], false);
  EXPECT_EQ(
      jsonLinesOf({"why", scene, "--path", path, "--object", "post-far", "--foliage", "1", "--json"}).at(0)["exact"],
      false);
  const Outcome ignored = runSightline({"cull", scene, "--path", path, "--culler", "frustum", "--foliage", "0.9"});
  EXPECT_THAT(ignored.err, HasSubstr("--foliage is ignored"));
  EXPECT_THAT(ignored.out, HasSubstr(R"("approximate":false)"));
  for (const char* value : {"0", "-1", "99", "nan"})
    for (const char* command : {"cull", "bench", "verify"})
      expectRefusal({command, scene, "--path", path, "--foliage", value}, HasSubstr("--foliage"));
  expectRefusal({"info", "demo:forest-huge:12"}, HasSubstr("number of trees"));
}

}  // namespace
}  // namespace sightline::test
