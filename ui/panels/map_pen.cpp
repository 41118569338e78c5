#include "ui/panels/map_pen.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "render/overlays/legend.h"
#include "ui/panels/theme.h"

namespace sightline {
namespace {

constexpr ImU32 kMapBackground = IM_COL32(14, 16, 20, 255);

ImVec2 spot(const Vec2& point) { return {point.x, point.y}; }
ImU32 ink(const Vec3& color, float alpha = 1) { return ImColor(color.r, color.g, color.b, alpha); }

/// The bearings that a frustum covers: all of them when it holds the vertical.
std::pair<double, double> bearingsOf(const Camera& camera) {
  const DVec3 ahead = glm::cross(DVec3(0, 1, 0), camera.axes().right);
  double half = 0;
  for (const double y : {-1.0, 1.0}) {
    const DVec3 ray = camera.rayThrough(1, y);
    half = std::max(half, std::atan2(glm::dot(ray, camera.axes().right), glm::dot(ray, ahead)));
  }
  if (half > std::numbers::pi / 2) half = std::numbers::pi;
  const double middle = std::atan2(ahead.z, ahead.x);
  return {middle - half, middle + half};
}

}  // namespace

MapPen::MapPen(const PlanArea& area, Vec2 corner, Vec2 size)
    : list_(*ImGui::GetWindowDrawList()), area_(area), corner_(corner), size_(size) {
  list_.PushClipRect(spot(corner), spot(corner + size), true);
  list_.AddRectFilled(spot(corner), spot(corner + size), kMapBackground);
}

MapPen::~MapPen() { list_.PopClipRect(); }

void MapPen::picture(void* texture, const PlanArea& area) {
  list_.AddImage(texture, spot(onScreen(area.min())), spot(onScreen(area.max())));
}

void MapPen::shapes(const Trace& trace) {
  for (const auto& [corners, role] :
       std::span(trace.faces).first(std::min<std::size_t>(trace.faces.size(), linesLeft_)))
    list_.AddTriangleFilled(spot(onScreen(corners[0])), spot(onScreen(corners[1])), spot(onScreen(corners[2])),
                            ink(colorOf(role), 0.4F));
  for (const auto& [frame, role] : trace.cuboids) {
    if (role == Role::Culled || role == Role::Selected) continue;  // the objects themselves have these colours
    const std::array corners{frame[3] - frame[0] - frame[2], frame[3] + frame[0] - frame[2],
                             frame[3] + frame[0] + frame[2], frame[3] - frame[0] + frame[2]};
    for (std::size_t i = 0; i < corners.size(); ++i) line(corners[i], corners[(i + 1) % 4], role);
  }
  for (const auto& [from, to, role] : trace.segments) line(from, to, role);
}

void MapPen::dot(const Vec3& point, const Vec3& color) {
  const Vec2 at = onScreen(point);
  list_.AddRectFilled(spot(at - 1.5F), spot(at + 1.5F), ink(color));
}

void MapPen::ring(const Vec3& point, const Vec3& color) {
  const ImVec2 at = spot(glm::clamp(onScreen(point), corner_, corner_ + size_));
  list_.AddCircle(at, 8, kMapBackground, 0, 4);
  list_.AddCircle(at, 8, ink(color), 0, 2);
}

void MapPen::camera(const Camera& camera, const Vec3& color, bool culls) {
  const Vec2 eye = onScreen(Vec3(camera.eye));
  const auto [from, to] = bearingsOf(camera);
  const auto towards = [&](double bearing, float reach) {
    return spot(eye + Vec2(std::cos(bearing), std::sin(bearing)) * reach);
  };
  if (to - from <= std::numbers::pi) {
    const float reach = culls ? glm::distance(eye, corner_) + glm::length(size_) : 22;
    list_.AddTriangleFilled(spot(eye), towards(from, 22), towards(to, 22), ink(color, 0.4F));
    for (const double bearing : {from, to}) {
      list_.AddLine(spot(eye), towards(bearing, reach), ink(Vec3(0), 0.5F), 3);
      list_.AddLine(spot(eye), towards(bearing, reach), ink(color), 1.5F);
    }
  }
  // A dot would cover the cell that holds the camera.
  list_.AddCircle(spot(eye), 7, kMapBackground, 0, 3);
  list_.AddCircle(spot(eye), 7, ink(color), 0, 1.5F);
}

void MapPen::scaleBar() {
  const double most = area_.size.x / 4;
  double metres = std::pow(10, std::floor(std::log10(most)));
  if (metres * 2 <= most) metres *= metres * 5 <= most ? 5 : 2;
  const std::string label = metres < 1000 ? fmt::format("{:g} m", metres) : fmt::format("{:g} km", metres / 1000);
  const auto length = static_cast<float>(metres / area_.size.x * size_.x);
  const float height = ImGui::GetTextLineHeight();
  const Vec2 at = corner_ + Vec2(0, size_.y - height);
  list_.AddRectFilled(spot(at), spot(at + Vec2(length + ImGui::CalcTextSize(label.c_str()).x + 14, height)),
                      ink(Vec3(0), 0.6F));
  list_.AddLine(spot(at + Vec2(4, height / 2)), spot(at + Vec2(4 + length, height / 2)), kTextColor, 2);
  list_.AddText(spot(at + Vec2(length + 9, 0)), kTextColor, label.c_str());
}

Vec2 MapPen::onScreen(const DVec2& point) const { return corner_ + Vec2((point - area_.min()) / area_.size) * size_; }

void MapPen::line(const Vec3& from, const Vec3& to, Role role) {
  const Vec2 a = onScreen(from);
  const Vec2 b = onScreen(to);
  const bool beyond =
      glm::any(glm::lessThan(glm::max(a, b), corner_)) || glm::any(glm::greaterThan(glm::min(a, b), corner_ + size_));
  if (beyond || glm::distance(a, b) < 1 || linesLeft_ == 0) return;
  --linesLeft_;
  const bool faint = role == Role::Context;
  list_.AddLine(spot(a), spot(b), ink(colorOf(role), faint ? 0.3F : 1), faint || role == Role::Site ? 1 : 1.5F);
}

}  // namespace sightline
