#include "core/support/files.h"

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "tests/support/fails_with.h"
#include "tests/support/scratch_folder.h"

namespace sightline::test {
namespace {

namespace fs = std::filesystem;

TEST(Files, AreReplacedThroughLinksAndKeepTheirPermissions) {
  const ScratchFolder folder;
  fs::permissions(folder.write("real", "old"), fs::perms::owner_all);
  fs::create_symlink("real", folder.path("link"));
  checkWritable(folder.path("new"));
  writeFileAtomically(folder.path("link"), "new");
  EXPECT_EQ(readFile(folder.path("real")), "new");
  EXPECT_EQ(fs::status(folder.path("real")).permissions(), fs::perms::owner_all);
  EXPECT_EQ(folder.names().size(), 2);
}

TEST(Files, AFailedWriteLeavesTheOlderFile) {
  const ScratchFolder folder;
  const std::string file = folder.write("kept", "old");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  EXPECT_THAT([&] { writeFileAtomically(file, std::string(1000, 'x')); }, failsWith("kept: cannot be written"));
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(readFile(file), "old");
  EXPECT_EQ(folder.names().size(), 1);
}

TEST(Files, ErrorsNameTheFileAndTheCause) {
  const ScratchFolder folder;
  EXPECT_THAT([&] { readFile(folder.path("gone")); }, failsWith("gone: cannot be read: No such file"));
  EXPECT_THAT([&] { readFile(folder.path("")); }, failsWith("Is a directory"));
  EXPECT_THAT([&] { checkWritable(folder.path("gone/a")); }, failsWith("gone/a: cannot be written: No such file"));
  EXPECT_THAT([&] { checkWritable(folder.path("")); }, failsWith("Is a directory"));
}

TEST(Files, APipeIsReadToItsEnd) {
  const ScratchFolder folder;
  ASSERT_EQ(mkfifo(folder.path("pipe").c_str(), S_IRWXU), 0);
  const std::string sent(300'000, 'x');
  const std::jthread writer([&] { std::ofstream(folder.path("pipe")) << sent; });
  EXPECT_EQ(readFile(folder.path("pipe")), sent);
}

}  // namespace
}  // namespace sightline::test
