#pragma once

#include "core/pvs/bake_scene.h"
#include "core/pvs/pvs_culler.h"
#include "ui/session/job.h"
#include "ui/session/viewer_state.h"

namespace sightline {

enum class BakeOrder : std::uint8_t { SaveCells, BakeScene };

/// Writes `.pvs` files in the background, and replaces none without the user's word. It never replaces another input.
class Baking {
 public:
  Baking(const World& world, std::shared_ptr<PvsCuller> culler, CullerOptions options, std::string target);

  /// Starts at once, unless `file` exists: then the order is `unconfirmed` until one of the next three is called.
  void order(BakeOrder order);
  void replaceFile();
  void keepBothFiles();
  void withdraw() { unconfirmed_.reset(); }
  std::optional<BakeOrder> unconfirmed() const { return unconfirmed_; }

  /// The order in hand, or null.
  Task* task() { return job_ ? &job_->task() : nullptr; }
  /// Reports on a finished order. After a bake of the whole scene it returns true, and `culler` is a new one.
  bool collect(Notices& notices);
  const std::shared_ptr<PvsCuller>& culler() const { return culler_; }
  /// How good the latest bake of the whole scene is, and what to try. Empty before the first.
  const std::string& appraisal() const { return appraisal_; }
  /// What `culler` was made with.
  const CullerOptions& options() const { return options_; }

  std::string file;    ///< where the next order writes
  bool quick = false;  ///< for the next bake of the whole scene, unless the cells have a fixed size

 private:
  struct Outcome {
    std::string news;
    std::optional<std::string> warning;
    std::string file;
    std::shared_ptr<PvsCuller> culler;
    std::string appraisal;
  };

  void start(BakeOrder order, bool mayReplace);
  Outcome carryOut(BakeOrder order, const BakeSettings& settings, std::string target, bool mayReplace,
                   const Progress& progress) const;

  const World& world_;
  std::shared_ptr<PvsCuller> culler_;
  CullerOptions options_;
  std::string appraisal_;
  std::optional<BakeOrder> unconfirmed_;
  std::unique_ptr<Job<Outcome>> job_;
};

}  // namespace sightline
