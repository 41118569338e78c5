#include "core/io/ifc/curves.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/io/ifc/placements.h"

namespace sightline::ifc {
namespace {

/// Continues from the last point through `middle` to `end`.
void appendArc(std::vector<DVec3>& points, const DVec3& middle, const DVec3& end) {
  const DVec3 start = points.back();
  const DVec3 a = middle - start;
  const DVec3 b = end - start;
  const DVec3 normal = glm::cross(a, b);
  if (glm::length(normal) > 1e-9 * glm::dot(b, b)) {
    const DVec3 x = glm::cross(normal, glm::dot(a, a) * b - glm::dot(b, b) * a) / (2 * glm::dot(normal, normal));
    const DVec3 y = glm::cross(glm::normalize(normal), x);
    const double angle = std::fmod(std::atan2(glm::dot(b + x, y), glm::dot(b + x, x)) + kTurn, kTurn);
    const double steps = std::max(2.0, std::ceil(angle / kTurn * kStepsInTurn));
    for (int i = 1; i < steps; ++i)
      points.push_back(start - x + x * std::cos(angle * i / steps) + y * std::sin(angle * i / steps));
  }
  points.push_back(end);
}

bool isConic(const Entity& curve) { return curve.type == "IFCCIRCLE" || curve.type == "IFCELLIPSE"; }

/// Takes the unit circle to an IfcCircle or an IfcEllipse.
DTransform conicFrame(const StepFile& file, const Entity& conic) {
  DTransform frame = frameOf(file, file.at(conic[0]));
  frame[0] *= numberIn(conic[1]);
  frame[1] *= numberIn(conic[2], numberIn(conic[1]));
  return frame;
}

std::vector<DVec3> arcOf(const DTransform& frame, double start, double sweep) {
  std::vector<DVec3> points;
  const double steps = std::ceil(std::abs(sweep) / kTurn * kStepsInTurn);
  for (int i = 0; i <= steps; ++i) {
    const double angle = start + sweep * i / steps;
    points.push_back(frame[3] + frame[0] * std::cos(angle) + frame[1] * std::sin(angle));
  }
  return points;
}

/// An end of an IfcTrimmedCurve is given by a point, a parameter or both.
struct Trim {
  std::optional<DVec3> point;
  double parameter = 0;

  Trim(const StepFile& file, const Value& choices) {
    for (const Value& choice : itemsOf(choices)) {
      if (choice.starts_with('#'))
        point = vectorIn(file.at(choice)[0]);
      else
        parameter = numberIn(choice);
    }
  }

  double angleOn(const DTransform& conic, double angleUnit) const {
    if (!point) return parameter * angleUnit;
    const DVec3 offset = *point - conic[3];
    const auto along = [&](const DVec3& axis) { return glm::dot(offset, axis) / glm::dot(axis, axis); };
    return std::atan2(along(conic[1]), along(conic[0]));
  }

  DVec3 pointOn(const StepFile& file, const Entity& line) const {
    const Entity& step = file.at(line[1]);
    return point.value_or(vectorIn(file.at(line[0])[0]) +
                          glm::normalize(vectorIn(file.at(step[0])[0])) * numberIn(step[1]) * parameter);
  }
};

std::vector<DVec3> pointsAlongTrimmed(const StepFile& file, const Entity& curve, double angleUnit) {
  const Entity& basis = file.at(curve[0]);
  const Trim first(file, curve[1]);
  const Trim last(file, curve[2]);
  if (basis.type == "IFCLINE") return {first.pointOn(file, basis), last.pointOn(file, basis)};
  if (!isConic(basis)) return {};
  const DTransform frame = conicFrame(file, basis);
  const double way = curve[3] == ".F." ? -1 : 1;
  const double start = first.angleOn(frame, angleUnit);
  const double sweep = std::fmod(way * (last.angleOn(frame, angleUnit) - start), kTurn);
  return arcOf(frame, start, way * (sweep > 0 ? sweep : sweep + kTurn));
}

std::vector<DVec3> pointsAlongSimple(const StepFile& file, const Entity& curve, double angleUnit) {
  if (isConic(curve)) return arcOf(conicFrame(file, curve), 0, kTurn);
  if (curve.type == "IFCTRIMMEDCURVE") return pointsAlongTrimmed(file, curve, angleUnit);
  std::vector<DVec3> points;
  if (curve.type == "IFCPOLYLINE")
    for (const Value& point : itemsOf(curve[0])) points.push_back(vectorIn(file.at(point)[0]));
  return points;
}

}  // namespace

void restateIndexedCurve(StepFile& file, Entity& curve) {
  const Entity& list = file.at(curve[0]);
  std::vector<DVec3> given;
  for (const Value& point : itemsOf(list[0])) given.push_back(vectorIn(point));
  const auto pointAt = [&](const Value& number) { return given[pointIndexIn(number, given.size())]; };
  std::vector<DVec3> points;
  for (const Value& segment : itemsOf(curve[1])) {
    const Values indices = itemsOf(segment.substr(segment.find('(') + 1, segment.size() - segment.find('(') - 2));
    for (std::size_t i = 0; i < indices.size(); ++i) {
      if (i == 1 && indices.size() == 3 && segment.starts_with("IFCARCINDEX"))
        appendArc(points, pointAt(indices[1]), pointAt(indices[2]));
      else if (points.empty() || points.back() != pointAt(indices[i]))
        points.push_back(pointAt(indices[i]));
    }
  }
  Values references;
  for (const DVec3& point : points.empty() ? given : points)
    references.push_back(addPoint(file, point, list.type.ends_with("2D") ? 2 : 3));
  curve = {curve.reference, "IFCPOLYLINE", {listOf(references)}};
}

std::vector<DVec3> pointsAlong(const StepFile& file, const Entity& curve, double angleUnit) {
  if (curve.type != "IFCCOMPOSITECURVE") return pointsAlongSimple(file, curve, angleUnit);
  std::vector<DVec3> points;
  for (const Value& reference : itemsOf(curve[0])) {
    const Entity& segment = file.at(reference);
    std::vector<DVec3> more = pointsAlongSimple(file, file.at(segment[2]), angleUnit);
    if (more.empty()) return {};
    if (segment[1] == ".F.") std::ranges::reverse(more);
    points.insert(points.end(), more.begin(), more.end() - 1);
  }
  return points;
}

}  // namespace sightline::ifc
