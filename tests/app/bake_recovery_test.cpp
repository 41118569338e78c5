#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "tests/support/eventually.h"
#include "tests/support/process.h"
#include "tests/support/street_scene.h"

/// Bakes that are killed, run out of room, meet each other, or are spread over ranks.
namespace sightline::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class BakeRecovery : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(Process(command).wait().status, 0);
    whole = out.read("street.pvs");
    out.write("street.pvs", "older");
  }

  void awaitProgress() const {
    constexpr std::uintmax_t kManyCells = 30'000;
    ASSERT_TRUE(eventually([&] {
      const std::string last = out.names().back();
      std::error_code gone;
      return last.ends_with(".part") && std::filesystem::file_size(out.path(last), gone) > kManyCells;
    }));
  }

  void expectWholeFileAlone() const {
    EXPECT_TRUE(out.read("street.pvs") == whole);
    EXPECT_THAT(out.names(), ElementsAre("street.pvs"));
  }

  void expectToCarryOn(const Words& words) const {
    EXPECT_EQ(out.read("street.pvs"), "older");
    const Outcome outcome = Process(words).wait();
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("Carrying on"));
    expectWholeFileAlone();
  }

  ScratchFolder in;
  ScratchFolder out;
  Words command{sightlineExecutable(), "bake", street::write(in),     "--cell-size", "1", "--region",
                "-15 0 -9 15 4 15",    "-o",   out.path("street.pvs")};
  Words slowly = command + Words{"--threads", "1"};
  std::string whole;
};

TEST_F(BakeRecovery, CarriesOnAfterCtrlCAndAfterAKill) {
  for (const int signal : {SIGINT, SIGKILL}) {
    out.write("street.pvs", "older");
    Process bake(slowly);
    awaitProgress();
    kill(bake.id(), signal);
    EXPECT_EQ(bake.wait().status, 128 + signal);
    expectToCarryOn(command);
  }
}

TEST_F(BakeRecovery, CarriesOnAfterAQuotaIsReached) {
  const Outcome outcome = Process(Words{"prlimit", "--fsize=30000"} + command).wait();
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("street.pvs"), HasSubstr("File too large")));
  expectToCarryOn(command);
}

TEST_F(BakeRecovery, CarriesOnAfterTheDiskIsFull) {
  const Words withOwnMounts{"unshare", "--map-root-user", "--mount", "sh", "-ec"};
  if (Process(withOwnMounts + Words{R"(mount -t tmpfs none "$0")", out.path("")}).wait().status != 0)
    GTEST_SKIP() << "this system lets no user mount a small disk";
  const std::string script = R"(cd "$0" && mount -t tmpfs -o size=32k none "$0" && (cd "$0" && printf older >street.pvs)
                                "$@" || echo "status $?"
                                cp "$0"/* .)";
  const Outcome outcome = Process(withOwnMounts + Words{script, out.path("")} + command).wait();
  EXPECT_EQ(outcome.out, "status 2\n");
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("street.pvs"), HasSubstr("No space left")));
  expectToCarryOn(command);
}

TEST_F(BakeRecovery, TwoBakesToOneFileTakeTurns) {
  Process first(slowly);
  Process second(slowly);
  EXPECT_EQ(first.wait().status, 0);
  EXPECT_EQ(second.wait().status, 0);
  expectWholeFileAlone();
}

#ifdef SIGHTLINE_MPIRUN

Words ranks(int count) {
  Words words{SIGHTLINE_MPIRUN, "-n", std::to_string(count), "--oversubscribe", "--bind-to", "none"};
  // Shared memory is all that one machine needs, and the other transports take a second to rule themselves out.
  words = words + Words{"--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "odls_base_sigkill_timeout", "0"};
  return geteuid() == 0 ? words + Words{"--allow-run-as-root"} : words;
}

TEST_F(BakeRecovery, RanksGiveTheSameBytesAndOneReport) {
  const Outcome outcome = Process(ranks(3) + slowly + Words{"--json"}).wait();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 1);
  EXPECT_THAT(outcome.out, HasSubstr("\"bytes\":" + std::to_string(whole.size())));
  expectWholeFileAlone();
}

TEST_F(BakeRecovery, ARankThatDiesCostsAResume) {
  const Words notingIds{"sh", "-c", R"(echo $$ >"$0$OMPI_COMM_WORLD_RANK" && exec "$@")", in.path("rank")};
  for (const char* victim : {"rank0", "rank1"}) {
    out.write("street.pvs", "older");
    Process launcher(ranks(2) + notingIds + slowly);
    awaitProgress();
    kill(std::stoi(in.read(victim)), SIGKILL);
    EXPECT_NE(launcher.wait().status, 0);
    expectToCarryOn(ranks(2) + slowly);
  }
}

TEST_F(BakeRecovery, RanksWithDifferentSettingsAreRefused) {
  const Outcome outcome = Process(ranks(1) + slowly + Words{":", "-n", "1"} + slowly + Words{"--exact"}).wait();
  EXPECT_NE(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("do not all have the same"));
  EXPECT_EQ(out.read("street.pvs"), "older");
}

#endif

}  // namespace
}  // namespace sightline::test
