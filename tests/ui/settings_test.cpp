#include "ui/settings/settings.h"

#include <gmock/gmock.h>

#include "tests/support/scratch_folder.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// As the first release with settings wrote them. Every later one must read this.
constexpr std::string_view kStored =
    "window = -20 30 1024 640 maximized\n"
    "panels = off\nmap = on\nlarge-map = on\ninset = on\npage = bake\ndrawer = comparison\n"
    "hint-seen = on\ntraffic = off\nculler = zone\nfoliage-opacity = 0.95\n"
    "overlay = cells\noverlay = zone\n"
    "recent = z 0.01 /maps/M\u00fcnchen = 100%25.obj\n"
    "recent = auto 1 /maps/two%0Alines %E9%20\n";

TEST(Settings, ReadsAStoredFileWholeAndWritesItAgain) {
  const Settings settings = parseSettings(std::string(kStored));
  EXPECT_THAT(settings.otherLines, IsEmpty());
  EXPECT_EQ(settings.window.value_or(WindowPlace{}).x, -20);
  EXPECT_EQ(settings.arrangement, (Arrangement{false, true, true, true, Page::Bake, Drawer::Comparison}));
  EXPECT_THAT(settings.overlays, ElementsAre(Overlay::Cells, Overlay::Zone));
  ASSERT_EQ(settings.recent.size(), 2U);
  EXPECT_EQ(settings.recent[0].name, "/maps/M\u00fcnchen = 100%.obj");
  EXPECT_EQ(settings.recent[0].up, 'z');
  EXPECT_EQ(settings.recent[1].name, "/maps/two\nlines \xE9 ");
  EXPECT_EQ(formatSettings(settings), kStored);
}

TEST(Settings, ReadsAFileThatAnEditorHasSaved) {
  const Settings settings = parseSettings(
      "\xEF\xBB\xBF"
      "Culler=ZONE\r\n\r\n\tfoliage-opacity =  0,95 \r\nmap = On");
  EXPECT_EQ(settings.culler, "zone");
  EXPECT_EQ(settings.foliageOpacity, 0.95F);
  EXPECT_TRUE(settings.arrangement.map);
}

TEST(Settings, TakesValuesOutOfQuotes) {
  const Settings settings = parseSettings(
      "culler = \"zone\"\nmap='on'\nwindow = \"1 2 800 600\"\nrecent = y 1 \"/old town.obj\"\nrecent = \"z 1 "
      "/it's.obj\"");
  EXPECT_THAT(settings.otherLines, IsEmpty());
  EXPECT_THAT(formatSettings(settings),
              testing::AllOf(HasSubstr("culler = zone\n"), HasSubstr("map = on\n"), HasSubstr("1 2 800 600\n"),
                             HasSubstr("y 1 /old town.obj\n"), HasSubstr("z 1 /it's.obj\n")));
}

TEST(Settings, KeepsLinesThatMakeNoSenseAndIgnoresThem) {
  for (const std::string line :
       {"# mine", "colour = red", "culler = magic", "window = 1 2 nan 4", "window = 1 2 3 1e30", "foliage-opacity = 7",
        "recent = x 1 a", "recent = y -1 a", "recent = y 1 bbox=1,2 a", "overlay = new", "page = 9", "map = \"on'"}) {
    const Settings settings = parseSettings(line);
    EXPECT_EQ(formatSettings(settings), line + '\n' + formatSettings({}));
  }
}

TEST(Settings, RemembersTheAreaOfAMap) {
  const std::string line = "recent = auto 1 bbox=-0.13,51.5,-0.11,51.51 /maps/old town.osm\n";
  const Settings settings = parseSettings(line);
  ASSERT_EQ(settings.recent.size(), 1U);
  EXPECT_EQ(settings.recent[0].name, "/maps/old town.osm");
  EXPECT_EQ(settings.recent[0].bbox, (GeoBox{-0.13, 51.5, -0.11, 51.51}));
  EXPECT_THAT(formatSettings(settings), HasSubstr(line));
}

TEST(Settings, MakesItsFolder) {
  const ScratchFolder folder;
  EXPECT_FALSE(readSettings(folder.path("a/b/settings")).hintSeen);
  writeSettings(folder.path("a/b/settings"), {.hintSeen = true});
  EXPECT_THAT(folder.read("a/b/settings"), HasSubstr("hint-seen = on"));
}

}  // namespace
}  // namespace sightline::test
