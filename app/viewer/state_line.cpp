#include "app/viewer/state_line.h"

namespace sightline {
namespace {

void addCamera(JsonLine& line, const ViewerState& state) {
  line.point("eye", state.camera.eye).point("target", state.camera.target).number("speed", travelSpeed(state));
  line.flag("walking", state.walking).flag("touring", state.touring).number("time", state.time);
  line.flag("frozen", state.frozen.has_value()).flag("xray", state.xray);
}

void addPath(JsonLine& line, const Pilot& pilot) {
  line.flag("recording", pilot.recording()).count("path_length", pilot.pathLength());
  line.count("path_position", pilot.pathPosition());
}

void addBookmarks(JsonLine& line, const Bookmarks& bookmarks) {
  std::vector<std::string> names;
  names.reserve(bookmarks.size());
  for (std::size_t i = 0; i < bookmarks.size(); ++i) names.push_back(bookmarks[i].name);
  line.texts("bookmarks", names);
}

void addFrame(JsonLine& line, const CulledFrame& frame, const DrawnFrame& drawn) {
  line.text("culler", cullerKinds()[frame.culler].name).text("status", frame.status);
  line.count("objects", frame.result.visible.size()).count("triangles", frame.triangles);
  line.flag("fallback", frame.result.fallback)
      .flag("backed_off", frame.backedOff)
      .flag("complete", drawn.picture.complete);
  const DrawTally& tally = drawn.picture.tally;
  line.count("drawn_triangles", tally.triangles).count("drawn_surfels", tally.surfels).number("error", tally.error);
  line.flag("refined", drawn.picture.finished);
  line.flag("approximate", frame.result.approximate);
  if (frame.result.approximate && frame.foliage) line.number("foliage", *frame.foliage);
  line.number("cull_ms", frame.milliseconds).number("frame_ms", drawn.milliseconds);
  if (drawn.check && drawn.check->current) line.number("wrong_pixels", drawn.check->wrongPixels);
}

void addSelection(JsonLine& line, const OpenScene& open, ObjectId selected) {
  line.count("selected", indexOf(selected)).text("name", open.scene().object(selected).label());
  const Answer* answer = open.culling.answerOn(std::nullopt);
  if (answer == nullptr || answer->question.selected != selected || !open.culling.isCurrent(*answer)) return;
  const Explanation& explanation = answer->explanation;
  line.text("verdict", nameOf(explanation.verdict))
      .ids("occluders", explanation.occluders)
      .text("text", explanation.text);
}

}  // namespace

JsonLine stateLine(const Session& session, const PanelState& panels, const Viewer& viewer) {
  std::vector<std::string> notices;
  notices.reserve(session.notices.size());
  for (const Notice& notice : session.notices) notices.push_back(notice.text);

  JsonLine line;
  line.flag("loading", session.loading() != nullptr).flag("idle", !viewer.wantsFrame()).texts("notices", notices);
  line.flag("hint", panels.hint).flag("map", panels.map);
  if (const auto& open = session.current()) {
    line.flag("baking", open->baking.task() != nullptr).flag("asking", open->pilot.track().awaitsConsent());
    line.flag("building_levels", open->levels.task() != nullptr);
    line.text("scene", open->scene().notes.name);
    addCamera(line, session.state);
    addPath(line, open->pilot);
    line.flag("flight", open->pilot.track().isFlight());
    addBookmarks(line, session.bookmarks);
    addFrame(line, open->culling.frame(), viewer.drawn());
    if (session.state.selected) addSelection(line, *open, *session.state.selected);
  }
  return line;
}

}  // namespace sightline
