#include "core/io/vertex_list.h"

#include <assimp/fast_atof.h>
#include <fmt/core.h>

#include <algorithm>

#include "core/scene/mesh_editing.h"
#include "core/scene/origin.h"
#include "core/support/text.h"

namespace sightline {
namespace {

/// From here on, floats are two thousandths apart.
constexpr double kCoarseDistance = 16'384;
/// A model that is large rather than far, such as one in millimetres, gains nothing from being moved.
constexpr double kFarInSizes = 4;

struct NotAssimpsNumber : std::exception {
  template <class... Words>
  explicit NotAssimpsNumber(const Words&... /*message*/) {}
};

template <class Real>
float roundedByAssimp(std::string_view word, double exact) {
  std::array<char, 40> text{};
  if (word.size() >= text.size() || !(std::abs(exact) < 1e18)) return static_cast<float>(exact);
  std::ranges::copy(word, text.begin());
  try {
    Real value = 0;
    Assimp::fast_atoreal_move<Real, NotAssimpsNumber>(text.data(), value);
    // It reads only 15 decimals, however many of them are leading zeros.
    return static_cast<float>(std::abs(value - exact) <= 1e-6 * (1 + std::abs(exact)) ? value : exact);
  } catch (const NotAssimpsNumber&) {
    return static_cast<float>(exact);
  }
}

bool isFar(const Box& box) {
  return !box.empty() && box.magnitude() > std::max(kCoarseDistance, kFarInSizes * largestComponent(box.size()));
}

}  // namespace

std::optional<Coordinate> parseCoordinate(std::string_view word, bool isDouble) {
  const std::optional<double> exact = parseNumber(word);
  if (!exact) return std::nullopt;
  return Coordinate{*exact, isDouble ? roundedByAssimp<double>(word, *exact) : roundedByAssimp<float>(word, *exact)};
}

void VertexList::add(const std::array<Coordinate, 3>& point) {
  exact_.emplace_back(point[0].exact, point[1].exact, point[2].exact);
  rounded_.emplace_back(point[0].rounded, point[1].rounded, point[2].rounded);
}

VertexList::Placed VertexList::place() && {
  Box box;
  bool losesDigits = false;
  for (std::size_t i = 0; i < size(); ++i) {
    if (!isUsablePoint(exact_[i]) || exact_[i] == DVec3(0)) continue;  // scanners put what they missed at the origin
    box.add(rounded_[i]);
    losesDigits |= glm::distance(exact_[i], DVec3(rounded_[i])) > 5e-4;
  }
  Placed placed{std::move(rounded_)};
  if (!losesDigits || !isFar(box)) return placed;
  placed.transform[3] = glm::round(DVec3(box.center()));
  for (std::size_t i = 0; i < exact_.size(); ++i) placed.positions[i] = exact_[i] - placed.transform[3];
  return placed;
}

void warnOfCoarseFloats(SceneDraft& draft) {
  for (const Box& box : boundsOf(draft.meshes)) {
    if (!isFar(box) || box.magnitude() < 2 * kCoarseDistance || !isUsablePoint(DVec3(box.magnitude()))) continue;
    draft.notes.warnings.push_back(fmt::format(
        "coordinates near {:.0f} have single precision here, and are rounded to steps of {:.2g}; export the model "
        "nearer to its origin, or as OBJ",
        box.magnitude(), std::ldexp(1.0, std::ilogb(box.magnitude()) - 23)));
    return;
  }
}

}  // namespace sightline
