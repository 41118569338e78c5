#include <gmock/gmock.h>

#include "core/io/camera_path.h"
#include "tests/support/eventually.h"
#include "tests/support/street_scene.h"
#include "ui/session/camera/map_points.h"
#include "ui/view/live_check.h"

namespace sightline::test {
namespace {

class StreetFromOutside : public testing::Test {
 protected:
  void SetUp() override {
    session.state.culler = cullerIndex("zone");
    session.open({.source = {.name = street::write(folder)}, .camera = parseCamera(street::kCamera, "test")});
    ASSERT_TRUE(eventually([&] {
      session.advance(0);
      return session.current() != nullptr;
    }));
  }

  ScratchFolder folder;
  Session session{[] {}};
};

TEST_F(StreetFromOutside, TheMapPicksACulledHouseAndMovesTheWalker) {
  const World& world = session.current()->world;
  const Vec3 house = world.scene().object(street::kHouse).bounds.center();
  EXPECT_EQ(objectOnMap(world, 0, {house.x, house.z}, 0), street::kHouse);

  session.state.walking = true;
  session.state.camera.eye.y += 3;
  const Camera moved = cameraMovedTo(world, session.state, {2, 3}).value_or(Camera{});
  EXPECT_LT(glm::distance(moved.eye, DVec3(2, 1.7, 3)), 0.01);
  EXPECT_FALSE(cameraMovedTo(world, session.state, {1e5, 0}));
}

TEST_F(StreetFromOutside, TheMapKeepsAWalkerOutOfAHouseUnlessItIsIndoorsAlready) {
  const World& world = session.current()->world;
  const Box house = world.scene().object(street::kHouse).bounds;
  session.state.walking = true;
  const DVec3 eye = cameraMovedTo(world, session.state, {1, -30}).value_or(Camera{}).eye;
  EXPECT_NEAR(eye.y, 1.7, 0.01);
  EXPECT_NEAR(house.distanceTo(eye), 2, 1.5);

  session.state.camera.eye = {0, 1.7, -31};
  EXPECT_TRUE(house.contains(cameraMovedTo(world, session.state, {1, -30}).value_or(Camera{}).eye));
}

TEST_F(StreetFromOutside, ACheckIsCurrentOnlyForItsOwnFrame) {
  LiveCheck check(session);
  const auto latest = [&] { return check.update({64, 36}).value_or(CheckResult{}); };
  ASSERT_TRUE(eventually([&] { return latest().current; }));
  EXPECT_THAT(latest().lost, testing::IsEmpty());
  EXPECT_EQ(latest().method, VerifyMethod::Draw);
  session.state.camera.eye.x += 1;
  session.advance(0);
  EXPECT_FALSE(latest().current);
  EXPECT_TRUE(eventually([&] { return latest().current; }));
}

}  // namespace
}  // namespace sightline::test
