#include "core/pvs/pvs_culler.h"

#include <fmt/core.h>

#include "core/culling/frustum_culler.h"
#include "core/culling/scene_limit.h"
#include "core/geometry/frustum.h"
#include "core/pvs/cell_visibility.h"
#include "core/pvs/members.h"
#include "core/pvs/runtime/background_baker.h"
#include "core/pvs/runtime/cell_explanation.h"
#include "core/pvs/store/pvs_writer.h"

namespace sightline {
namespace {

/// What a traced cell's shapes depend on.
struct TraceKey {
  ViewCell cell;
  Overlay overlay;
  std::optional<int> step;
  std::optional<ObjectId> selected;
  glm::ivec3 face;  ///< the axis of the cell that the camera looks along

  bool operator==(const TraceKey&) const = default;
};

glm::ivec3 faceAhead(const ViewCell& cell, const DVec3& ahead) {
  const DTransform frame = cell.frame();
  const DVec3 local(glm::dot(ahead, frame[0]), ahead.y, glm::dot(ahead, frame[2]));
  return {glm::sign(local) * glm::step(largestComponent(glm::abs(local)), glm::abs(local))};
}

/// A size that was asked for is kept to.
GridCache::WallTest wallTestFor(const World& world, const CullerOptions& options) {
  if (options.cellSize) return {};
  return [&world](const ViewCell& cell) { return isCutByWall(world, cell); };
}

/// A cell that holds the eye.
struct Entered {
  ViewCell cell;
  const CurrentSet* set;
};

}  // namespace

class PvsCuller::State {
 public:
  State(const World& world, const CullerOptions& options, BakeFunction bake)
      : world_(world),
        bake_(std::move(bake)),
        hasFile_(!options.pvsFile.empty()),
        outlivesDamage_(options.onBackgroundResult != nullptr),
        loaded_(hasFile_ ? std::optional(openPvsFor(scene_, options.pvsFile)) : std::nullopt),
        cache_(CellGrid(scene_.bounds, options.cellSize.value_or(CellGrid::kDefaultSize)),
               wallTestFor(world, options)) {
    if (options.onBackgroundResult && !isTooLargeForOccluders(scene_))
      baker_ = std::make_unique<BackgroundBaker>(cache_, loaded_, bake_, options.onBackgroundResult);
  }

  const CullResult& cull(const View& view) {
    view_ = view;
    result_.bakeMilliseconds = 0;
    const std::optional<ViewCell> previous = ownCell();
    enterCells(view.camera.eye);
    if (baker_) baker_->follow(view.camera.eye);

    result_.events = own_ && own_->cell != previous ? 1 : 0;
    result_.fallback = !own_;
    if (own_)
      keepMembersInView(*own_->set);
    else
      result_.visible = fallback_.cull(view).visible;
    return result_;
  }

  Explanation explain(ObjectId object) const {
    Explanation byFrustum = explainByFrustum(scene_, view_, object);
    if (byFrustum.verdict != Verdict::Drawn) return byFrustum;
    if (own_) {
      const std::uint32_t member = memberOf(scene_, object, view_.time);
      const bool larger = larger_ && own_->set->contains(member) && !larger_->set->contains(member);
      const auto [cell, set] = larger ? *larger_ : *own_;
      return explainByCell(world_, view_, cell, *set, object);
    }
    byFrustum.leeway.fallback = fmt::format("Only the frustum was used: {}.", whyNoCell());
    byFrustum.text += " " + byFrustum.leeway.fallback;
    return byFrustum;
  }

  Trace trace(const TraceRequest& request) {
    if (request.overlay == Overlay::Cells) return traceCells();
    if (request.overlay != Overlay::Occluders && request.overlay != Overlay::DepthMap) return {};
    if (!own_) return {.caption = status()};

    const DVec3 ahead = view_.camera.axes().ahead;
    const bool isDepthMap = request.overlay == Overlay::DepthMap;
    const TraceKey key{own_->cell, request.overlay, request.step, request.selected,
                       isDepthMap ? faceAhead(own_->cell, ahead) : glm::ivec3(0)};
    auto& [tracedKey, traced] = traces_[isDepthMap ? 1 : 0];
    if (tracedKey != key) traced = traceCell(world_, own_->cell, ahead, request);
    tracedKey = key;
    return traced;
  }

  std::string status() const {
    if (!own_) return fmt::format("Frustum only: {}", whyNoCell());
    const std::optional<InputError> damage = loaded_.damage();
    return fmt::format("In a {} cell {}, with {} in its set{}", describeSize(own_->cell),
                       own_->set == &loadedSet_ ? "from the file" : "baked on the way", own_->set->members().size(),
                       damage ? fmt::format(". {}", damage->what()) : "");
  }

  std::size_t save(const std::string& path) const {
    PvsWriter writer(scene_, path);
    const PvsFile* file = loaded_.file();
    if (file != nullptr) file->forEachCell(std::bind_front(&PvsWriter::add, &writer));
    const DeltaStore baked = cache_.copyOfStore();
    for (std::size_t i = 0; i < baked.size(); ++i) writer.add(baked.entries()[i].cell, baked.setOf(idAt<CellId>(i)));
    writer.finish();
    return (file != nullptr ? file->cellCount() : 0) + baked.size();
  }

  std::optional<ViewCell> cellAt(const DVec3& eye) const {
    const std::optional<ViewCell> loaded = loaded_.find(eye);
    const std::optional<ViewCell> cached = cache_.find(eye);
    if (loaded && (!cached || loaded->volume() <= cached->volume())) return loaded;
    if (cached) return cached;
    const std::optional<GridKey> key = cache_.grid().keyAt(eye);
    return key ? std::optional(cache_.grid().cell(*key)) : std::nullopt;
  }

  /// Null unless cells are baked in the background.
  BackgroundBaker* baker() const { return baker_.get(); }

 private:
  std::optional<ViewCell> ownCell() const { return own_ ? std::optional(own_->cell) : std::nullopt; }

  void enterCells(const DVec3& eye) {
    own_ = larger_ = std::nullopt;
    if (const std::optional<ViewCell> cell = loaded_.enter(eye, loadedSet_)) own_ = {*cell, &loadedSet_};
    if (hasFile_ && !outlivesDamage_) {
      if (const std::optional<InputError> damage = own_ ? std::nullopt : loaded_.damage()) throw InputError(*damage);
      return;
    }
    if (!hasFile_ && !baker_ && !isTooLargeForOccluders(scene_)) bakeNow(eye);
    const std::optional<ViewCell> cell = cache_.enter(eye, cachedSet_);
    if (!cell) return;
    larger_ = {*cell, &cachedSet_};
    if (!own_ || cell->volume() < own_->cell.volume()) std::swap(own_, larger_);
  }

  /// Choosing the cell counts as baking, since it derives the occluders there.
  void bakeNow(const DVec3& eye) {
    if (cache_.find(eye)) return;
    const Stopwatch stopwatch;
    if (const std::optional<GridKey> key = cache_.keyClearOfWalls(eye)) {
      cache_.add(*key, bake_(cache_.grid().cell(*key), nullptr).set);
      result_.bakeMilliseconds = stopwatch.milliseconds();
    }
  }

  void keepMembersInView(const CurrentSet& set) {
    const Frustum frustum(view_.camera);
    const std::size_t objectCount = scene_.objects.size();
    result_.visible.clear();
    movers_.clear();
    for (const auto& [bounds, number] : set.members()) {
      if (!frustum.mayShow(bounds) || (larger_ && !larger_->set->contains(number))) continue;
      if (number < objectCount)
        result_.visible.push_back(idAt<ObjectId>(number));
      else
        scene_.traffic.appendObjectsIn(idAt<RegionId>(number - objectCount), view_.time, movers_);
    }
    for (const ObjectId mover : movers_)
      if (frustum.mayShow(scene_.boundsAt(mover, view_.time))) result_.visible.push_back(mover);
  }

  std::string whyNoCell() const {
    if (const std::optional<InputError> damage = loaded_.damage()) return damage->what();
    if (!isWithinReach(view_.camera.eye)) return "the eye is too far away for a cell";
    if (!hasFile_ && isTooLargeForOccluders(scene_)) return "the scene is too large to bake on the way; try zone";
    if (!baker_) return "the eye is outside the baked cells";
    if (const std::string failure = baker_->failure(); !failure.empty()) return "baking failed (" + failure + ")";
    return baker_->progress().paused ? "no cell is baked here, and baking is paused" : "this cell is still being baked";
  }

  Trace traceCells() const {
    constexpr float kRadius = 60;
    const Vec3 eye(view_.camera.eye);
    const Box area = Box{eye, eye}.grown(kRadius);
    Trace trace;
    for (const std::vector<ViewCell>& cells : {loaded_.cellsIn(area), cache_.cellsIn(area)})
      for (const ViewCell& cell : cells)
        trace.cuboids.push_back({cell.cuboid(), cell == ownCell() ? Role::Active : Role::Context});
    trace.caption = fmt::format("Cells within {} m: {}. {}", kRadius, trace.cuboids.size(), status());
    return trace;
  }

  const World& world_;
  const Scene& scene_ = world_.scene();
  const BakeFunction bake_;
  const bool hasFile_;
  const bool outlivesDamage_;  ///< to its file: the viewer carries on without it, and a command fails
  LoadedCells loaded_;
  GridCache cache_;
  CurrentSet loadedSet_{scene_};
  CurrentSet cachedSet_{scene_};
  FrustumCuller fallback_{scene_};

  View view_;
  std::optional<Entered> own_;  ///< none in a frame that fell back
  /// Where the file and the cache both have a cell, only what is in both sets is drawn.
  std::optional<Entered> larger_;
  std::vector<ObjectId> movers_;
  CullResult result_;
  std::array<std::pair<std::optional<TraceKey>, Trace>, 2> traces_;  ///< the occluders and the depth map

  std::unique_ptr<BackgroundBaker> baker_;  ///< last, so that its thread ends first
};

PvsCuller::PvsCuller(const World& world, const CullerOptions& options, BakeFunction bake)
    : state_(std::make_unique<State>(world, options, bake ? std::move(bake) : extendedProjections(world))) {}

PvsCuller::~PvsCuller() = default;

const CullResult& PvsCuller::cull(const View& view) { return state_->cull(view); }
Explanation PvsCuller::explain(ObjectId object) { return state_->explain(object); }
Trace PvsCuller::trace(const TraceRequest& request) { return state_->trace(request); }
std::string PvsCuller::status() const { return state_->status(); }
std::optional<ViewCell> PvsCuller::cellAt(const DVec3& eye) const { return state_->cellAt(eye); }
std::size_t PvsCuller::save(const std::string& file) const { return state_->save(file); }

BakingProgress PvsCuller::progress() const {
  return state_->baker() != nullptr ? state_->baker()->progress() : BakingProgress{};
}

void PvsCuller::pauseBaking() {
  if (BackgroundBaker* baker = state_->baker()) baker->setPaused(true);
}

void PvsCuller::resumeBaking() {
  if (BackgroundBaker* baker = state_->baker()) baker->setPaused(false);
}

}  // namespace sightline
