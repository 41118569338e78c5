#include "core/support/files.h"

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "core/io/box_pairs.h"
#include "core/io/camera_path.h"
#include "core/io/text.h"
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

TEST(Files, APipeIsReadToItsEnd) {
  const ScratchFolder folder;
  ASSERT_EQ(mkfifo(folder.path("pipe").c_str(), S_IRWXU), 0);
  const std::string sent(300'000, 'x');
  const std::jthread writer([&] { std::ofstream(folder.path("pipe")) << sent; });
  EXPECT_EQ(readFile(folder.path("pipe")), sent);
}

TEST(Numbers, OutOfRangeGoToTheRightEnd) {
  const std::string zeros(400, '0');
  EXPECT_EQ(parseNumber("-1e999"), -INFINITY);
  EXPECT_EQ(parseNumber("1" + zeros + "e-1"), INFINITY);
  EXPECT_EQ(parseNumber("0." + zeros + "1"), 0);
  EXPECT_EQ(parseNumber("1e-999"), 0);
  EXPECT_EQ(parseNumber("+-1"), std::nullopt);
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

TEST(CameraPath, MayHaveAHeading) {
  const ScratchFolder folder;
  const Camera camera{{1, 2, 3}, {4, 5, 6}, 60};
  for (const std::string saved :
       {"ex ey ez tx ty tz fov\n1 2 3 4 5 6 60", "sep=;\nWalk of 2024-05-01\n\nx1;y1;z1;x2;y2;z2;angle\n1;2;3;4;5;6;60",
        "eye x\teye y\teye z\tat x\tat y\tat z\tFOV (°)\n-----\n1\t2\t3\t4\t5\t6\t60",
        "\"FOV\",\"tx\",\"ty\",\"tz\",\"ex\",\"ey\",\"ez\"\n60,4,5,6,1,2,3",
        "frame,ex,ey,ez,tx,ty,tz,fov,note\n0,1,2,3,4,5,6,60,gate"})
    EXPECT_THAT(readCameraPath(folder.write("a.path", saved)), ElementsAre(camera)) << saved;
  const std::string half = "ex ey ez tx ty tz fov\n1 2 3 4 5 6 60\n";
  EXPECT_THAT(readCameraPath(folder.write("joined.path", half + half)), ElementsAre(camera, camera));
}

TEST(BoxPairs, GiveOneResultHoweverTheyWereSaved) {
  const ScratchFolder folder;
  std::string wide = "\xFF\xFE";
  for (const char byte : std::string("Pairs 2\r\n\r\n0\t0\t0\t1,5\t1\t1\t2\t2\t2\t3\t3\t4\r\n")) wide += {byte, '\0'};
  for (const std::string& saved : {wide, std::string("from,,,,,,to\n0,0,0,1.5,1,1,2,2,2,3,3,4\n,,,\n")}) {
    const std::vector<BoxPair> pairs = readBoxPairs(folder.write("a.csv", saved));
    ASSERT_EQ(pairs.size(), 1);
    EXPECT_EQ(pairs[0].from.halfSize, DVec3(0.75, 0.5, 0.5));
    EXPECT_EQ(pairs[0].to.center, DVec3(2.5, 2.5, 3));
  }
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
  EXPECT_THAT(reading("0 0 0 1e-160 0 0 60"), failsWith("are the same"));
  EXPECT_THAT(reading("O 0 0 1 1 1 60"), failsWith("line 2: \"O\" is not a number"));
  EXPECT_THAT(reading("0 0 0 1 1 1 60\nthe end"), failsWith("line 3: \"the\" is not a number"));
  EXPECT_THAT(reading("fov x y z u v w\n60 0 0 0 1 1 1"), failsWith("line 3: the heading gives the columns another"));
  EXPECT_THAT(reading("frame,ex,ey,ez,tx,ty,tz,fov\n0,1,,3,4,5,6,60"), failsWith("line 3: has 7 fields"));
  EXPECT_THAT(reading("0 0 0 1 1 1 180"), failsWith("field of view"));
}

}  // namespace
}  // namespace sightline::test
