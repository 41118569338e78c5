#include <fmt/core.h>

#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr std::size_t kMostLostListed = 4;

void showLost(Session& session, const CheckResult& check) {
  paragraph(fmt::format("{} lost: {:.3g}% of the pixels are wrong, and painted red.",
                        counted(check.lost.size(), "object"), check.wrongPixels * 100),
            kProblemColor);
  for (const ObjectId object : std::span(check.lost).first(std::min(check.lost.size(), kMostLostListed))) {
    const std::uint32_t id = indexOf(object);
    if (listRow(static_cast<int>(id), session.current()->scene().object(object).label(), std::to_string(id)))
      session.state.selected = object;
  }
}

}  // namespace

void showCheck(Session& session, const DrawnFrame& drawn) {
  if (!drawn.check) {
    paragraph("Checking this frame…", kDimColor);
    return;
  }
  const CheckResult& check = *drawn.check;
  ImGui::PushID("lost");
  if (check.lost.empty())
    paragraph("No pixel is wrong.", kGoodColor);
  else
    showLost(session, check);
  ImGui::PopID();
  paragraph(fmt::format("{} was compared with {}.", check.current ? "This frame" : "A recent frame",
                        describeMethod(check.method, check.resolution)),
            kDimColor);
}

}  // namespace sightline
