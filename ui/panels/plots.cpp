#include "ui/panels/plots.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr float kPlotTitleWidth = 74;
constexpr float kPlotScaleWidth = 56;
constexpr float kPlotNamesHeight = 20;
constexpr float kPlotHeight = 42;
constexpr float kPlotGap = 6;
constexpr std::size_t kFewestBars = 40;  ///< a short history is stretched, to leave room for the names
constexpr ImU32 kPlotBackground = IM_COL32(38, 44, 55, 255);

std::string plottedTime(double milliseconds) {
  return milliseconds < 100 ? fmt::format("{:.3g} ms", std::round(milliseconds * 1000) / 1000)
                            : fmt::format("{:.0f} ms", milliseconds);
}

std::string plottedCount(double count) {
  for (const auto& [unit, letter] : {std::pair{1e9, 'G'}, {1e6, 'M'}, {1e3, 'k'}})
    if (count >= unit * 0.9995) return fmt::format("{:.3g} {}", count / unit, letter);
  return fmt::format("{:.0f}", count);
}

struct Series {
  const char* title;
  double FrameSample::* value;
  std::string (*text)(double);
};

constexpr std::array kSeries{Series{"Frame", &FrameSample::frameMilliseconds, plottedTime},
                             Series{"Culling", &FrameSample::cullMilliseconds, plottedTime},
                             Series{"Triangles", &FrameSample::triangles, plottedCount}};
constexpr float kAllPlotsHeight = kPlotNamesHeight + kSeries.size() * (kPlotHeight + kPlotGap) - kPlotGap;

/// Draws a history that is not empty, with a bar for each frame and the newest at the right.
class Chart {
 public:
  Chart(const FrameHistory& history, ImVec2 corner, float width)
      : history_(history),
        corner_(corner),
        left_(corner.x + kPlotTitleWidth),
        right_(std::max(corner.x + width - kPlotScaleWidth, left_ + 1)) {}

  std::optional<std::size_t> frameAt(float x) const {
    if (x < startOf(0) || x >= right_) return std::nullopt;
    return std::min(static_cast<std::size_t>((x - startOf(0)) / barWidth()), samples_.size() - 1);
  }

  void draw(std::optional<std::size_t> hovered) const {
    float top = corner_.y + kPlotNamesHeight;
    for (const Series& series : kSeries) {
      drawPlot(series, top);
      list_.AddText({corner_.x, top + 3}, kDimColor, series.title);
      list_.AddText({corner_.x, top + kPlotHeight / 2}, kTextColor, series.text(samples_.back().*series.value).c_str());
      top += kPlotHeight + kPlotGap;
    }
    drawSwitches();
    if (hovered) drawRule(startOf(*hovered) + barWidth() / 2, corner_.y + kPlotNamesHeight, kDimColor);
  }

 private:
  float barWidth() const { return (right_ - left_) / static_cast<float>(std::max(samples_.size(), kFewestBars)); }
  float startOf(std::size_t frame) const { return right_ - static_cast<float>(samples_.size() - frame) * barWidth(); }

  void drawPlot(const Series& series, float top) const {
    const float bottom = top + kPlotHeight;
    const double ceiling = history_.ceilingOf(series.value);
    list_.AddRectFilled({left_, top}, {right_, bottom}, kPlotBackground);
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const auto share = static_cast<float>(std::min(samples_[i].*series.value / ceiling, 1.0));
      list_.AddRectFilled({startOf(i), bottom - std::max(share * kPlotHeight, 1.0F)}, {startOf(i + 1), bottom},
                          samples_[i].fallback ? kWarningColor : ImGui::GetColorU32(ImGuiCol_PlotHistogram));
    }
    list_.AddText({right_ + kPlotGap, top - 2}, kDimColor, series.text(ceiling).c_str());
  }

  /// Where names would overlap, the earlier one is cut short.
  void drawSwitches() const {
    float room = right_ + kPlotScaleWidth;
    for (std::size_t i = samples_.size(); i-- > 0;) {
      if (!samples_[i].switched && i > 0) continue;
      const float x = std::floor(startOf(i));
      if (samples_[i].switched) drawRule(x, corner_.y + kPlotNamesHeight - kPlotGap, kTextColor);
      const auto widthOfName = [](const std::string& name) { return ImGui::CalcTextSize(name.c_str()).x + 2; };
      std::string name(cullerKinds()[samples_[i].culler].name);
      const float start = std::min(x + 2, right_ + kPlotScaleWidth - widthOfName(name));
      while (!name.empty() && start + widthOfName(name) > room) name.pop_back();
      list_.AddText({start, corner_.y}, kTextColor, name.c_str());
      room = start;
    }
  }

  void drawRule(float x, float top, ImU32 color) const {
    list_.AddRectFilled({x, top}, {x + 1, corner_.y + kAllPlotsHeight}, color);
  }

  const FrameHistory& history_;
  const std::deque<FrameSample>& samples_ = history_.samples();
  ImDrawList& list_ = *ImGui::GetWindowDrawList();
  ImVec2 corner_;
  float left_, right_;
};

std::string describeSample(const FrameSample& sample) {
  return fmt::format("{}{}\nFrame {}\nCulling {}\n{}", cullerKinds()[sample.culler].name,
                     sample.fallback ? ", fell back on the frustum" : "", plottedTime(sample.frameMilliseconds),
                     plottedTime(sample.cullMilliseconds),
                     counted(static_cast<std::uint64_t>(sample.triangles), "triangle"));
}

}  // namespace

void Plots::record(const CulledFrame& frame, double frameMilliseconds) {
  if (!std::exchange(pointedAt_, false)) history_.record(frame, frameMilliseconds);
}

void Plots::show() {
  const float width = ImGui::GetContentRegionAvail().x;
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::Dummy({width, kAllPlotsHeight});
  if (history_.samples().empty()) return;

  const Chart chart(history_, corner, width);
  const auto hovered = ImGui::IsItemHovered() ? chart.frameAt(ImGui::GetMousePos().x) : std::nullopt;
  chart.draw(hovered);
  pointedAt_ = hovered.has_value();
  if (hovered) tooltip(describeSample(history_.samples()[*hovered]));
}

}  // namespace sightline
