#include <fmt/core.h>

#include "core/io/osm/map_file.h"
#include "core/scene/ray_caster.h"
#include "core/scene/scene_hash.h"
#include "core/support/random.h"
#include "tests/core/io/osm_maps.h"
#include "tests/core/io/samples.h"
#include "tests/support/fails_with.h"

namespace sightline::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

MapTags building(const std::string& height, const std::string& key = "building") {
  return {{key, "yes"}, {"height", height}};
}

/// Measures a loaded map with rays, at points of its drawing.
class Probe {
 public:
  Probe(Scene loaded, const MapDrawing& map) : scene(std::move(loaded)), rays_(scene) {
    DVec2 origin;
    const std::string& name = scene.objects.back().name;
    origin.x = std::stod(name.substr(name.rfind(' ')));
    origin.y = std::stod(name.substr(name.rfind(',') + 1));
    const DVec2 offset(std::remainder(origin.x - map.origin.x, 360), origin.y - map.origin.y);
    origin_ = offset / (map.origin - map.placeOf(DVec2(-1000))) * 1000.0;
  }

  Vec3 at(const DVec2& point, float height) const { return {point.x - origin_.x, height, origin_.y - point.y}; }
  float topAt(const DVec2& point) const { return std::round((100 - room(at(point, 100), {0, -1, 0})) * 100) / 100; }
  float room(const Vec3& from, const Vec3& direction) const {
    return rays_.firstHit({from, direction}).value_or(RayHit{.distance = 1000}).distance;
  }

  Scene scene;

 private:
  RayCaster rays_;
  DVec2 origin_{0};
};

class Osm : public Loading {
 protected:
  Probe probe() const { return {load("town.osm", map.xml()), map}; }

  Scene loadArea(std::string_view content, const DVec2& low, const DVec2& high) const {
    const GeoBox box{map.placeOf(low).x, map.placeOf(low).y, map.placeOf(high).x, map.placeOf(high).y};
    return loadScene({.name = folder.write("area", content), .bbox = box});
  }

  /// One of everything.
  void drawVillage() {
    map.addRectangle({0, 6}, {20, 16}, {{"building", "yes"}, {"name", "Café"}, {"height", "12,5"}});
    map.addRectangle({0, -16}, {20, -6}, {{"building", "house"}, {"addr:street", "Kai"}, {"addr:housenumber", "3"}});
    const std::int64_t block = map.addRectangle({30, 6}, {60, 36});
    map.addMultipolygon({block}, {map.addRectangle({40, 16}, {50, 26})}, building("15"));
    map.addWay({{-30, 0}, {25, 0}, {25, 60}}, {{"highway", "residential"}});
    map.addNode({-10, 10}, {{"natural", "tree"}, {"height", "5"}});
  }

  MapDrawing map;
};

TEST_F(Osm, BuildsATownInMetresWithNorthAlongMinusZ) {
  for (const DVec2& origin : {DVec2(11.5, 48.1), DVec2(-70.6, -33.4), DVec2(179.9999, -16.8)}) {
    map = {.origin = origin};
    drawVillage();
    const Probe town = probe();
    EXPECT_THAT(labelsOf(town.scene),
                ElementsAre("relation 1", "Café", "Kai 3", "way 5", StartsWith("Tree, node"), StartsWith("Ground")));
    EXPECT_THAT(town.scene.notes.warnings, IsEmpty());
    EXPECT_THAT(town.scene.notes.credit, HasSubstr("© OpenStreetMap contributors"));
    EXPECT_LT(glm::distance(town.scene.objects[1].bounds.min, town.at({0, 16}, 0)), 0.02);
    EXPECT_LT(glm::distance(town.scene.objects[1].bounds.max, town.at({20, 6}, 12.5)), 0.02);
    EXPECT_EQ(town.topAt({10, -10}), 6);
    EXPECT_EQ(town.topAt({35, 20}), 15);
    EXPECT_EQ(town.topAt({45, 20}), 0) << "the courtyard";
    EXPECT_NEAR(town.room(town.at({45, 20}, 2), {1, 0, 0}), 5, 0.02);
    EXPECT_EQ(town.topAt({10, 2.7}), 0.06F) << "the road";
    EXPECT_EQ(town.topAt({10, 2.8}), 0.04F) << "the pavement";
    EXPECT_EQ(town.topAt({-31.5, 0}), 0.06F) << "the rounded end";
    EXPECT_NEAR(town.scene.objects[4].bounds.max.y, 5, 1e-4);
    EXPECT_EQ(town.scene.bounds.min.y, 0);
  }
}

TEST_F(Osm, GivesOneSceneHoweverItWasSaved) {
  drawVillage();
  const std::string xml = map.xml();
  const Scene clean = load("town.osm", xml);

  std::vector<std::string> overpass = map.xmlLines();
  MapDrawing skeleton = map;
  for (MapDrawing::Element& way : skeleton.ways) way.tags.clear();
  std::ranges::reverse(overpass);
  std::ranges::copy(skeleton.xmlLines(), std::back_inserter(overpass));
  overpass.emplace_back(R"(<note>Open data</note><meta osm_base="x"/><way id="99"><center lat="1" lon="1"/></way>)");

  std::string ansi = xml;
  ansi.replace(ansi.find("é"), 2, "\xE9");
  const std::vector<std::pair<std::string, std::string>> files{
      {"town.osm.pbf", map.pbf()},
      {"town.osm.gz", gzipped(xml.substr(0, 500)) + gzipped(xml.substr(500))},
      {"town.osm.bz2", bzipped(xml.substr(0, 500)) + bzipped(xml.substr(500))},
      {"interpreter", osmDocument(overpass)},
      {"pasted.xml", "\xEF\xBB\xBF\r\n" + xml},
      {"ansi.osm", ansi},
      {"wide.OSM", asUtf16(ansi)}};
  for (const auto& [name, content] : files) {
    const Scene scene = load(name, content);
    EXPECT_EQ(hashScene(scene), hashScene(clean)) << name;
    EXPECT_EQ(labelsOf(scene), labelsOf(clean)) << name;
  }
}

TEST_F(Osm, ReadsAnEditorsUnsentChanges) {
  const Scene scene = load("edit.osm", R"(<osm version='0.6' upload='false' generator='JOSM'>
    <node id='-1' action='modify' lat='50.00000000001' lon='8'/><node id='-2' lat='50' lon='8.0002'/>
    <node id='1' lat='50.0002' lon='8'/><node id='2' action='delete' lat='50' lon='8'><tag k='natural' v='tree'/></node>
    <way id='-7'><nd ref='-1'/><nd ref='-2'/><nd ref='1'/><nd ref='-1'/><tag k='building' v='yes'/></way>
    <way id='7' action='delete'><nd ref='-1'/><nd ref='-2'/><nd ref='1'/><nd ref='-1'/><tag k='building' v='yes'/></way>
    <way id='8' visible='false'><nd ref='-1'/><nd ref='1'/><tag k='highway' v='path'/></way></osm>)");
  EXPECT_THAT(labelsOf(scene), ElementsAre("way -7", StartsWith("Ground")));
}

TEST_F(Osm, ReadsGeometryThatOverpassSpellsOutInPlace) {
  const Scene scene = load("export.osm", R"(<osm version="0.6">
    <way id="1"><nd ref="1" lat="0" lon="0"/><nd ref="2" lat="0" lon="0.001"/><tag k="highway" v="path"/></way>
    <relation id="2"><bounds minlat="0"/><member type="node" ref="9" lat="0" lon="0"/>
      <member type="way" ref="3" role="outer"><nd lat="0" lon="0"/><nd lat="0" lon="0.001"/></member>
      <member type="way" ref="4" role="outer"><nd lat="0" lon="0"/><nd lat="0.001" lon="0"/><nd lat="0" lon="0.001"/>
      </member><tag k="type" v="multipolygon"/><tag k="building" v="yes"/><tag k="height" v="9"/></relation>
    <remark>runtime error: Query timed out</remark></osm>)");
  ASSERT_THAT(labelsOf(scene), ElementsAre("relation 2", "way 1", StartsWith("Ground")));
  EXPECT_LT(glm::distance(scene.objects[0].bounds.size(), Vec3(111.32, 9, 110.57)), 0.01);
  EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr("Query timed out")));
}

TEST_F(Osm, JoinsRingsInAnyOrderAndNestsThemWhateverTheirRoles) {
  const std::vector<std::int64_t> outers{map.addWay({{0, 0}, {50, 0}}),        map.addWay({{0, 0}, {0, 50}}),
                                         map.addRectangle({10, 10}, {40, 40}), map.addWay({{50, 0}, {50, 50}, {0, 50}}),
                                         map.addRectangle({20, 20}, {30, 30}), map.addRectangle({60, 0}, {70, 10})};
  map.addMultipolygon(outers, {map.addWay({{0, 0}, {8, 2}, {2, 8}, {0, 0}})}, building("10"));
  const std::int64_t oldStyle = map.addRectangle({0, -40}, {30, -10}, building("7"));
  map.addMultipolygon({oldStyle}, {map.addRectangle({10, -30}, {20, -20})}, {{"source", "survey"}});
  const Probe town = probe();
  for (const DVec2& roof : {DVec2(45, 25), DVec2(25, 25), DVec2(65, 5)}) EXPECT_EQ(town.topAt(roof), 10);
  for (const DVec2& yard : {DVec2(15, 25), DVec2(3, 3), DVec2(15, -25)}) EXPECT_EQ(town.topAt(yard), 0);
  EXPECT_EQ(town.topAt({5, -25}), 7);
}

TEST_F(Osm, LeavesOutWhatIsClippedOrAstrayAndSaysSo) {
  map.addRectangle({0, 0}, {10, 10}, building("8"));
  map.addRectangle({0, 12}, {10, 18}, building("high"));
  map.addRectangle({20, 0}, {30, 10}, building("8"));
  map.nodes.back().id = 900;
  map.addMultipolygon({901}, {map.addRectangle({40, 0}, {50, 10})}, building("8"));
  map.addWay({{0, -10}, {20, -10}, {40, -10}}, {{"highway", "service"}});
  map.nodes.back().id = 902;
  map.addRectangle({500'000, 0}, {500'010, 10}, building("8"));
  const Probe town = probe();
  EXPECT_THAT(labelsOf(town.scene), ElementsAre("way 1", "way 2", "way 5", StartsWith("Ground")));
  EXPECT_EQ(town.topAt({30, -10}), 0);
  EXPECT_THAT(town.scene.notes.warnings,
              ElementsAre(HasSubstr("missing: relation 1 and 1 more"), HasSubstr("missing: way 5"), HasSubstr("100 km"),
                          HasSubstr("could not be read: way 2")));
}

TEST_F(Osm, PartsReplaceTheOutlineThatTheyFill) {
  map.addRectangle({0, 0}, {30, 10}, {{"building", "yes"}, {"height", "40"}, {"name", "Hall"}});
  map.addRectangle({0, 0}, {10, 10}, building("40", "building:part"));
  map.addRectangle({10, 0}, {30, 10}, {{"building:part", "yes"}, {"building:levels", "4"}, {"min_height", "5"}});
  map.addRectangle({0, 20}, {30, 30}, building("10"));
  map.addRectangle({0, 20}, {5, 25}, building("30", "building:part"));
  const Probe town = probe();
  EXPECT_THAT(labelsOf(town.scene), ElementsAre("Hall", "Hall", "way 4", "way 5", StartsWith("Ground")));
  EXPECT_EQ(town.topAt({5, 5}), 40);
  EXPECT_EQ(town.topAt({20, 5}), 12);
  EXPECT_NEAR(town.room(town.at({20, 5}, 1), {0, 1, 0}), 4, 1e-3);
  EXPECT_EQ(town.topAt({2, 22}), 30);
  EXPECT_EQ(town.topAt({20, 25}), 10);
}

TEST_F(Osm, OneCanWalkThroughAPassageAndUnderARoof) {
  map.addWay({{0, 0}, {20, -4}, {20, 10}, {0, 10}, {0, 0}}, building("12"));
  map.addWay({{10, -2}, {10, 10}}, {{"highway", "footway"}, {"tunnel", "building_passage"}});
  map.addRectangle({0, 20}, {20, 30}, {{"building", "roof"}});
  const Probe town = probe();
  for (const double x : {9.1, 10.9}) EXPECT_EQ(town.room(town.at({x, -10}, 2), {0, 0, -1}), 1000);
  EXPECT_NEAR(town.room(town.at({11.5, 15}, 2), {0, 0, 1}), 5, 0.02);
  EXPECT_NEAR(town.room(town.at({10, 15}, 5), {0, 0, 1}), 5, 0.02);
  EXPECT_NEAR(town.room(town.at({10, 5}, 2), {1, 0, 0}), 1, 0.02);
  EXPECT_NEAR(town.room(town.at({10, 5}, 2), {0, 1, 0}), 1.5, 1e-3);
  EXPECT_EQ(town.topAt({10, 25}), 4);
}

TEST_F(Osm, TreesShareTheirMeshes) {
  map.addWay({{0, 0}, {40, 0}, {80, 0}}, {{"natural", "tree_row"}, {"leaf_type", "needleleaved"}});
  const Scene scene = load("avenue.osm", map.xml());
  EXPECT_EQ(scene.objects.size(), 11 + 1);
  EXPECT_EQ(scene.meshes.size(), 1 + 1);
}

TEST_F(Osm, TheTourFollowsAStreetAndAvoidsWhatStandsOnIt) {
  drawVillage();
  map.addWay({{25, 0}, {90, 0}}, {{"highway", "primary"}});
  map.addRectangle({50, -5}, {60, 5}, building("8"));
  const Probe town = probe();
  ASSERT_GT(town.scene.notes.tour.size(), 600);
  for (const Camera& camera : town.scene.notes.tour) {
    ASSERT_NEAR(town.room(Vec3(camera.eye), {0, -1, 0}), 1.64, 1e-3);
    ASSERT_EQ(town.room(Vec3(camera.eye), {0, 1, 0}), 1000);
  }
}

TEST_F(Osm, ABoxKeepsBuildingsWholeAndCutsStreets) {
  for (const DVec2& origin : {DVec2(-70.6, -33.4), DVec2(179.9999, -16.8)}) {
    map = {.origin = origin};
    drawVillage();
    map.addRectangle({3000, 0}, {3010, 10}, building("8"));
    std::vector<std::string> unsorted = map.xmlLines();
    std::ranges::reverse(unsorted);
    for (const std::string& content : {osmDocument(unsorted), map.pbf()}) {
      const Probe town(loadArea(content, {-5, -3}, {15, 20}), map);
      ASSERT_THAT(labelsOf(town.scene), ElementsAre("Café", "way 5", StartsWith("Ground")));
      EXPECT_THAT(town.scene.notes.warnings, IsEmpty());
      EXPECT_EQ(town.topAt({19, 10}), 12.5);
      EXPECT_EQ(town.topAt({14, 0}), 0.06F);
      EXPECT_EQ(town.topAt({22, 0}), 0);
    }
  }
}

TEST_F(Osm, ABoxIsRefusedWhereItCutsNothing) {
  drawVillage();
  EXPECT_THAT([&] { loadArea(map.xml(), {200, 200}, {300, 300}); }, failsWith("within --bbox 11.5"));
  EXPECT_THAT([&] { loadArea("v 0 0 0\n", {0, 0}, {1, 1}); }, failsWith("--bbox only cuts OpenStreetMap"));
}

TEST_F(Osm, NamesWhatIsWrongWithAFile) {
  drawVillage();
  const std::string pbf = map.pbf();
  const std::vector<std::pair<std::string, std::string>> cases{
      {map.xml().substr(0, 700), "cut short"},
      {gzipped(map.xml()).substr(0, 400), "cut short"},
      {pbf.substr(0, pbf.size() - 5), "cut short"},
      {pbf + '\0', "cut short"},
      {pbf + "\x7F\xFF\xFF\xFF", "claims 2147483647 bytes"},
      {"<osm>\n<node id='1' lat='91' lon='0'/></osm>", "line 2: lat \"91\""},
      {"<osm><way id='x'/></osm>", "\"x\" is not a whole number"},
      {"<osm><way id='1'></osm>", "line 1: mismatched tag"},
      {"<osm/>", "no buildings, streets or trees"},
      {"<osmChange/>", "list of changes"},
      {"<!DOCTYPE osm [<!ENTITY a 'aa'>]><osm>&a;</osm>", "entities"},
      {"<html>Too many requests</html>", "web page"},
      {"hello", "OpenStreetMap XML or PBF"}};
  for (const auto& [content, cause] : cases) EXPECT_THAT(refusal("bad.osm", content), HasSubstr(cause));
}

TEST_F(Osm, RefusesWhatWouldSwellOutOfAllProportion) {
  map.addWay({{0, 0}}, MapTags(50'000, {std::string(1000, 'k'), std::string(1000, 'v')}));
  EXPECT_THAT(refusal("tags.pbf", map.pbf()), HasSubstr("unpacks to over"));

  map = {};
  std::vector<DVec2> zigzag;
  zigzag.reserve(2000);
  for (int i = 0; i < 2000; ++i) zigzag.emplace_back(i % 2, i % 3);
  const std::int64_t way = map.addWay(zigzag);
  for (int i = 0; i < 2000; ++i) map.addMultipolygon({way}, {}, building("8"));
  EXPECT_THAT(refusal("copies.pbf", map.pbf()), HasSubstr("on top of each other"));
}

TEST_F(Osm, RefusesAPackedFileOfNextToNothing) {
  std::string bomb = gzipped("<osm>");
  const std::string blanks = gzipped(std::string(1U << 20U, ' '));
  for (int i = 0; i < 200; ++i) bomb += blanks;
  const std::string file = folder.write("bomb.osm.gz", bomb);
  EXPECT_THAT([&] { osm::MapFile(file, {}).read(100U << 20U); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("unpacks to over")));
}

TEST_F(Osm, DamageNeverCrashesIt) {
  drawVillage();
  map.addWay({{10, 0}, {10, 20}}, {{"highway", "path"}, {"tunnel", "building_passage"}, {"name", {'a', '\0', 'b'}}});
  const std::string whole = map.pbf();
  EXPECT_THAT(labelsOf(load("zero.pbf", whole)), Contains("a"));
  Random random(1);
  int refused = 0;
  constexpr int kTries = 150;
  for (int i = 0; i < kTries; ++i) {
    std::string bytes = whole;
    const std::size_t at = random.below(bytes.size());
    bytes[at] = static_cast<char>(random.next());
    refused += refusal(fmt::format("{}.pbf", i), bytes) == "(accepted)" ? 0 : 1;
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, kTries);
}

}  // namespace
}  // namespace sightline::test
