#include "render/live/live_picture.h"

#include <algorithm>

#include "core/support/random.h"
#include "render/draw_order.h"
#include "render/live/detail_budget.h"
#include "render/live/refinement.h"
#include "render/live/speed_gauge.h"

namespace sightline {
namespace {

/// A hand that drags the view leaves out a frame now and then.
constexpr int kStillFramesBeforeRefining = 2;

/// What a picture shows, apart from the choice of objects.
struct Subject {
  Camera camera;
  std::optional<double> time;  ///< unset while the traffic moves, and is drawn over the picture
  Resolution resolution;
  std::optional<double> detail;
  bool observed = false;

  bool operator==(const Subject&) const = default;
};

/// Tells lists of objects apart, in whatever order they are.
struct Fingerprint {
  std::size_t count = 0;
  std::uint64_t sum = 0;

  static Fingerprint of(std::span<const ObjectId> objects) {
    Fingerprint print{objects.size()};
    for (const ObjectId object : objects) print.sum += Random(indexOf(object)).next();
    return print;
  }
  bool operator==(const Fingerprint&) const = default;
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
  /// The picture that is kept at rest.
  struct Backdrop {
    DrawTally tally;
    bool complete = true;
    bool refined = false;
    Fingerprint objects;  ///< that it shows, or is being refined to show
    const Levels* levels = nullptr;
  };

  LiveReport drawMoving(PlanRequest asked, const LiveRequest& request, const Target& target) {
    backdrop_.reset();
    refinement_.reset();
    stillFrames_ = 0;
    const std::size_t programsBefore = painter_.programs.compiledCount();
    gauge_.begin();
    const DrawPlan plan = planOnTheMove(asked, request);
    if (asked.pixelSize > 1) {
      drawLayer(asked, plan);
      showLayer(target, annotated_);
    } else {
      painter_.bindCanvas(target);
      painter_.drawScene(asked.view, plan, subject_->observed);
    }
    // A frame that compiled shaders says nothing about the speed of drawing.
    gauge_.end(painter_.programs.compiledCount() == programsBefore ? plan.milliseconds : 0);
    return {.tally = plan.tally, .complete = plan.tally.objects == asked.objects.size(), .drawnAnew = true};
  }

  LiveReport drawAtRest(PlanRequest asked, const LiveRequest& request, const Target& target) {
    std::vector<ObjectId> standing;
    std::vector<ObjectId> moving;
    if (!subject_->time) {
      for (const ObjectId id : asked.objects) (painter_.scene.object(id).moves ? moving : standing).push_back(id);
      asked.objects = standing;
    }
    if (backdrop_) followChanges(asked, request);
    const bool drawnAnew = !backdrop_;
    if (drawnAnew)
      drawBackdrop(asked, request);
    else if (++stillFrames_ >= kStillFramesBeforeRefining && !backdrop_->refined && !request.hurried)
      refine(asked, request);
    showLayer(target, annotated_ || !moving.empty());

    LiveReport report{backdrop_->tally, backdrop_->complete, drawnAnew, backdrop_->refined,
                      refinement_ ? refinement_->progress() : 0};
    asked.objects = moving;
    asked.error = request.detail.value_or(std::min(budget_.error(), 1.0));
    if (!moving.empty()) {
      const DrawPlan traffic = planner_.plan(asked, painter_.levels().get());
      painter_.addObjects(asked.view, traffic);
      addTally(report.tally, traffic.tally);
    }
    return report;
  }

  /// Another culler's objects mostly give the same picture, so the old one stays until the new one is finished. Traffic
  /// lets a culler rest and return for ever, so under traffic only a shorter list is worth the work.
  void followChanges(const PlanRequest& asked, const LiveRequest& request) {
    const Fingerprint objects = Fingerprint::of(asked.objects);
    const bool otherObjects = objects != backdrop_->objects;
    const bool otherLevels = std::exchange(backdrop_->levels, painter_.levels().get()) != painter_.levels().get();
    const bool usesLevels = (refinement_ ? refinement_->tally() : backdrop_->tally).error > 0;
    if (otherObjects && (subject_->observed || request.approximate || wasApproximate_)) {
      backdrop_.reset();
      refinement_.reset();
    } else if ((otherObjects && (subject_->time || objects.count < backdrop_->objects.count)) ||
               (otherLevels && usesLevels)) {
      backdrop_->objects = objects;
      backdrop_->refined = false;
      refinement_.reset();
    }
  }

  void drawBackdrop(PlanRequest asked, const LiveRequest& request) {
    const DrawPlan plan = planOnTheMove(asked, request);
    drawLayer(asked, plan);
    backdrop_ = {.tally = plan.tally,
                 .complete = plan.tally.objects == asked.objects.size(),
                 .objects = Fingerprint::of(asked.objects),
                 .levels = painter_.levels().get()};
    wasApproximate_ = request.approximate;
  }

  void refine(PlanRequest asked, const LiveRequest& request) {
    if (!refinement_) {
      asked.error = feasibleDetail(painter_.scene, asked.objects, request.detail.value_or(0));
      backdrop_->objects = Fingerprint::of(asked.objects);
      refinement_.emplace(painter_, planner_, asked, subject_->observed);
    } else if (!refinement_->finished()) {
      refinement_->advance(request.budgetMilliseconds);
    } else {
      bindLayer(asked.resolution);
      refinement_->deliver();
      backdrop_->tally = refinement_->tally();
      backdrop_->complete = backdrop_->tally.objects == backdrop_->objects.count;
      backdrop_->refined = true;
      refinement_.reset();
    }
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

  void bindLayer(const Resolution& resolution) {
    if (!layer_ || layer_->resolution() != resolution) layer_.emplace(resolution);
    layer_->bind();
  }

  void drawLayer(const PlanRequest& asked, const DrawPlan& plan) {
    bindLayer(asked.resolution.withPixelsOf(asked.pixelSize));
    painter_.drawScene(asked.view, plan, subject_->observed);
  }

  /// Its depth is needed only for what is drawn over it.
  void showLayer(const Target& target, bool withDepth) {
    if (!withDepth) {
      layer_->blitTo(target.framebuffer, target.resolution());
      return;
    }
    painter_.bindCanvas(target);
    painter_.layers.copy(*layer_, target.resolution());
  }

  Painter& painter_;
  Planner planner_{painter_.scene, painter_.costs()};
  Planner insetPlanner_{painter_.scene, painter_.costs()};
  DetailBudget budget_, insetBudget_;
  SpeedGauge gauge_{painter_.device.software};
  std::optional<Subject> subject_;  ///< of the latest frame
  bool annotated_ = false;
  int stillFrames_ = 0;
  std::optional<Layer> layer_;  ///< a moving view with large pixels, or the backdrop
  std::optional<Backdrop> backdrop_;
  bool wasApproximate_ = false;
  std::optional<Refinement> refinement_;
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
