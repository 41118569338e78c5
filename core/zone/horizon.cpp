#include "core/zone/horizon.h"

#include <cmath>
#include <utility>

namespace sightline::zone {
namespace {

// Budgets, which bound the cost of a frame that looks down on thousands of roofs.
constexpr std::uint32_t kMostLayers = 24;
constexpr std::size_t kMostColumns = 4096;

}  // namespace

void Horizon::reset(const Sector& sector) {
  sector_ = sector;
  borders_.assign({-sector.halfWidth, sector.halfWidth});
  columns_.assign(1, {});
  layers_.clear();
  covers_.clear();
  doubt_ = 0;
}

bool Horizon::add(const Cover& cover, const Precision& precision) {
  if (columns_.size() >= kMostColumns) return false;
  Cover widened = cover;
  Span& span = widened.span;
  span.high.ahead += precision.seam * span.nearness.ahead;
  span.high.slope += precision.seam * span.nearness.slope;
  const double leftSnap = precision.seam * span.nearness.at(span.left) * (1 + std::abs(span.left));
  const double rightSnap = precision.seam * span.nearness.at(span.right) * (1 + std::abs(span.right));

  const auto index = static_cast<std::uint32_t>(covers_.size());
  bool adds = false;
  for (std::size_t column = columnAt(span.left); column < columns_.size() && borders_[column] < span.right; ++column) {
    const double left = span.left - borders_[column] <= leftSnap ? borders_[column] : span.left;
    const double right = borders_[column + 1] - span.right <= rightSnap ? borders_[column + 1] : span.right;
    const Column& old = columns_[column];
    if (left >= right || (old.top != kNoLayer && layers_[old.top].depth >= kMostLayers)) continue;
    const Span part{left, right, span.low, cover.span.high, span.nearness};
    const double highest = part.greatest(part.high);
    if (highest <= old.shut && part.greatest(part.nearness) <= old.shutNearness) continue;
    if (highest <= old.peak && layersHide(old.top, part, left, right)) continue;
    if (left > borders_[column]) split(column++, left);
    if (right < borders_[column + 1]) split(column, right);
    push(column, index, {left, right, span.low, span.high, span.nearness});
    adds = true;
  }
  if (!adds) return false;
  covers_.push_back(widened);
  doubt_ = std::max(doubt_, precision.angle);
  return true;
}

bool Horizon::hides(const Span& span) const {
  if (span.empty()) return true;
  const double bearing = std::max(-span.left, span.right);
  const double elevation = std::max(-span.low.ahead, span.high.ahead);
  const double margin = doubt_ * (1 + bearing * bearing + elevation * elevation);
  const Span grown = sector_.clipped(
      {span.left - margin, span.right + margin, {span.low.ahead - margin}, {span.high.ahead + margin}, span.nearness});
  for (std::size_t column = columnAt(grown.left);; ++column) {
    const Column& covered = columns_[column];
    const double border = borders_[column + 1];
    if (grown.high.ahead > covered.shut || grown.nearness.ahead > covered.shutNearness) {
      if (grown.high.ahead > covered.peak) return false;
      if (!layersHide(covered.top, grown, std::max(grown.left, borders_[column]), std::min(grown.right, border)))
        return false;
    }
    if (grown.right <= border) return true;
  }
}

void Horizon::push(std::size_t column, std::uint32_t cover, const Span& span) {
  Column& covered = columns_[column];
  layers_.push_back({cover, covered.top, covered.top == kNoLayer ? 1 : layers_[covered.top].depth + 1});
  covered.top = static_cast<std::uint32_t>(layers_.size()) - 1;
  covered.peak = std::max(covered.peak, span.greatest(span.high));
  const double foot = span.greatest(span.low);
  if (span.least(span.high) <= covered.shut || foot > std::max(covered.shut, sector_.low)) return;
  covered.shut = span.least(span.high);
  covered.shutNearness = std::min(span.least(span.nearness), foot <= sector_.low ? kBoundless : covered.shutNearness);
}

std::size_t Horizon::columnAt(double bearing) const {
  std::size_t first = 0;
  for (std::size_t count = columns_.size();
       count > 1;) {  // without branches, which would be guessed wrong half the time
    const std::size_t half = count / 2;
    first += borders_[first + half] <= bearing ? half : 0;
    count -= half;
  }
  return first;
}

/// Works down from the span's top, through covers that each start no lower than the last one ended. All bounds are
/// straight lines, so what holds at the two bearings holds between them.
bool Horizon::layersHide(std::uint32_t top, const Span& span, double left, double right) const {
  const auto ends = [&](const Line& line) { return DVec2(line.at(left), line.at(right)); };
  const auto reaches = [](const DVec2& a, const DVec2& b) { return a.x >= b.x && a.y >= b.y; };
  const DVec2 bottom = ends(span.low);
  const DVec2 nearness = ends(span.nearness);
  DVec2 open = ends(span.high);
  for (bool lowered = true; std::exchange(lowered, false);) {
    for (std::uint32_t at = top; at != kNoLayer; at = layers_[at].below) {
      const Span& cover = covers_[layers_[at].cover].span;
      if (!reaches(ends(cover.high), open) || !reaches(ends(cover.nearness), nearness)) continue;
      const DVec2 foot = ends(cover.low);
      if (reaches(bottom, foot)) return true;
      if (foot.x + foot.y >= open.x + open.y) continue;
      open = foot;
      lowered = true;
    }
  }
  return false;
}

void Horizon::split(std::size_t column, double bearing) {
  const auto after = static_cast<std::ptrdiff_t>(column) + 1;
  borders_.insert(borders_.begin() + after, bearing);
  columns_.insert(columns_.begin() + after, Column{columns_[column]});
}

}  // namespace sightline::zone
