#include "tests/core/io/samples.h"

/// Most samples hold the triangle (0, 0, 0), (1.5, 0, 0), (0, 4, 2).
namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Ply = Loading;
using Stl = Loading;

const std::string kMast = packed(0.0F, 0.0F, 0.0F, 1.5F, 0.0F, 0.0F, 0.0F, 4.0F, 2.0F);
const std::string kTextStl =
    "solid tall mast\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 4 2\nendloop\nendfacet\n"
    "endsolid\n";

std::string binaryStl(std::uint32_t count) {
  const std::string title = "solid, as some exporters start even a binary file";
  return title + std::string(80 - title.size(), ' ') + packed(count, 0.0F, 0.0F, 0.0F) + kMast + std::string(2, '\0');
}

std::string ply(const std::string& format, const std::string& data) {
  return "ply\nformat " + format + " 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
         "element face 1\nproperty list uchar int vertex_indices\nend_header\n" + data;
}

const std::string kTextPly = ply("ascii", "0 0 0\n1.5 0 0\n0 4 2\n3 0 1 2\n");
const std::string kBinaryPly = ply("binary_little_endian", kMast + packed('\3', 0, 1, 2));

void expectMast(const Scene& scene) {
  EXPECT_EQ(scene.triangleCount, 1);
  expectBounds(scene, DVec3(0), {1.5, 4, 2}, 1e-6);
  EXPECT_TRUE(firstMaterialOf(scene).blocksSight());
  EXPECT_THAT(scene.notes.warnings, IsEmpty());
}

TEST_F(Stl, OpensHoweverItWasSaved) {
  for (const std::string& text : savedForms(kTextStl)) expectMast(load("A.STL", text));
  expectMast(load("a.stl", replaced(kTextStl, ".", ",")));
  expectMast(load("a.stl", replaced(kTextStl, "vertex", "VERTEX")));
  expectMast(load("a.stl", binaryStl(1)));
  expectMast(load("a.stl", binaryStl(1) + "\r\n"));
}

TEST_F(Stl, HasAnObjectForEachSolid) {
  EXPECT_THAT(labelsOf(load("a.stl", kTextStl + "solid\nendsolid\n" + replaced(kTextStl, "tall mast", ""))),
              ElementsAre("tall mast", "a"));
}

TEST_F(Stl, IsRefusedWhenBroken) {
  EXPECT_THAT(refusal("a.stl", replaced(kTextStl, "endsolid", "")), HasSubstr("cut short"));
  EXPECT_THAT(refusal("a.stl", replaced(kTextStl, "1.5", "1.5m")), HasSubstr("line 5"));
  EXPECT_THAT(refusal("a.stl", replaced(kTextStl, "vertex 0 0 0", "")), HasSubstr("2 vertices"));
  EXPECT_THAT(refusal("a.stl", binaryStl(0x8000'0001)), HasSubstr("cut short"));  // its size is right in 32 bits
}

TEST_F(Stl, KeepsTheFloatsThatStoredCellsWereBakedWith) {
  EXPECT_EQ(load("a.stl", replaced(kTextStl, "1.5", "1.1e+02")).bounds.max.x, 1.1F * 100);
  EXPECT_EQ(load("a.stl", replaced(kTextStl, "1.5", "1.2e+02")).bounds.max.x, 1.2F * 100);
}

TEST_F(Ply, OpensHoweverItWasSaved) {
  for (const std::string& text : savedForms(kTextPly)) expectMast(load("A.PLY", text));
  expectMast(load("a.ply", replaced(kTextPly, "1.5", "1,5")));
  expectMast(load("a.ply", replaced(kTextPly, "format", "comment first\nformat")));
  expectMast(load("a.ply", replaced(kBinaryPly, "\n", "\r\n")));
  expectMast(load("a.ply", replaced(kBinaryPly, "end_header\n" + packed('\0'), "end_header\n\n")));

  std::string swapped = kMast + packed(0, 1, 2);
  for (auto word = swapped.begin(); word != swapped.end(); word += 4) std::reverse(word, word + 4);
  expectMast(load("a.ply", ply("binary_big_endian", swapped.insert(kMast.size(), "\3"))));
}

TEST_F(Ply, SkipsUnknownElementsAndReadsStrips) {
  std::string text = ply("ascii", "7 7\n0 0 0\n2 0 0\n0 0 3\n2 0 3\n8 0 1 2 3 -1 0 1 2\n");
  text = replaced(text, "element vertex 3", "element camera 1\nproperty int a\nproperty int b\nelement vertex 4");
  EXPECT_EQ(areaOf(load("a.ply", replaced(text, "face", "tristrips"))), 9);
}

TEST_F(Ply, FacesMayBeSeeThrough) {
  const std::string text = replaced(kTextPly, "end_header", "property uchar alpha\nend_header");
  EXPECT_FALSE(firstMaterialOf(load("a.ply", replaced(text, "3 0 1 2", "3 0 1 2 128"))).blocksSight());
  expectMast(load("a.ply", replaced(text, "3 0 1 2", "3 0 1 2 0")));
}

TEST_F(Ply, KeepsMillimetresInMapCoordinatesOrWarns) {
  const std::string text =
      ply("ascii", "691000.071 5336000.113 519\n691001.572 5336000.113 519\n691000.071 5336004.118 521\n3 0 1 2\n");
  const std::string doubles =
      packed(691000.071, 5336000.113, 519.0, 691001.572, 5336000.113, 519.0, 691000.071, 5336004.118, 521.0);
  const std::string binary = replaced(ply("binary_little_endian", doubles + packed('\3', 0, 1, 2)), "float", "double");
  for (const std::string& file : {text, binary})
    expectBounds(load("a.ply", file), {691000.071, 519, -5336004.118}, {691001.572, 521, -5336000.113}, 1e-4);

  const std::string floats = packed(7e5F, 5e6F, 0.0F, 700'010.0F, 5e6F, 0.0F, 7e5F, 5'000'010.0F, 2.0F, '\3', 0, 1, 2);
  EXPECT_THAT(load("a.ply", ply("binary_little_endian", floats)).notes.warnings,
              testing::Contains(HasSubstr("steps of 0.5")));
}

TEST_F(Ply, IsRefusedWhenBroken) {
  for (std::size_t size = 4; size < kBinaryPly.size(); ++size)
    EXPECT_THAT(refusal("a.ply", kBinaryPly.substr(0, size)), HasSubstr("cut short")) << size;
  for (const std::string& file : {kTextPly, kBinaryPly})
    EXPECT_THAT(refusal("a.ply", replaced(file, "vertex 3", "vertex 2000000000")), HasSubstr("cut short"));
  EXPECT_THAT(refusal("a.ply", replaced(kTextPly, "3 0 1 2", "3 0 1 77")), HasSubstr("77"));
  EXPECT_THAT(refusal("a.ply", replaced(kTextPly, "face 1", "face 0")), HasSubstr("point cloud"));
}

TEST_F(Ply, CoversJustAConcaveFace) {
  const Scene scene =
      load("ell.ply",
           "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n"
           "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
           "4 0 0\n4 0 1\n1 0 1\n1 0 4\n0 0 4\n0 0 0\n6 0 1 2 3 4 5\n");
  EXPECT_THAT(labelsOf(scene), ElementsAre("ell"));
  EXPECT_DOUBLE_EQ(areaOf(scene), 7);
  EXPECT_TRUE(firstMaterialOf(scene).blocksSight());
}

TEST_F(Ply, HidesNothingWhereVertexColoursAreClear) {
  const auto blocks = [&](const char* alpha) {
    const std::string scan =
        "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
        "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\nelement face 1\n"
        "property list uchar int vertex_indices\nend_header\n0 0 0 9 9 9 A\n1 0 0 9 9 9 A\n0 1 0 9 9 9 A\n3 0 1 2\n";
    return firstMaterialOf(load("scan.ply", replaced(scan, "A", alpha))).blocksSight();
  };
  EXPECT_TRUE(blocks("255"));
  EXPECT_FALSE(blocks("128"));
  EXPECT_TRUE(blocks("0")) << "an unused channel";
}

}  // namespace
}  // namespace sightline::test
