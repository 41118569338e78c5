#include "ui/panels/map_panel.h"

#include <imgui_internal.h>

#include <algorithm>

#include "render/overlays/legend.h"
#include "ui/panels/map_pen.h"
#include "ui/panels/widgets.h"
#include "ui/session/camera/map_points.h"

namespace sightline {
namespace {

constexpr double kZoomPerNotch = 1.3;
constexpr double kPickSlackPixels = 2;

double planWidthOf(const Scene& scene) { return std::max({scene.bounds.size().x, scene.bounds.size().z, 0.01F}); }

/// Wide enough for a few streets, and narrow enough to tell trees apart.
double firstMetresAcross(const Scene& scene) {
  constexpr std::size_t kMostSamples = 200;
  std::vector<float> sizes{0};
  for (std::size_t i = 0; i < scene.objects.size(); i += scene.objects.size() / kMostSamples + 1)
    sizes.push_back(largestComponent(scene.objects[i].bounds.size()));
  std::ranges::sort(sizes);
  return std::min(std::clamp(12.0 * sizes[sizes.size() / 2], 100.0, 300.0), 1.5 * planWidthOf(scene));
}

void drawCameras(MapPen& pen, const ViewerState& state) {
  pen.camera(state.cullingView().camera, kFrustumColor, true);
  if (state.frozen) pen.camera(state.camera, Vec3(1), false);
}

void goTo(Session& session, const DVec2& point) {
  OpenScene& open = *session.current();
  const bool wasWalking = session.state.walking;
  const std::optional<Camera> camera = cameraMovedTo(open.world, session.state, point);
  if (!camera) {
    session.notices.push_back({"There is no ground there to walk on."});
    return;
  }
  open.pilot.placeAt(session.state, *camera);
  if (session.state.walking != wasWalking) open.pilot.toggleWalking(session.state);
}

}  // namespace

void MapPanel::show(Session& session, SceneView& view, Vec2 size) {
  size.y -= ImGui::GetTextLineHeightWithSpacing();
  if (view.scene() != session.current() || size.x < 1 || size.y < 1) return;
  const Vec2 corner(ImGui::GetCursorScreenPos().x, ImGui::GetCursorScreenPos().y);
  follow(session, size);
  ImGui::InvisibleButton("plan", {size.x, size.y},
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight);
  obeyPointer(session, corner, size);
  {
    MapPen pen(area_, corner, size);
    drawObjects(pen, view, size.x * ImGui::GetIO().DisplayFramebufferScale.x);
    drawCameras(pen, session.state);
    drawCells(pen, session);
    pen.shapes(view.annotations().shapes);
    if (const std::optional<ObjectId> selected = session.state.selected)
      pen.ring(view.scene()->scene().boundsAt(*selected, session.state.time).center(), colorOf(Role::Selected));
    pen.scaleBar();
  }
  showKey();
}

/// A map that was dragged away comes back as the camera moves.
void MapPanel::follow(Session& session, Vec2 size) {
  if (scene_.lock() != session.current()) {
    scene_ = session.current();
    layer_ = std::make_unique<MapLayer>(session);
    cells_ = {};
    pan_ = DVec2(0);
    metresAcross_ = firstMetresAcross(session.current()->scene());
  }
  const DVec2 eye(session.state.camera.eye.x, session.state.camera.eye.z);
  pan_ *= std::exp(-20 * glm::distance(eye, eye_) / metresAcross_);
  eye_ = eye;
  area_ = {eye + pan_, DVec2(size) * (metresAcross_ / size.x)};
}

void MapPanel::obeyPointer(Session& session, Vec2 corner, Vec2 size) {
  const ImGuiIO& io = ImGui::GetIO();
  const double metresPerPixel = metresAcross_ / size.x;
  if (ImGui::IsItemActivated()) dragged_ = false;
  if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left)) {
    dragged_ = true;
    pan_ -= DVec2(io.MouseDelta.x, io.MouseDelta.y) * metresPerPixel;
  }
  if (!ImGui::IsItemHovered()) return;
  ImGui::SetItemUsingMouseWheel();
  const World& world = session.current()->world;
  const DVec2 point = area_.min() + DVec2(Vec2(io.MousePos.x, io.MousePos.y) - corner) * metresPerPixel;
  if (io.MouseWheel != 0) {
    const double widest = 3 * planWidthOf(world.scene());
    metresAcross_ =
        std::clamp(metresAcross_ * std::pow(kZoomPerNotch, -io.MouseWheel), std::min(5.0, widest / 100), widest);
  }
  if (!ImGui::IsItemDeactivated() || dragged_) return;
  if (picking_ || ImGui::IsMouseReleased(ImGuiMouseButton_Right)) {
    session.state.selected = objectOnMap(world, session.state.time, point, kPickSlackPixels * metresPerPixel);
  } else {
    goTo(session, point);
    pan_ = DVec2(0);
  }
}

void MapPanel::drawObjects(MapPen& pen, const SceneView& view, float width) {
  const Scene& scene = view.scene()->scene();
  const CulledFrame& frame = view.scene()->culling.frame();
  const auto fates = [&](std::span<const ObjectId> objects) {
    return fatesOf(scene, frame.view, frame.result.visible, view.annotations(), objects);
  };
  if (const PlanPicture* picture = layer_->pictureFor(area_, width)) {
    texture_.upload(picture->colored(fates(picture->objects())));
    pen.picture(texture_.handle(), picture->area());
  }
  std::vector<ObjectId> movers;
  for (const Mover& mover : scene.traffic.movers()) movers.push_back(mover.object);
  const std::vector<Fate> moverFates = fates(movers);
  for (std::size_t i = 0; i < movers.size(); ++i)
    pen.dot(scene.boundsAt(movers[i], frame.view.time).center(), colorOf(moverFates[i]));
}

/// The cells are quick to trace, but not while the culler is at work on another thread.
void MapPanel::drawCells(MapPen& pen, const Session& session) {
  const LiveCulling& culling = session.current()->culling;
  const std::size_t pvs = cullerIndex("pvs");
  if (culling.frame().culler != pvs || culling.answerOn(Overlay::Cells) != nullptr) return;
  if (culling.isAtHand(pvs)) cells_ = culling.culler(pvs)->trace({.overlay = Overlay::Cells});
  pen.shapes(cells_);
}

void MapPanel::showKey() {
  for (const auto& [role, meaning] : {std::pair(Role::Context, "drawn"), std::pair(Role::Culled, "culled")}) {
    swatch(role);
    phrase(meaning, kDimColor);
    ImGui::SameLine();
  }
  if (ImGui::SmallButton(picking_ ? "Click: pick###click" : "Click: go###click")) picking_ = !picking_;
  tooltip("Switches what a click on the map does. A right click always picks, the wheel zooms, and a drag pans.");
}

}  // namespace sightline
