#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/app/commands.h"
#include "tests/support/project_file.h"

namespace sightline::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Outcome runScript(const std::string& name, const std::string& first, const std::string& second) {
  return Process({"/usr/bin/python3", projectFile("scripts/" + name), first, second}).wait();
}

/// The lines that a command prints about a small scene, with known figures in place of some that it measured.
std::string figuresOf(std::vector<std::string> words, const std::vector<nlohmann::json>& known) {
  words.insert(words.end(), {projectFile("tests/data/court.obj"), "--frames", "2", "--json"});
  std::vector<nlohmann::json> rows = jsonLinesOf(words);
  std::string lines;
  for (std::size_t i = 0; i < known.size(); ++i) {
    for (const auto& [key, value] : known[i].items()) rows.at(i).at(key) = value;
    lines += rows.at(i).dump() + '\n';
  }
  return lines;
}

TEST(Scripts, PlotsShowWhatBenchAndVerifyPrint) {
  const ScratchFolder folder;
  const std::string bench =
      figuresOf({"bench", "--culler=frustum", "--culler=pvs", "--culler=incremental", "--culler=zone"},
                {{{"cull_ms", 2.5}, {"cull_ms_p99", 31}, {"frame_ms", 1200}},
                 {{"cull_ms", 0.00123}, {"cull_ms_p99", 0.5}, {"frame_ms", 30}},
                 {{"frame_ms", 40}},
                 {{"frame_ms", 50}, {"objects", 4321}}});
  for (const char* name : {"court.bench.jsonl", "court.draw.jsonl", "5000.trees.jsonl", "20000.trees.jsonl"})
    folder.write(name, bench);
  for (const auto& [culler, kept] : {std::pair("frustum", 900), {"pvs", 30}, {"incremental", 40}, {"zone", 50}})
    folder.write(fmt::format("court.{}.verify.jsonl", culler),
                 figuresOf({"verify", "--culler", culler, "--method=rays", "--resolution=16x9"},
                           {{{"kept", kept}, {"seen", 20}}}));

  const Outcome outcome = runScript("plots.py", folder.path(""), folder.path("plots"));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(folder.read("plots/culling.svg"), AllOf(HasSubstr(">2.5 ms (31 ms)<"), HasSubstr(">1.2 µs (500 µs)<")));
  EXPECT_THAT(folder.read("plots/frames.svg"), AllOf(HasSubstr(">1,200 ms (1×)<"), HasSubstr(">30 ms (40×)<")));
  EXPECT_THAT(folder.read("plots/tightness.svg"), AllOf(HasSubstr(">30 (1.5×)<"), HasSubstr(">20 seen<")));
  EXPECT_THAT(folder.read("plots/scaling.svg"), AllOf(HasSubstr(">20,000<"), HasSubstr(">4,321<")));
}

TEST(Scripts, LinksToMissingFilesAndHeadingsAreNamed) {
  const ScratchFolder folder;
  const std::string sound = folder.write("a.md", "# Why is `it` drawn?\n[up](#why-is-it-drawn) [web](https://b.md)\n");
  const std::string broken = folder.write("b.md", "[a](a.md#why) ![c](c.png)\n```\n[code](d.md)\n```\n");
  EXPECT_EQ(runScript("links.py", sound, sound).status, 0);
  const Outcome outcome = runScript("links.py", sound, broken);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, fmt::format("{0}: a.md has no heading #why\n{0}: there is no c.png\n", broken));
}

}  // namespace
}  // namespace sightline::test
