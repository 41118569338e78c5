#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"

namespace sightline {
namespace {

void showExactVerdict(Sight sight) {
  if (sight == Sight::Visible) paragraph("Visible from the cell", kGoodColor, boldFont());
  if (sight == Sight::Hidden) paragraph("Hidden from the whole cell", kWarningColor, boldFont());
  if (sight == Sight::Undecided) paragraph("Undecided", kTextColor, boldFont());
}

}  // namespace

void showExactFinding(Session& session) {
  OpenScene& open = *session.current();
  if (open.exactCheck.busy()) paragraph("Checking every line from the cell…", kDimColor);
  const std::optional<ExactFinding>& finding = open.exactCheck.finding();
  if (!finding || finding->object != session.state.selected) return;
  showExactVerdict(finding->sight);
  paragraph(finding->sentence(open.scene()));
  if (finding->line() && rowButton("Fly to the line's start", 1))
    open.pilot.flyTo(session.state, finding->cameraOnLine(session.state.camera));
}

}  // namespace sightline
