#include "core/io/ifc/profiles.h"

#include <cmath>

#include "core/io/ifc/curves.h"
#include "core/io/ifc/placements.h"

namespace sightline::ifc {
namespace {

using Outline = std::vector<DVec2>;

Outline rectangle(double x, double y) { return {{-x, -y}, {x, -y}, {x, y}, {-x, y}}; }

Outline circle(double radius) {
  Outline outline;
  for (int i = 0; i < kStepsInTurn; ++i)
    outline.emplace_back(radius * std::cos(kTurn * i / kStepsInTurn), radius * std::sin(kTurn * i / kStepsInTurn));
  return outline;
}

/// The outer outline and then any hole, around the centre of their box. None for a profile that Assimp gets right.
std::vector<Outline> outlinesOf(const Entity& profile) {
  const double y = numberIn(profile[3]) / 2;
  const double x = numberIn(profile[4], 2 * y) / 2;
  const double web = numberIn(profile[5]);
  const double flange = numberIn(profile[6]);
  const std::string& type = profile.type;
  if (type == "IFCRECTANGLEHOLLOWPROFILEDEF") return {rectangle(y, x), rectangle(y - web, x - web)};
  if (type == "IFCCIRCLEHOLLOWPROFILEDEF") return {circle(2 * y), circle(2 * (y - x))};
  if (type == "IFCLSHAPEPROFILEDEF")
    return {Outline{{-x, -y}, {x, -y}, {x, web - y}, {web - x, web - y}, {web - x, y}, {-x, y}}};
  const double inner = y - flange;
  const double half = web / 2;
  if (type == "IFCTSHAPEPROFILEDEF")
    return {Outline{{-half, -y}, {half, -y}, {half, inner}, {x, inner}, {x, y}, {-x, y}, {-x, inner}, {-half, inner}}};
  if (type == "IFCUSHAPEPROFILEDEF")
    return {Outline{{-x, -y}, {x, -y}, {x, -inner}, {web - x, -inner}, {web - x, inner}, {x, inner}, {x, y}, {-x, y}}};
  if (type == "IFCZSHAPEPROFILEDEF") {
    const double tip = 2 * x - half;
    return {Outline{
        {-half, -y}, {tip, -y}, {tip, -inner}, {half, -inner}, {half, y}, {-tip, y}, {-tip, inner}, {-half, inner}}};
  }
  if (type != "IFCCSHAPEPROFILEDEF") return {};
  Outline channel{{-x, -y}, {x, -y}, {x, -inner}, {x - web, -inner}, {x - web, web - y}, {web - x, web - y}};
  for (std::size_t i = channel.size(); i-- > 0;) channel.push_back(channel[i] * DVec2(1, -1));
  return {channel};
}

Value addPolyline(StepFile& file, const Outline& outline, const DTransform& frame) {
  Values points;
  for (const DVec2& point : outline) points.push_back(addPoint(file, frame * glm::dvec4(point, 0, 1), 2));
  points.push_back(points.front());
  return file.add("IFCPOLYLINE", {listOf(points)});
}

}  // namespace

void restateProfile(StepFile& file, Entity& profile) {
  const std::vector<Outline> outlines = outlinesOf(profile);
  if (outlines.empty()) {
    if (profile.arguments.size() > 3 && profile[2] == "$")
      profile.set(2, file.add("IFCAXIS2PLACEMENT2D", {addPoint(file, DVec3(0), 2), "$"}));
    return;
  }
  const DTransform frame = frameOf(file, file.at(profile[2]));
  profile = {
      profile.reference, "IFCARBITRARYCLOSEDPROFILEDEF", {profile[0], "$", addPolyline(file, outlines[0], frame)}};
  if (outlines.size() == 1) return;
  profile.type = "IFCARBITRARYPROFILEDEFWITHVOIDS";
  profile.set(3, listOf({addPolyline(file, outlines[1], frame)}));
}

}  // namespace sightline::ifc
