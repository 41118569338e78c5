#pragma once

#include <memory>

#include "core/culling/cullers.h"
#include "core/pvs/bake_function.h"

namespace sightline {

/// The state of baking in the background, at one moment.
struct BakingProgress {
  std::size_t cellsDone = 0;    ///< since the culler was made
  std::size_t cellsQueued = 0;  ///< 0 when there is nothing to do
  double secondsLeft = 0;       ///< an estimate for the queued cells
  bool paused = false;
};

/// Draws the members of the eye's cell that reach into the frustum. Cells come from a file, or are baked on a grid as
/// the camera reaches them. In the background, that also refines the file's coarse cells.
class PvsCuller final : public Culler {
 public:
  /// Throws `InputError` when the file in `options` is refused. Without `bake`, it uses extended projections.
  PvsCuller(const World& world, const CullerOptions& options, BakeFunction bake = {});
  ~PvsCuller() override;

  const CullResult& cull(const View& view) override;
  Explanation explain(ObjectId object) override;
  Trace trace(const TraceRequest& request) override;
  std::string status() const override;

  // Any thread may call the following at any time.

  /// The smallest baked cell that holds the eye, or else that of the grid. None for an eye out of reach.
  std::optional<ViewCell> cellAt(const DVec3& eye) const;
  BakingProgress progress() const;
  /// Stops baking in the background after the cell in hand. What is baked stays in use.
  void pauseBaking();
  void resumeBaking();
  /// Writes the loaded cells and those baked so far as a `.pvs` file, and returns their number. Throws `InputError`.
  std::size_t save(const std::string& file) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sightline
