#include "ui/panels/messages.h"

#include <algorithm>
#include <cctype>

#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr double kNewsSeconds = 5;
constexpr std::size_t kMostNotices = 4;
constexpr float kMessageWidth = 400;
constexpr float kStepColumn = 130;

void showStep(std::string_view input, std::string_view effect) { keyLine(input, effect, kStepColumn); }

}  // namespace

float showCredit(const std::string& credit) {
  if (credit.empty()) return 0;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {8, 4});
  const Card card("credit", {.anchor = {0.5F, 1}}, ImGuiWindowFlags_NoInputs);
  ImGui::PopStyleVar();
  ImGui::PushTextWrapPos(middleWidth() - kMargin);
  phrase(onOneLine(credit), kDimColor);
  ImGui::PopTextWrapPos();
  return Card::takenHeight();
}

void showHint(bool& open) {
  if (!open) return;
  const Card card("hint", {.anchor = {0.5F, 0.25F}, .width = kMessageWidth});
  paragraph("Only what can be seen is drawn", kTextColor, titleFont());
  showStep("W A S D, drag", "Walk and look round.");
  showStep("X, then click", "See through the walls, and ask what hides a culled object.");
  showStep("2 3 4 5", "Switch the culler. The picture stays the same.");
  showStep("H", "List all the keys.");
  if (ImGui::Button("Got it")) open = false;
}

void showMisfit(std::optional<Misfit>& misfit, const Errands& errands) {
  if (!misfit) return;
  const Card card("misfit", {.anchor = {0.5F, 0.25F}, .width = kMessageWidth});
  paragraph("Does this look wrong?", kTextColor, titleFont());
  std::string sentence = misfit->symptom + '.';
  sentence.front() = static_cast<char>(std::toupper(sentence.front()));
  paragraph(sentence);
  if (rowButton(("Open with " + misfit->flag + "###fix").c_str(), 2)) errands.open(misfit->fixed);
  ImGui::SameLine();
  if (rowButton("Keep as it is", 2)) misfit.reset();
}

void showLoading(Session& session) {
  if (session.loading() == nullptr) return;
  const Card card("loading", {.anchor = {0.5F, 0.4F}, .width = kMessageWidth});
  paragraph("Opening " + onOneLine(session.loadingName()), kTextColor, titleFont());
  progressOf(session.loading()->status());
  if (ImGui::Button("Cancel")) session.cancelLoading();
}

void showNotices(Notices& notices, float lift) {
  std::erase_if(notices, [](const Notice& notice) { return !notice.problem && notice.age.seconds() >= kNewsSeconds; });
  if (notices.size() > kMostNotices) notices.erase(notices.begin(), notices.end() - kMostNotices);
  if (notices.empty()) return;

  const bool problems = std::ranges::any_of(notices, &Notice::problem);
  const Card card("notices", {.anchor = {0.5F, 1}, .width = kMessageWidth, .lift = lift},
                  problems ? 0 : ImGuiWindowFlags_NoInputs);
  for (const Notice& notice : notices) paragraph(notice.text, notice.problem ? kProblemColor : kTextColor);
  if (problems && ImGui::Button("Dismiss")) notices.clear();
}

std::optional<double> secondsUntilFade(const Notices& notices) {
  const auto oldest = std::ranges::find(notices, false, &Notice::problem);
  if (oldest == notices.end()) return std::nullopt;
  return std::max(kNewsSeconds - oldest->age.seconds(), 0.0);
}

}  // namespace sightline
