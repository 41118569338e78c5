#include <fmt/core.h>

#include "tests/core/io/samples.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Collada = Loading;

const std::string kWallNode = R"(<node name="east wall"><instance_geometry url="#g"><bind_material><technique_common>
<instance_material symbol="s" target="#m"/></technique_common></bind_material></instance_geometry></node>)";

/// A wall 4 by 3 at z = 1. Vertices 4 to 7 outline a window 1 by 1.
const std::string kDocument = R"(<?xml version="1.0" encoding="utf-8"?>
<COLLADA version="1.4.1"><asset><unit meter="1.0"/><up_axis>Y_UP</up_axis></asset>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert></lambert></technique></profile_COMMON>
</effect></library_effects>
<library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="a" count="24">0 0 1 4 0 1 4 3 1 0 3 1 1 1 1 2 1 1 2 2 1 1 2 1</float_array>
<technique_common><accessor source="#a" count="8" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<polygons count="1" material="s"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2 3</p></polygons>
</mesh></geometry></library_geometries><library_nodes></library_nodes>
<library_visual_scenes><visual_scene id="s">)" +
                              kWallNode + R"(</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>
)";

std::string nested(int levels) {
  std::string opening;
  std::string closing;
  for (int i = 0; i < levels; ++i) {
    opening += "<node>";
    closing += "</node>";
  }
  return replaced(kDocument, kWallNode, opening + kWallNode + closing);
}

TEST_F(Collada, OpensHoweverItWasSaved) {
  for (const std::string& text : savedForms(kDocument)) {
    const Scene scene = load("A.DAE", text);
    EXPECT_THAT(labelsOf(scene), ElementsAre("east wall"));
    EXPECT_EQ(areaOf(scene), 12);
  }
}

TEST_F(Collada, AppliesItsUnitAndUpAxis) {
  expectBounds(load("a.dae", replaced(kDocument, "\"1.0\"/>", "\" 0,5\"/>")), {0, 0, 0.5}, {2, 1.5, 0.5});
  expectBounds(load("a.dae", replaced(kDocument, "Y_UP", "\n Z_UP\n")), {0, 1, -3}, {4, 1, 0});
  expectBounds(load("a.dae", replaced(kDocument, "Y_UP", "X_UP")), {-3, 0, 1}, {0, 4, 1});
}

TEST_F(Collada, KeepsHolesOpen) {
  EXPECT_EQ(areaOf(load("a.dae", replaced(kDocument, "<p>0 1 2 3</p>", "<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph>"))), 11);
}

TEST_F(Collada, UnderstandsEachTransparencyMode) {
  const auto opacity = [this](const char* mode, const char* color) {
    const std::string effect = fmt::format(
        R"(<lambert><transparent opaque="{}"><color>{}</color></transparent><transparency><float>1</float></transparency>)",
        mode, color);
    const Scene scene = load("a.dae", replaced(kDocument, "<lambert>", effect));
    return firstMaterialOf(scene).blocksSight() ? 1 : std::min(firstMaterialOf(scene).color.a, 0.9F);
  };
  EXPECT_EQ(opacity("A_ONE", "0 0 0 1"), 1);
  EXPECT_EQ(opacity("A_ZERO", "1 1 1 0"), 1);
  EXPECT_EQ(opacity("RGB_ZERO", "0 0 0 1"), 1);
  EXPECT_EQ(opacity("RGB_ONE", "1 1 1 1"), 1);
  EXPECT_NEAR(opacity("A_ONE", "1 1 1 0.25"), 0.25, 1e-5);
  EXPECT_NEAR(opacity("RGB_ZERO", "0.25 0.25 0.25 1"), 0.75, 1e-5);
}

TEST_F(Collada, WarnsOfANodeThatIsMissing) {
  const Scene scene =
      load("a.dae", replaced(kDocument, kWallNode, kWallNode + R"(<node><instance_node url="#gone"/></node>)"));
  EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr("gone")));
}

TEST_F(Collada, NestsUpToTheLimit) {
  EXPECT_EQ(areaOf(load("a.dae", nested(1000))), 12);
  EXPECT_THAT(refusal("a.dae", nested(100'000)), HasSubstr("nest"));
}

TEST_F(Collada, IsRefusedWhenItOnlyClaimsToBeHuge) {
  const auto withLibrary = [](const std::string& nodes) {
    return replaced(replaced(kDocument, kWallNode, R"(<node><instance_node url="#n0"/></node>)"), "<library_nodes>",
                    "<library_nodes>" + nodes);
  };
  std::string doubling;
  for (int i = 0; i < 60; ++i)
    doubling +=
        fmt::format(R"(<node id="n{0}"><instance_node url="#n{1}"/><instance_node url="#n{1}"/></node>)", i, i + 1);
  EXPECT_THAT(refusal("a.dae", withLibrary(doubling)), HasSubstr("objects"));
  EXPECT_THAT(refusal("a.dae", withLibrary(R"(<node id="n0"><instance_node url="#n0"/></node>)")), HasSubstr("itself"));
  EXPECT_THAT(refusal("a.dae", replaced(kDocument, "count=\"24\"", "count=\"2000000000\"")), HasSubstr("count"));
  EXPECT_THAT(refusal("a.dae", kDocument.substr(0, 600)), HasSubstr("cut short"));
}

TEST_F(Collada, IsTurnedOnceWhenItStatesZUp) {
  const std::string file = folder.write("a.dae", R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.5"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="f" count="9">0 0 0 2 4 0 0 0 8</float_array>
<technique_common><accessor source="#f" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry>
</library_geometries><library_visual_scenes><visual_scene id="s"><node id="n" name="mast"><instance_geometry url="#g"/>
</node></visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)");
  EXPECT_EQ(loadScene({file}).bounds.size(), Vec3(1, 4, 2));
  EXPECT_EQ(loadScene({file, 'z'}).bounds.size(), Vec3(1, 4, 2));
  EXPECT_EQ(loadScene({file, 'y'}).bounds.size(), Vec3(1, 2, 4));
}

}  // namespace
}  // namespace sightline::test
