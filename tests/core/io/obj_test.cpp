#include <cmath>

#include "core/io/images.h"
#include "core/scene/scene_hash.h"
#include "tests/core/io/samples.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Obj = Loading;

const std::string kCorners = "v 0 0 0\nv 4 0 0\nv 0 3 0\n";
const std::string kTown = "v 0 0 0\nv 4.5 0 0\nv 4.5 2 0\nv 0 2 -1.25\no Café 1\nf 1 2 3\no shed\nf 1 3 4\n";

TEST_F(Obj, GivesOneResultHoweverItWasSaved) {
  const Scene clean = load("town.obj", kTown);
  ASSERT_EQ(clean.bounds.size(), Vec3(4.5, 2, 1.25));
  const std::string latin1 = replaced(kTown, "é", "\xE9");
  for (const std::string& saved :
       {"\xEF\xBB\xBF" + kTown, latin1, asUtf16(latin1), "\xFE\xFF" + widened(latin1, 1, 0), widened(latin1, 0, 1),
        widened(latin1, 0, 3), replaced(kTown, "\n", "\r\n"), replaced(kTown, "\n", "\r"),
        replaced(kTown, "\n", " \t\n\n  "), replaced(kTown, ".", ","), replaced(kTown, "f 1 2 ", "f 1 2 \\\n"),
        replaced(kTown, "o ", "g "), replaced(kTown, "f 1 3 4", "f -4/9 -2//9 -1 # last"), kTown + "l 1 2\np 3\n\x1A",
        "# from C:\\models\\\n" + kTown, replaced(kTown, "4.5", "+45E-1")}) {
    const Scene scene = load("TOWN ü.OBJ", saved);
    EXPECT_THAT(labelsOf(scene), ElementsAre("Café 1", "shed")) << saved;
    EXPECT_EQ(hashScene(scene), hashScene(clean)) << saved;
  }
}

TEST_F(Obj, GroupsDivideTheFileOnlyWhereObjectsDoNot) {
  const auto labels = [&](std::string_view body) {
    return labelsOf(load("level.obj", kCorners + replaced(std::string(body), ";", "\nf 1 2 3\n")));
  };
  EXPECT_THAT(labels(";"), ElementsAre("level"));
  EXPECT_THAT(labels("o all\ng a;g b;"), ElementsAre("a", "b"));
  EXPECT_THAT(labels("o house\ng brick;"), ElementsAre("house"));
  EXPECT_THAT(labels("o a\ng x;g y;o b;"), ElementsAre("a", "b"));
  EXPECT_THAT(labels("o tree #2;o tree #2;"), ElementsAre("tree #2", "tree #2"));
  EXPECT_THAT(labels("g a\nusemtl x;usemtl y;"), ElementsAre("a"));
}

TEST_F(Obj, OnlyCertainlyOpaqueMaterialsBlockSight) {
  folder.write("solid.png", encodePng({1, 1, {9, 9, 9, 255}}));
  folder.write("leaf.png", encodePng({2, 1, {9, 9, 9, 255, 9, 9, 9, 0}}));
  const auto blocks = [&](const std::string& lines) {
    folder.write("m.mtl", "newmtl a\r\n" + lines);
    return firstMaterialOf(load("a.obj", "mtllib m.mtl\nusemtl a\n" + kCorners + "f 1 2 3")).blocksSight();
  };
  for (const char* opaque : {"", "d 1\nTr 0", "d 1\nTr 1", "illum 4\nTf 1 1 1", "map_Kd solid.png", "map_Kd gone.png"})
    EXPECT_TRUE(blocks(opaque)) << opaque;
  for (const char* clear : {"d 0.99", "d 0,5", "d -halo 0.5", "d ?", "Tr 0.2", "d 1\nTr 0.2", "Tr 1", "illum 7",
                            "illum 4", "map_d gone.png", "map_d solid.png", "map_Kd -s 1 1 1 -clamp on leaf.png"})
    EXPECT_FALSE(blocks(clear)) << clear;
}

TEST_F(Obj, FindsFilesAndMaterialsNamedOnAnotherMachine) {
  folder.write("red brick.png", encodePng({1, 1, {200, 0, 0, 255}}));
  folder.write("my town.mtl", "newmtl Gru\xCC\x88n_1\nmap_Kd C:\\Art\\Red Brick.PNG\nnewmtl b\nmap_Kd gone.png\n");
  const Scene scene = load("a.obj", "mtllib My Town.mtl\nmtllib lost.mtl\n" + kCorners +
                                        "vt 0.25 1\nusemtl Grün 1\nf 1/1 2/1 3/1\nusemtl b\nf 1 2 3");
  ASSERT_EQ(firstMaterialOf(scene).texture, TextureId{0});
  EXPECT_THAT(scene.textures[0].rgba, ElementsAre(200, 0, 0, 255));
  EXPECT_EQ(scene.meshes[0].uvs[0], Vec2(0.25, 0));
  EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr("lost.mtl"), HasSubstr("gone.png")));
}

TEST_F(Obj, ACommentAfterANameDoesNotLoseTheMaterial) {
  folder.write("leaf.png", encodePng({1, 1, {9, 9, 9, 0}}));
  folder.write("m.mtl", "newmtl pane # thin\nd 0.5\nnewmtl leaf\nmap_Kd leaf.png # oak\nnewmtl Material #1\nd 0.5\n");
  const auto blocks = [&](const std::string& name) {
    return firstMaterialOf(load("a.obj", "mtllib m.mtl\nusemtl " + name + '\n' + kCorners + "f 1 2 3")).blocksSight();
  };
  for (const char* clear : {"pane", "pane # north", "leaf # green", "Material #1"})
    EXPECT_FALSE(blocks(clear)) << clear;
  EXPECT_TRUE(blocks("Material #2"));
}

TEST_F(Obj, CornersShareAVertexOnlyWhereAllTheirIndicesAgree) {
  const Scene scene = load("a.obj", kCorners + "v 4 3 0\nvt 0 0\nvt 1 1\nf 3/1 1/1 2/1\nf 2/1 4/1 3/2");
  EXPECT_THAT(scene.meshes[0].triangles, ElementsAre(Triangle{0, 1, 2}, Triangle{2, 3, 4}));
  EXPECT_THAT(scene.meshes[0].positions,
              ElementsAre(Vec3(0, 3, 0), Vec3(0), Vec3(4, 0, 0), Vec3(4, 3, 0), Vec3(0, 3, 0)));
}

TEST_F(Obj, OnePositionMayHaveManyVertices) {
  std::string text = kCorners;
  for (int i = 0; i < 200; ++i) text += "vt 0 0\nf 1/-1 2 3\nf 1/1 2 3\n";
  const Scene scene = load("a.obj", text);
  EXPECT_EQ(scene.meshes[0].positions.size(), 202);
  EXPECT_EQ(scene.meshes[0].triangles[398], (Triangle{201, 1, 2}));
  EXPECT_EQ(scene.meshes[0].triangles[399], (Triangle{0, 1, 2}));
}

TEST_F(Obj, ReadsVertexColours) {
  const Scene scene = load("scan.obj", "v 0 0 0\nv 1 0 0 1 0 0\nv 0 1 0 0 255 0\nf 1 2 3");
  EXPECT_THAT(scene.meshes[0].colors,
              ElementsAre(Rgba8{255, 255, 255, 255}, Rgba8{255, 0, 0, 255}, Rgba8{0, 255, 0, 255}));
}

TEST_F(Obj, MapCoordinatesKeepTheirMillimetres) {
  const Scene scene =
      load("map.obj",
           "v 0 0 0\nv 691000.071 5336000.113 519\nv 691004.072 5336000.113 519\n"
           "v 691000.071 5336003.116 519\nv 691000.071 5336000.113 521.002\no a\nf 2 3 4\no b\nf 2 3 5");
  EXPECT_EQ(scene.notes.sourceUp, 'z');
  EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr("took Z as up")));
  EXPECT_LT(glm::distance(DVec3(scene.bounds.min) + scene.origin, DVec3(691000.071, 519, -5336003.116)), 1e-5);
  EXPECT_LT(glm::distance(scene.bounds.size(), Vec3(4.001, 2.002, 3.003)), 1e-5);
  EXPECT_EQ(scene.objects[0].bounds.max.x, scene.objects[1].bounds.max.x);
}

TEST_F(Obj, GuessesZUpForATownButNotForAWall) {
  const std::string walls = "v 0 0 0\nv 300 200 0\nv 300 200 9\nv 0 300 0\nv 200 0 0\nv 200 0 9\nf 1 2 3\nf 4 5 6";
  EXPECT_EQ(load("town.obj", walls).notes.sourceUp, 'z');
  EXPECT_EQ(loadScene({folder.path("town.obj"), 'y'}).bounds.size(), Vec3(300, 300, 9));
  const Scene wall = load("wall.obj", "v 0 0 0\nv 300 0 0\nv 0 300 0\nv 0 0 9\nf 1 2 3\nf 1 2 4");
  EXPECT_EQ(wall.notes.sourceUp, 'y');
  EXPECT_THAT(wall.notes.warnings, IsEmpty());
}

TEST_F(Obj, DropsWhatIsNotFiniteAndRefusesWhatIsBroken) {
  const Scene scene = load("a.obj", kTown + "v nan -1.#IND 1e999\nf 1 2 5\n");
  EXPECT_EQ(scene.triangleCount, 2);
  EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr("not finite")));

  EXPECT_THAT(refusal("a.obj", ""), HasSubstr("empty"));
  EXPECT_THAT(refusal("a.obj", kCorners), HasSubstr("no triangles"));
  EXPECT_THAT(refusal("a.obj", kCorners + "f 1 2 77"), HasSubstr("line 4: a face uses vertex 77"));
  EXPECT_THAT(refusal("a.obj", kCorners + "f 1 2 -4"), HasSubstr("line 4"));
  EXPECT_THAT(refusal("a.obj", "v 1 2\n"), HasSubstr("line 1"));
  EXPECT_THAT(refusal("a.obj", "\nv 1 2 3m\n"), HasSubstr("line 2: \"3m\" is not a number"));
}

}  // namespace
}  // namespace sightline::test
