#include <gmock/gmock.h>

#include "core/io/osm/forms.h"
#include "core/io/osm/geo_box.h"
#include "core/io/osm/projection.h"
#include "tests/core/io/osm_maps.h"
#include "tests/support/fails_with.h"

namespace sightline::test {
namespace {

osm::Tags tagsOf(const MapTags& pairs) {
  osm::Tags tags;
  for (const auto& [key, value] : pairs) tags.add(key, value);
  return tags;
}

/// The bottom and the top, or zeros for no building.
std::pair<float, float> levelsOf(MapTags pairs) {
  pairs.emplace_back("building", "yes");
  const osm::BuildingForm form = osm::buildingFormOf(tagsOf(pairs)).value_or(osm::BuildingForm{});
  return {form.bottom, form.top};
}

TEST(OsmTags, ReadsLengthsAsPeopleTypeThem) {
  const std::vector<std::pair<std::string_view, double>> cases{
      {"12", 12},        {" 12 m ", 12},  {"12M", 12},         {"12,5", 12.5},     {"12.5 metres", 12.5},
      {".5", 0.5},       {"40'", 12.192}, {"40 ft.", 12.192},  {"12'6\"", 3.81},   {"12' 6''", 3.81},
      {"12′6″", 3.81},   {"3;4", 4},      {"7,5;6,5", 7.5},    {"10-12", 12},      {"30 - 40 feet", 12.192},
      {"12, 15", 15},    {"3,9,4", 9},    {"~8", 8},           {"ca. 8 m", 8},     {"350 cm", 3.5},
      {"12\u00A0m", 12}, {"12 м", 12},    {"40';9 m", 12.192}, {"12;40'", 12.192}, {"20;40'", 20}};
  for (const auto& [text, metres] : cases) EXPECT_NEAR(osm::parseLength(text).value_or(-1), metres, 1e-9) << text;
  for (const std::string_view junk : {"", "tall", "-5", "nan", "inf", "1e9", "12 miles", "1.2.3", "3 floors", ";", "m"})
    EXPECT_EQ(osm::parseLength(junk), std::nullopt) << junk;
  EXPECT_EQ(osm::parseCount("5+"), 5);
  EXPECT_EQ(osm::parseCount("2,5"), 2.5);
  EXPECT_EQ(osm::parseCount("12 m"), std::nullopt);
}

TEST(OsmTags, GivesEachBuildingABottomAndATop) {
  const std::vector<std::pair<MapTags, std::pair<float, float>>> cases{
      {{}, {0, 9}},
      {{{"building", "garage"}}, {0, 3}},
      {{{"building", "house"}}, {0, 6}},
      {{{"height", "20"}, {"building:levels", "2"}, {"min_height", "5"}}, {5, 20}},
      {{{"height", "tall"}, {"building:levels", "4"}, {"roof:levels", "1"}}, {0, 15}},
      {{{"height", "0"}, {"building:levels", "4"}, {"building:min_level", "2"}, {"roof:height", "2"}}, {6, 14}},
      {{{"height", "99999"}}, {0, 9}},
      {{{"min_height", "30"}}, {30, 33}},
      {{{"building:min_level", "-2"}}, {0, 9}},
      {{{"building", "roof"}, {"building:levels", "0"}}, {3.7F, 4}},
      {{{"layer", "-1"}}, {0, 9}},
      {{{"building", "no"}}, {0, 0}},
      {{{"location", "underground"}, {"building:levels", "2"}}, {0, 0}},
      {{{"building:levels", "0"}}, {0, 0}}};
  for (const auto& [tags, levels] : cases) EXPECT_EQ(levelsOf(tags), levels) << testing::PrintToString(tags);
}

TEST(OsmTags, GivesAWidthToStreetsInTheOpen) {
  const auto widthOf = [](const MapTags& tags) {
    return osm::streetFormOf(tagsOf(tags)).value_or(osm::StreetForm{}).width;
  };
  EXPECT_EQ(widthOf({{"highway", "primary"}}), 9);
  EXPECT_EQ(widthOf({{"highway", "primary_link"}, {"lanes", "1"}}), 3.2F);
  EXPECT_EQ(widthOf({{"highway", "footway"}, {"width", "1,2 m"}, {"tunnel", "no"}}), 1.2F);
  EXPECT_EQ(widthOf({{"highway", "primary"}, {"tunnel", "yes"}}), 0);
  EXPECT_EQ(widthOf({{"highway", "proposed"}}), 0);
}

TEST(OsmProjection, IsTrueToTheCentimetreOverATown) {
  for (const DVec2& origin : {DVec2(11.5, 48.1), DVec2(-70.6, -33.4), DVec2(180, 0), DVec2(15.6, 78.2)}) {
    const MapDrawing map{.origin = origin};
    const osm::Projection project(origin);
    const auto pointAt = [&](const DVec2& point) { return project(map.placeOf(point)).value_or(Vec2(0)); };
    const Vec2 north = pointAt({0, 500});
    EXPECT_NEAR(north.x, 0, 0.01);
    EXPECT_NEAR(north.y, -500, 0.01);
    EXPECT_NEAR(pointAt({3000, 0}).x, 3000, 0.02);
    // Far out, a distance is still what it is on the spot.
    const MapDrawing suburb{.origin = map.placeOf({-6000, 5000})};
    const auto inSuburb = [&](const DVec2& point) { return project(suburb.placeOf(point)).value_or(Vec2(0)); };
    EXPECT_NEAR(glm::distance(inSuburb({0, 0}), inSuburb({60, 80})), 100, 0.01);
    EXPECT_EQ(project({origin.x - 180, -origin.y}), std::nullopt);
  }
}

TEST(GeoBox, IsReadOrRefusedWithItsCause) {
  EXPECT_EQ(parseGeoBox("-0.13, -51.5,-0.11,51.51", ""), (GeoBox{-0.13, -51.5, -0.11, 51.51}));
  const GeoBox pacific = parseGeoBox("179,-17,-179,-16", "");
  EXPECT_TRUE(pacific.contains({-179.5, -16.5}));
  EXPECT_FALSE(pacific.contains({0, -16.5}));
  const std::vector<std::pair<std::string_view, std::string>> cases{
      {"1,2,3", "four numbers"},         {"7,41,43,72,7,44,43,75", "decimal points"},
      {"1,2,x,4", "\"x\" is not"},       {"1,2,nan,4", "\"nan\" is not"},
      {"1,2,181,4", "-180 to 180"},      {"35,139,36,140", "-90 to 90"},
      {"1,4,3,2", "south must be less"}, {"3,2,1,4", "west must be less"},
      {"1,2,1,4", "west must be less"}};
  for (const auto& one : cases) EXPECT_THAT([&] { parseGeoBox(one.first, "--bbox"); }, failsWith(one.second));
}

}  // namespace
}  // namespace sightline::test
