#include "core/support/files.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <filesystem>

#include "core/io/camera_path.h"
#include "core/support/errors.h"
#include "tests/support/scratch_folder.h"

namespace sightline::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

auto failsWith(const std::string& words) { return testing::ThrowsMessage<InputError>(HasSubstr(words)); }

auto entriesIn(const ScratchFolder& folder) { return std::distance(fs::directory_iterator(folder.path("")), {}); }

TEST(Files, AreReplacedThroughLinksAndKeepTheirPermissions) {
  const ScratchFolder folder;
  fs::permissions(folder.write("real", "old"), fs::perms::owner_all);
  fs::create_symlink("real", folder.path("link"));
  checkWritable(folder.path("new"));
  writeFileAtomically(folder.path("link"), "new");
  EXPECT_EQ(readFile(folder.path("real")), "new");
  EXPECT_EQ(fs::status(folder.path("real")).permissions(), fs::perms::owner_all);
  EXPECT_EQ(entriesIn(folder), 2);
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
  EXPECT_EQ(entriesIn(folder), 1);
}

TEST(Files, ErrorsNameTheFileAndTheCause) {
  const ScratchFolder folder;
  EXPECT_THAT([&] { readFile(folder.path("gone")); }, failsWith("gone: cannot be read: No such file"));
  EXPECT_THAT([&] { readFile(folder.path("")); }, failsWith("Is a directory"));
  EXPECT_THAT([&] { checkWritable(folder.path("gone/a")); }, failsWith("gone/a: cannot be written: No such file"));
  EXPECT_THAT([&] { checkWritable(folder.path("")); }, failsWith("Is a directory"));
}

TEST(CameraPath, GivesOneResultHoweverItWasSaved) {
  const ScratchFolder folder;
  const Camera camera{{1.5, 2, -3}, {4, 5, 6}, 60};
  for (const char* saved : {"1.5 2 -3 4 5 6 60", "\xEF\xBB\xBF# Gr\xFCn\r\n\r\n 1.5\t2 -3 4 5 6 60 # here\r\n",
                            "1,5 2 -3 4 5 6 60\r", "1.5,2,-3,4,5,6,60\n,,,,,,\n", "1.5, 2, -3, 4, 5, 6, 60",
                            "1,5;2;-3;4;5;6;60\n;;;;;;", "+15e-1\u00A02 \u22123 4 5 6 60"})
    EXPECT_THAT(readCameraPath(folder.write("a.path", saved)), ElementsAre(camera)) << saved;
  for (const char* whole : {"1,2,3,4,5,6,60\n,,,,,,", "1,2,3, 4,5,6, 60"})
    EXPECT_THAT(readCameraPath(folder.write("a.path", whole)), ElementsAre(Camera{{1, 2, 3}, {4, 5, 6}, 60})) << whole;
}

TEST(CameraPath, APrintedCameraReadsBackExactly) {
  const Camera camera{{0.1F, 1.0 / 3, -1e-9}, {12345.678, 0, 2}, 59.9};
  EXPECT_EQ(parseCamera(formatCamera(camera), "--camera"), camera);
}

TEST(CameraPath, NamesABadLine) {
  const ScratchFolder folder;
  const auto reading = [&](const std::string& line) {
    return [file = folder.write("a.path", "# walk\n" + line)] { readCameraPath(file); };
  };
  EXPECT_THAT(reading(""), failsWith("a.path: holds no camera"));
  EXPECT_THAT(reading("0 0 0 1 1 1"), failsWith("a.path, line 2: has 6 numbers"));
  EXPECT_THAT(reading("0 0 0 1 1 x 60"), failsWith("\"x\" is not a number"));
  EXPECT_THAT(reading("#DIV/0!,0,0,1,1,1,60"), failsWith("line 2: \"#DIV/0!\" is a spreadsheet's error"));
  EXPECT_THAT(reading("0 0 nan 1 1 1 60"), failsWith("finite"));
  EXPECT_THAT(reading("1 1 1 1 1 1 60"), failsWith("are the same"));
  EXPECT_THAT(reading("0 0 0 1 1 1 180"), failsWith("field of view"));
}

}  // namespace
}  // namespace sightline::test
