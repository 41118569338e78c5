#include <algorithm>

#include "core/geometry/tolerance.h"
#include "core/pvs/cell_visibility.h"
#include "core/pvs/members.h"
#include "core/pvs/projection/side_sweep.h"

namespace sightline {
namespace {

/// A forest needs hundreds of trees to hide one, and trying each of them alone would take too long.
constexpr int kMostTrials = 80;

/// Repeats a cell's bake for one occludee, with some of the objects as its only occluders.
class Trial {
 public:
  Trial(const World& world, const ViewCell& cell, std::uint32_t member) : world_(world), cell_(cell), member_(member) {}

  /// The objects that the bake draws or takes an umbra of, nearest first, if it proves the member hidden.
  std::optional<std::vector<ObjectId>> drawnOccluders() const {
    SweepJob job = SweepJob::about(world_.scene(), {&member_, 1});
    std::vector<ObjectId> drawn;
    job.onPlane = [&](const PlaneReport& plane) {
      for (std::size_t i = 0; i < plane.panels.entries().size(); ++i)
        if (plane.painter.used(i)) drawn.push_back(plane.panels.entries()[i].object);
    };
    job.onUmbra = [&](const JoinedSurface& joined, std::uint32_t panel) { drawn.push_back(joined.owners[panel]); };
    sweepCell(world_, cell_, job);
    if (!job.found.empty()) return {};
    std::ranges::sort(drawn, {}, [&](ObjectId id) {
      return std::pair(world_.scene().object(id).bounds.distanceTo(cell_.center), id);
    });
    drawn.erase(std::ranges::unique(drawn).begin(), drawn.end());
    std::erase(drawn, idAt<ObjectId>(member_));
    return isHiddenBy(drawn) ? std::optional(drawn) : std::nullopt;
  }

  bool isHiddenBy(std::span<const ObjectId> occluders) const {
    SweepJob job = SweepJob::about(world_.scene(), {&member_, 1});
    job.allowed.resize(world_.scene().objects.size());
    for (const ObjectId id : occluders) job.allowed[indexOf(id)] = 1;
    sweepCell(world_, cell_, job);
    return job.found.empty();
  }

 private:
  const World& world_;
  ViewCell cell_;
  std::uint32_t member_;
};

/// Drops ever smaller runs of occluders, farthest first, for as long as the rest pass the trial.
std::vector<ObjectId> fewestOf(std::vector<ObjectId> occluders, const Trial& trial) {
  int trials = 0;
  for (std::size_t run = occluders.size(); run > 1;) {
    run = (std::min(run, occluders.size()) + 1) / 2;
    for (std::size_t end = occluders.size(); end > 0 && trials < kMostTrials; ++trials) {
      const std::size_t begin = end - std::min(run, end);
      std::vector<ObjectId> rest(occluders.begin(), occluders.begin() + static_cast<std::ptrdiff_t>(begin));
      rest.insert(rest.end(), occluders.begin() + static_cast<std::ptrdiff_t>(end), occluders.end());
      if (!rest.empty() && trial.isHiddenBy(rest)) occluders = std::move(rest);
      end = begin;
    }
  }
  return occluders;
}

/// Every occluder whose box meets a segment from the eye to the target. If anything hides the target, these do.
std::vector<ObjectId> occludersInShaft(const World& world, const Vec3& eye, const Box& target) {
  const auto inShaft = [&](const Box& box) {
    // The shaft is the target shrunk towards the eye by every share from 0 to 1.
    const Box relative = Box{box.min - eye, box.max - eye}.grown(tolerance::slack(world.scene().bounds.magnitude()));
    float first = 0;
    float last = 1;
    const auto require = [&](float rate, float limit) {  // share * rate <= limit
      if (rate > 0) last = std::min(last, limit / rate);
      if (rate < 0) first = std::max(first, limit / rate);
      if (rate == 0 && limit < 0) last = -1;
    };
    for (int axis = 0; axis < 3; ++axis) {
      require(target.min[axis] - eye[axis], relative.max[axis]);
      require(eye[axis] - target.max[axis], -relative.min[axis]);
    }
    return first <= last;
  };
  std::vector<ObjectId> found;
  world.scene().tree.search(inShaft, [&](std::uint32_t object) {
    if (world.lazyOccluders().of(idAt<ObjectId>(object)).area > 0) found.push_back(idAt<ObjectId>(object));
  });
  return found;
}

}  // namespace

// Fewer occluders move the planes and change the pixels, so a trial can fail where the bake succeeded. It is then
// repeated for ever smaller cells around the eye, from which it is easier.
std::vector<ObjectId> occludersHiding(const World& world, const ViewCell& cell, const DVec3& eye,
                                      std::uint32_t member) {
  const auto aroundEye = [&](float share) { return ViewCell{Vec3(eye), cell.halfSize * share, cell.yaw}; };
  for (const ViewCell& tried : {cell, aroundEye(1.0F / 4), aroundEye(1.0F / 32)}) {
    const Trial trial(world, tried, member);
    if (const auto drawn = trial.drawnOccluders()) return fewestOf(*drawn, trial);
  }
  std::vector<ObjectId> all = occludersInShaft(world, eye, boundsOfMember(world.scene(), member));
  std::erase(all, idAt<ObjectId>(member));
  return all;
}

}  // namespace sightline
