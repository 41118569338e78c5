#pragma once

#include "ui/input/errands.h"
#include "ui/session/session.h"

/// Cards that tell or ask the user something, and then go away.
namespace sightline {

/// Returns the height that it takes at the bottom of the screen.
float showCredit(const std::string& credit);
void showHint(bool& open);
/// Offers to open the scene again with another up axis or scale.
void showMisfit(std::optional<Misfit>& misfit, const Errands& errands);
void showLoading(Session& session);
/// Drops the news that has faded. The card goes `lift` above the bottom.
void showNotices(Notices& notices, float lift);
/// Seconds until a notice is due to fade, for which the window should wake.
std::optional<double> secondsUntilFade(const Notices& notices);

}  // namespace sightline
