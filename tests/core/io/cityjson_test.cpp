#include <fmt/format.h>

#include "core/scene/world.h"
#include "core/walking/tour.h"
#include "tests/core/io/samples.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// 0 to 3: a wall 10 m wide and 5 m high. 4 to 7: a 2 m window in it. 8, 9: the back of a 10 m square floor.
constexpr std::string_view kVertices =
    "[[0,0,0],[10000,0,0],[10000,0,5000],[0,0,5000],[1000,0,1000],[3000,0,1000],[3000,0,3000],[1000,0,3000],"
    "[10000,10000,0],[0,10000,0]]";
constexpr std::string_view kMillimetres = R"("transform":{"scale":[0.001,0.001,0.001],"translate":[0,0,0]})";
constexpr std::string_view kWall = "[[0,1,2,3]]";
constexpr std::string_view kWindow = "[[4,5,6,7]]";
constexpr std::string_view kFloor = "[[0,1,8,9]]";

std::string geometry(std::string_view lod, std::string_view surfaces, std::string_view more = "") {
  return fmt::format(R"({{"type":"MultiSurface","lod":{},"boundaries":[{}]{}}})", lod, surfaces, more);
}

std::string object(std::string_view id, std::string_view geometries, std::string_view type = "Building",
                   std::string_view more = "") {
  return fmt::format(R"("{}":{{"type":"{}","geometry":[{}]{}}})", id, type, geometries, more);
}

std::string city(std::string_view objects, std::string_view more = kMillimetres,
                 std::string_view vertices = kVertices) {
  return fmt::format(R"({{"type":"CityJSON","version":"2.0","CityObjects":{{{}}},"vertices":{},{}}})", objects,
                     vertices, more);
}

std::string inMillimetres(std::string_view more) { return fmt::format("{},{}", kMillimetres, more); }

double opaqueAreaOf(Scene scene) {
  for (Mesh& mesh : scene.meshes)
    for (const MeshPart& part : mesh.parts)
      if (!scene.material(part.material).blocksSight())
        std::fill_n(mesh.triangles.begin() + part.firstTriangle, part.triangleCount, Triangle{});
  return areaOf(scene);
}

class CityJson : public Loading {
 protected:
  Scene open(std::string_view text) const { return load("a.city.json", text); }
  double area(std::string_view geometries) const { return areaOf(open(city(object("a", geometries)))); }
  std::string fault(std::string_view geometries) const { return refusal("a.json", city(object("a", geometries))); }

  /// A triangle in a file of version 1.0, which needs no transform.
  Scene inSystem(std::string_view system, std::string_view vertices) const {
    return open(fmt::format(
        R"({{"type":"CityJSON","version":"1.0","metadata":{{"referenceSystem":"{}"}},"CityObjects":{{{}}},"vertices":{}}})",
        system, object("a", geometry("1", "[[0,1,2]]")), vertices));
  }
};

TEST_F(CityJson, StandsUprightAndKeepsTheMillimetreOnAMap) {
  const Scene scene =
      open(city(object("a", geometry("1", kWall) + "," + geometry("1", kFloor)),
                R"("transform":{"scale":[0.001,0.002,0.001],"translate":[2600000.001,5400000.002,30]})"));
  EXPECT_LT(glm::distance(DVec3(scene.bounds.min) + scene.origin, DVec3(2600000.001, 30, -5400020.002)), 1e-5);
  EXPECT_LT(glm::distance(scene.bounds.size(), Vec3(10, 5, 20)), 1e-5);
  EXPECT_THAT(scene.notes.warnings, IsEmpty());
}

TEST_F(CityJson, TakesTheHighestLevelThatHasSurfaces) {
  EXPECT_EQ(area(geometry(R"("2")", kWall) + "," + geometry(R"("2.2")", kWindow) + "," + geometry("1.3", kFloor)), 4);
  EXPECT_EQ(area(geometry("3", "") + R"(,{"type":"MultiPoint","lod":4,"boundaries":[0]},)" + geometry("0", kFloor)),
            100);
  EXPECT_EQ(area(geometry("2", kWall) + "," + geometry("2", "[[1,2,3,0]],[[0,1,8,9]]")), 150) << "one wall, told twice";
}

TEST_F(CityJson, ReadsEveryKindOfSurfaceAndSolidWithItsWindows) {
  for (const auto& [type, depth] : {std::pair("MultiSurface", 1),
                                    {"CompositeSurface", 1},
                                    {"Solid", 2},
                                    {"MultiSolid", 3},
                                    {"CompositeSolid", 3}}) {
    const Scene scene = open(city(object(
        "a", fmt::format(R"({{"type":"{0}","lod":"3","boundaries":{1}[[0,1,2,3],[4,5,6,7]],[[4,5,6,7]],[[0,1,8,9]]{2},
          "semantics":{{"surfaces":[{{"type":"Window"}},{{"type":"ClosureSurface"}}],"values":{1}null,0,1{2}}}}})",
                         type, std::string(depth, '['), std::string(depth, ']')))));
    EXPECT_EQ(areaOf(scene), 150) << type;
    EXPECT_EQ(opaqueAreaOf(scene), 46) << type;
  }
}

TEST_F(CityJson, TakesColourAndTransparencyFromTheDefaultTheme) {
  const std::string appearance = inMillimetres(R"("appearance":{"default-theme-material":"z","materials":[
      {"name":"brick","diffuseColor":[1,0,0]},{"name":"glass","transparency":0.01}]})");
  const auto withThemes = [&](std::string_view more) {
    return open(city(object("a", geometry("2", "[[0,1,2,3]],[[0,1,8,9]]", more)), appearance));
  };
  const Scene scene = withThemes(R"(,"material":{"a":{"value":1},"z":{"values":[0,1]}})");
  EXPECT_EQ(opaqueAreaOf(scene), 50);
  EXPECT_LT(glm::distance(firstMaterialOf(scene).color, Vec4(1, 0, 0, 1)), 1e-6);
  EXPECT_EQ(opaqueAreaOf(withThemes(R"(,"material":{"a":{"value":1}})")), 0);
  EXPECT_EQ(opaqueAreaOf(withThemes(R"(,"material":{"a":{"value":0}},
      "semantics":{"surfaces":[{"type":"Window"}],"values":[0,null]})")),
            100);
  EXPECT_THAT(withThemes(R"(,"material":{"a":{"values":[2,-1]}})").notes.warnings,
              ElementsAre(HasSubstr("not exist: 2")));
}

TEST_F(CityJson, DrawsAWholeOrItsPartsButNotBoth) {
  const auto drawn = [&](const std::string& whole, const std::string& part, std::string_view type = "BuildingPart") {
    return labelsOf(open(city(object("whole", whole) + "," + object("part", part, type, R"(,"parents":["whole"])"))));
  };
  EXPECT_THAT(drawn(geometry("0", kFloor), geometry("2", kFloor)), ElementsAre("part"));
  EXPECT_THAT(drawn(geometry("2", kFloor), geometry("2", kFloor)), ElementsAre("part"));
  EXPECT_THAT(drawn(geometry("3", kFloor), geometry("1", kFloor)), ElementsAre("whole"));
  EXPECT_THAT(drawn(geometry("2", kFloor), geometry("2", kWall), "BuildingStorey"), ElementsAre("whole"));
  for (const std::string_view lod : {"1", "2", "3"})
    EXPECT_THAT(drawn(geometry("2", kFloor), geometry(lod, kWall)), ElementsAre("part", "whole")) << "an annex";
  EXPECT_THAT(drawn(geometry("2", kFloor), geometry("3", kFloor), "BuildingRoom"), ElementsAre("part", "whole"));
}

TEST_F(CityJson, PlacesTemplatesRowByRowAndWithoutTheTransform) {
  const std::string instance = R"({"type":"GeometryInstance","template":0,"boundaries":[8],
      "transformationMatrix":[0,-2,0,1, 2,0,0,0, 0,0,3,0, 0,0,0,1]})";
  const Scene scene = open(city(object("a", instance + "," + geometry("1", kFloor)) + "," + object("b", instance),
                                inMillimetres(R"("geometry-templates":{"vertices-templates":[[0,0,0],[1,0,0],[0,0,1]],
                                  "templates":[)" +
                                              geometry("2", "[[0,1,2]]") + "]}")));
  EXPECT_THAT(labelsOf(scene), ElementsAre("a", "b"));
  EXPECT_EQ(scene.meshes.size(), 1);
  EXPECT_EQ(scene.bounds.min, Vec3(11, 0, -12));
  EXPECT_EQ(scene.bounds.max, Vec3(11, 3, -10));
}

TEST_F(CityJson, GivesOneResultHoweverItWasSaved) {
  const std::string wall = object(R"(w\u00e4ll)", geometry("1", kWall));
  const std::string floor = object("floor", geometry("1", kFloor), "Road", R"(,"attributes":{"h":NaN,"s":"}\"]"})");
  const auto feature = [](const std::string& one) {
    return fmt::format(R"({{"type":"CityJSONFeature","CityObjects":{{{}}},"vertices":{}}})", one, kVertices);
  };
  const std::string plain = city(wall + "," + floor);
  const std::string reordered =
      fmt::format(R"({{"vertices":{}{},{},"CityObjects":{{{},{}}},"version":"1.1","type":"CityJSON"}})",
                  std::string(5000, '\n'), kVertices, kMillimetres, floor, wall);
  const std::string sequence = city("", kMillimetres, "[]") + "\r\n" + feature(wall) + "\r\n\r\n" + feature(floor);
  for (const std::string& text :
       {plain, "\xEF\xBB\xBF" + plain, "// a comment\n" + plain, asUtf16(plain), reordered, sequence}) {
    const Scene scene = load("download", text);
    EXPECT_THAT(labelsOf(scene), ElementsAre("floor", "wäll"));
    EXPECT_EQ(areaOf(scene), 150);
    EXPECT_THAT(scene.notes.warnings, IsEmpty());
  }
  EXPECT_THAT(refusal("a.jsonl", feature(wall)), HasSubstr("first line"));
  EXPECT_THAT(labelsOf(open(city(floor + "," + floor))), ElementsAre("floor", "floor"));
}

TEST_F(CityJson, ConvertsOtherUnitsAndSaysSo) {
  const auto expectSize = [&](std::string_view system, std::string_view vertices, const Vec3& size, const char* word) {
    const Scene scene = inSystem(system, vertices);
    EXPECT_LT(glm::distance(scene.bounds.size(), size), 0.05) << word;
    EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr(word)));
  };
  const std::string_view hundreds = "[[0,8399738,0],[100,8399738,0],[0,8399838,100]]";
  expectSize("urn:ogc:def:crs:EPSG::2263", hundreds, Vec3(30.48), "feet");
  expectSize("https://www.opengis.net/def/crs/EPSG/0/3857", hundreds, {50, 100, 50}, "Mercator");
  expectSize("local grid", hundreds, Vec3(100), "--scale");
  // At 60 degrees north, a degree is 55,800 m wide and 111,412 m long.
  expectSize("", "[[10,60,0],[10.001,60,0],[10,60.001,9]]", {55.8, 9, 111.41}, "longitude first");
  expectSize("EPSG:6697", "[[60,140,0],[60,140.001,0],[60.001,140,9]]", {55.8, 9, 111.41}, "latitude first");
  expectSize("EPSG:4978", "[[0,0,6356752],[0,0,6356761],[0,0,6356755]]", {0, 9, 0}, "geocentric");
  EXPECT_THAT(inSystem("EPSG:7415", "[[4,50,0],[5,50,0],[4,51,9]]").notes.warnings, IsEmpty());
}

TEST_F(CityJson, NamesWhatIsWrong) {
  EXPECT_THAT(fault(geometry("1", "[[0,1,10]]")), HasSubstr(R"(object "a", it uses vertex 10)"));
  EXPECT_THAT(fault(geometry("1", "[[0,1,-1]]")), HasSubstr("whole number"));
  EXPECT_THAT(fault(geometry("1", "[0,1,2]")), HasSubstr(R"("boundaries" must be an array)"));
  EXPECT_THAT(fault(geometry(R"("high")", kWall)), HasSubstr("level of detail"));
  EXPECT_THAT(fault(R"({"type":"Sphere"})"), HasSubstr("Sphere"));
  EXPECT_THAT(fault(R"({"type":"GeometryInstance","template":0})"), HasSubstr("templates"));
  EXPECT_THAT(fault(R"({"type":"MultiPoint","boundaries":[0]})"), HasSubstr("without surfaces"));
  EXPECT_THAT(fault("\n\n1 2"), HasSubstr("line 3"));
  EXPECT_THAT(fault(std::string(100'000, '[')), HasSubstr("nest"));
  EXPECT_THAT(refusal("a.json", city("", kMillimetres, "[[1,2]]")), HasSubstr("2 numbers"));
  const std::string whole = city(object("a", geometry("1", kWall)));
  for (std::size_t size = 1; size < whole.size(); size += 7)
    ASSERT_THAT(refusal("a.cityjson", whole.substr(0, size)), HasSubstr("cut short")) << size;
}

TEST_F(CityJson, LaysGroundOnlyUnderALevelTownThatHasNone) {
  const auto town = [&](std::string_view house, std::string_view otherType) {
    std::string objects = object("other", geometry("1", kFloor), otherType);
    for (int i = 0; i < 60; ++i) objects += "," + object(fmt::format("house {}", i), geometry("1", house));
    return open(city(objects));
  };
  const Scene level = town(kWall, "Bridge");
  EXPECT_EQ(level.objects.back().name, "ground");
  EXPECT_EQ(level.objects.back().bounds.size(), Vec3(10, 0, 10));
  EXPECT_EQ(level.objects.back().bounds.min, level.bounds.min);
  EXPECT_THAT(level.notes.warnings, ElementsAre(HasSubstr("ground")));
  EXPECT_EQ(town(kWall, "TINRelief").objects.size(), 61);
  EXPECT_EQ(town("[[2,3,7]]", "Bridge").objects.size(), 61) << "on a hill";
  EXPECT_EQ(town(kFloor, "Bridge").objects.size(), 61) << "footprints";
}

TEST_F(CityJson, ShowsALoneBuildingFromOutside) {
  const World world(open(city(object("a", geometry("1", "[[0,1,2,3]],[[0,1,8,9]]")))));
  for (const Camera& camera : tourOf(world)) ASSERT_GT(world.scene().bounds.distanceTo(camera.eye), 5);
}

}  // namespace
}  // namespace sightline::test
