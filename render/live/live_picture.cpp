#include "render/live/live_picture.h"

#include <algorithm>

#include "render/draw_order.h"
#include "render/live/backdrop.h"
#include "render/live/detail_budget.h"
#include "render/live/speed_gauge.h"

namespace sightline {
namespace {

/// What a picture shows, apart from the choice of objects.
struct Subject {
  Camera camera;
  std::optional<double> time;  ///< unset while the traffic moves, and is drawn over the picture
  Resolution resolution{0, 0};
  std::optional<double> detail;
  bool observed = false;

  bool operator==(const Subject&) const = default;
};

void addTally(DrawTally& sum, const DrawTally& more) {
  sum.objects += more.objects;
  sum.triangles += more.triangles;
  sum.surfels += more.surfels;
  sum.error = std::max(sum.error, more.error);
}

}  // namespace

class LivePicture::State {
 public:
  explicit State(Painter& painter) : painter_(painter) {}

  bool software() const { return painter_.device.software; }

  LiveReport draw(const Frame& frame, const LiveRequest& request, const Target& target) {
    const gl::DrawingState drawing(painter_.device);
    const bool hasTraffic = !painter_.scene.traffic.movers().empty();
    const bool trafficMoves = hasTraffic && request.trafficMoves;
    const Subject subject{frame.view.camera,
                          trafficMoves ? std::nullopt : std::optional(hasTraffic ? frame.view.time : 0),
                          target.resolution(), request.detail, frame.observed()};
    annotated_ = frame.annotations != nullptr && !frame.annotations->empty();
    PlanRequest asked = frame.planRequest(target.resolution());
    const LiveReport report = std::exchange(subject_, subject) == subject ? drawAtRest(asked, request, target)
                                                                          : drawMoving(asked, request, target);
    // Ghosts and highlights are drawn in every frame, so they stay as coarse as a moving view is.
    asked.error = request.detail.value_or(std::max(budget_.error(), kErrorOnSurfelPixels));
    if (annotated_) painter_.drawAnnotations(*frame.annotations, planner_, asked, target.pixelRatio);
    Painter::present(target);
    return report;
  }

  double detailOfInset(const PlanRequest& asked, double milliseconds) {
    insetBudget_.choose(milliseconds / gauge_.slowness(), [&](double error) {
      PlanRequest request = asked;
      request.error = error;
      return planWithin(insetPlanner_, request, milliseconds);
    });
    return insetBudget_.error();
  }

 private:
  LiveReport drawMoving(PlanRequest asked, const LiveRequest& request, const Target& target) {
    backdrop_.reset();
    const std::size_t programsBefore = painter_.programs.compiledCount();
    gauge_.begin();
    const DrawPlan plan = planOnTheMove(asked, request);
    if (asked.pixelSize > 1) {
      const Resolution size = asked.resolution.withPixelsOf(asked.pixelSize);
      if (!small_ || small_->resolution() != size) small_ = std::make_unique<Layer>(size);
      small_->bind();
      painter_.drawScene(asked.view, plan, subject_.observed);
      show(*small_, target, annotated_);
    } else {
      painter_.bindCanvas(target);
      painter_.drawScene(asked.view, plan, subject_.observed);
    }
    // A frame that compiled shaders says nothing about the speed of drawing.
    gauge_.end(painter_.programs.compiledCount() == programsBefore ? plan.milliseconds : 0);
    return {.tally = plan.tally, .complete = plan.tally.objects == asked.objects.size(), .drawnAnew = true};
  }

  LiveReport drawAtRest(PlanRequest asked, const LiveRequest& request, const Target& target) {
    std::vector<ObjectId> standing;
    std::vector<ObjectId> moving;
    if (!subject_.time) {
      for (const ObjectId id : asked.objects) (painter_.scene.object(id).moves ? moving : standing).push_back(id);
      asked.objects = standing;
    }
    const bool drawnAnew = !backdrop_ || !backdrop_->follow(asked, request.approximate, !subject_.time);
    if (drawnAnew) {
      PlanRequest coarse = asked;
      const DrawPlan plan = planOnTheMove(coarse, request);
      backdrop_ = std::make_unique<Backdrop>(painter_, coarse, plan, request.approximate);
    } else if (!request.hurried) {
      asked.error = request.detail.value_or(0);
      backdrop_->refine(planner_, asked, request.budgetMilliseconds);
    }
    show(backdrop_->layer(), target, annotated_ || !moving.empty());

    LiveReport report{backdrop_->tally(), backdrop_->complete(), drawnAnew, backdrop_->refined(),
                      backdrop_->progress()};
    asked.objects = moving;
    asked.error = request.detail.value_or(std::min(budget_.error(), std::max(backdrop_->tally().error, 1.0)));
    if (!moving.empty()) {
      const DrawPlan traffic = planner_.plan(asked, painter_.levels().get());
      painter_.addObjects(asked.view, traffic);
      addTally(report.tally, traffic.tally);
    }
    return report;
  }

  /// Sets the request's error and pixel size. Past the error at which surfels get larger pixels, so does all the rest,
  /// which is what helps against overdraw.
  DrawPlan planOnTheMove(PlanRequest& asked, const LiveRequest& request) {
    if (request.detail) {
      asked.error = feasibleDetail(painter_.scene, asked.objects, *request.detail);
      return planner_.plan(asked, painter_.levels().get());
    }
    const auto setError = [&](double error) {
      asked.error = error;
      asked.pixelSize = std::max(error / kErrorOnSurfelPixels, 1.0);
    };
    DrawPlan plan = budget_.choose(request.budgetMilliseconds / gauge_.slowness(), [&](double error) {
      setError(error);
      return planWithin(planner_, asked, request.budgetMilliseconds);
    });
    setError(budget_.error());
    return plan;
  }

  /// Even to plan full detail for a huge forest would take too long, so a hopeless one is only an endless estimate.
  DrawPlan planWithin(Planner& planner, const PlanRequest& request, double milliseconds) const {
    constexpr double kHopeless = 4;
    if (request.error == 0 && static_cast<double>(trianglesIn(painter_.scene, request.objects)) *
                                      painter_.costs().triangle * gauge_.slowness() >
                                  kHopeless * milliseconds * 1e6)
      return {.milliseconds = std::numeric_limits<double>::infinity()};
    return planner.plan(request, painter_.levels().get());
  }

  /// Its depth is needed only for what is drawn over it.
  void show(const Layer& layer, const Target& target, bool withDepth) {
    if (!withDepth) {
      layer.blitTo(target.framebuffer, target.resolution());
      return;
    }
    painter_.bindCanvas(target);
    painter_.layers.copy(layer, target.resolution());
  }

  Painter& painter_;
  Planner planner_{painter_.scene, painter_.costs()};
  Planner insetPlanner_{painter_.scene, painter_.costs()};
  DetailBudget budget_, insetBudget_;
  SpeedGauge gauge_{painter_.device.software};
  Subject subject_;  ///< of the latest frame
  bool annotated_ = false;
  std::unique_ptr<Layer> small_;  ///< for a moving view with large pixels
  std::unique_ptr<Backdrop> backdrop_;
};

LivePicture::LivePicture(Renderer& renderer) : state_(std::make_unique<State>(renderer.painter())) {}

LivePicture::~LivePicture() = default;

LiveReport LivePicture::draw(const Frame& frame, const LiveRequest& request, const Target& target) {
  if (target.width < 1 || target.height < 1) return {.finished = true};
  return state_->draw(frame, request, target);
}

double LivePicture::detailOfInset(const Frame& frame, const Resolution& resolution, double milliseconds) {
  return state_->detailOfInset(frame.planRequest(resolution), milliseconds);
}

double LivePicture::usualBudgetMilliseconds() const { return state_->software() ? 50 : 14; }

}  // namespace sightline
