#include "core/io/box_pairs.h"
#include "core/io/camera_path.h"
#include "tests/core/io/samples.h"
#include "tests/support/fails_with.h"

/// Path and pair files.
namespace sightline::test {
namespace {

using testing::ElementsAre;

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
  const std::string wide = asUtf16("Pairs 2\r\n\r\n0\t0\t0\t1,5\t1\t1\t2\t2\t2\t3\t3\t4\r\n");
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
