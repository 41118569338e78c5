#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/support/files.h"
#include "tests/app/commands.h"
#include "tests/support/project_file.h"

/// The `.pvs` files that are kept in tests/data, and the script of docs/other-engines.md.
namespace sightline::test {
namespace {

using testing::ElementsAre;

using Eye = std::array<std::string, 3>;

std::string courtScene() { return projectFile("tests/data/court.obj"); }

std::string printedBy(const Outcome& outcome) {
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out;
}

struct AllAround {
  std::set<int> objects;
  bool fallback = false;
};

/// What `cull` keeps in six wide views that cover every direction.
AllAround culledAround(const Eye& eye, const std::string& pvs) {
  std::string path;
  for (const char* target : {"1e5 0 0", "-1e5 0 0", "0 1e5 0", "0 -1e5 0", "0 0 1e5", "0 0 -1e5"})
    path += eye[0] + ' ' + eye[1] + ' ' + eye[2] + ' ' + target + " 100\n";
  const ScratchFolder folder;
  const std::string file = folder.write("around.path", path);
  AllAround around;
  for (const nlohmann::json& frame : jsonLinesOf({"cull", courtScene(), "--pvs", pvs, "--path", file})) {
    around.objects.merge(frame["visible"].get<std::set<int>>());
    around.fallback = frame["fallback"];
  }
  return around;
}

/// Each file was written by the release that brought in its format version, and must never be made again.
class KeptFile : public testing::TestWithParam<int> {
 protected:
  std::string pvs = projectFile("tests/data/court-v" + std::to_string(GetParam()) + ".pvs");
};

INSTANTIATE_TEST_SUITE_P(EachVersion, KeptFile, testing::Values(1, 2));

TEST_P(KeptFile, HasItsCellsAndSets) {
  ASSERT_EQ(readFile(pvs).at(8), GetParam());
  const std::string expected = readFile(projectFile("tests/data/court-cells.jsonl"));
  EXPECT_TRUE(printedBy(runSightline({"cells", pvs})) == expected);
  EXPECT_TRUE(
      printedBy(Process({"sh", "-c", R"(cat "$1" | "$0" cells /dev/stdin)", sightlineExecutable(), pvs}).wait()) ==
      expected);
}

TEST_P(KeptFile, CullsItsScene) {
  EXPECT_THAT(culledAround({"-11", "1.5", "-5"}, pvs).objects, ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(culledAround({"11", "1.5", "-5"}, pvs).objects, ElementsAre(0, 1, 2, 4));
  EXPECT_THAT(culledAround({"11", "1.5", "13"}, pvs).objects, ElementsAre(0, 1, 2, 5));
  EXPECT_TRUE(culledAround({"11", "9", "13"}, pvs).fallback);
}

TEST(OtherEngines, TheScriptDrawsWhatCullKeeps) {
  const ScratchFolder folder;
  const std::string pvs = folder.path("court.pvs");
  const std::string glb = folder.path("court.glb");
  printedBy(runSightline({"bake", courtScene(), "-o", pvs}));
  printedBy(runSightline({"export", courtScene(), "-o", glb}));
  const std::string cells = folder.write("court.jsonl", printedBy(runSightline({"cells", pvs})));
  const std::array names{"ground", "long wall", "short wall", "west marker", "north marker", "south marker"};

  std::set<std::string> answers;
  // Close to both sides of the askew wall, where cells are turned; in the open; and above all cells.
  for (const Eye& eye : {Eye{"-2.1", "1.7", "-11"}, Eye{"-1.4", "1.7", "-11"}, Eye{"2.5", "1.7", "11.5"},
                         Eye{"3.2", "1.7", "11.5"}, Eye{"11", "1.7", "-5"}, Eye{"11", "30", "-5"}}) {
    const AllAround around = culledAround(eye, pvs);
    EXPECT_EQ(around.fallback, eye[1] == "30");
    std::string expected;
    for (const int id : around.objects) expected += std::to_string(id) + ' ' + names.at(id) + '\n';
    Process script({"python3", projectFile("docs/objects_to_draw.py"), glb, cells, eye[0], eye[1], eye[2]});
    EXPECT_EQ(printedBy(script.wait()), expected) << "from x = " << eye[0];
    answers.insert(expected);
  }
  EXPECT_GE(answers.size(), 4);
}

}  // namespace
}  // namespace sightline::test
