#include "core/culling/evidence.h"

#include <algorithm>

namespace sightline {
namespace {

constexpr int kDiagramColumns = 96;
constexpr int kDiagramRows = 54;

}  // namespace

void Diagram::frameRound(const Vec2& least, const Vec2& most, float margin) {
  const Vec2 squares(kDiagramColumns, kDiagramRows);
  const Vec2 size = most - least;
  const Vec2 square = (size + 2 * margin * std::max(size.x, size.y)) / squares;
  const Vec2 half = squares * std::max(square.x, square.y) / 2.0F;
  min = (least + most) / 2.0F - half;
  max = (least + most) / 2.0F + half;
}

void Diagram::paint(const std::function<std::optional<Role>(const Vec2&)>& roleAt) {
  const Vec2 square = (max - min) / Vec2(kDiagramColumns, kDiagramRows);
  const auto corner = [&](int column, int row) { return min + square * Vec2(column, row); };
  for (int row = 0; row < kDiagramRows; ++row) {
    bool inRun = false;
    for (int column = 0; column < kDiagramColumns; ++column) {
      const std::optional<Role> role = roleAt(corner(column, row) + square / 2.0F);
      const Vec2 end = corner(column + 1, row + 1);
      if (role && inRun && patches.back().role == *role)
        patches.back().corners = rectangleOf(patches.back().corners[0], end);
      else if (role)
        patches.push_back({rectangleOf(corner(column, row), end), *role});
      inRun = role.has_value();
    }
  }
}

void Diagram::outline(const std::array<Vec2, 4>& corners, Role role) {
  for (std::size_t i = 0; i < corners.size(); ++i) lines.push_back({corners[i], corners[(i + 1) % 4], role});
}

}  // namespace sightline
