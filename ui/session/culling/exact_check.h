#pragma once

#include "core/pvs/exact_cell.h"
#include "ui/session/job.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// Whether one object can be seen from anywhere in one cell.
struct ExactFinding : TargetSight {
  ObjectId object{};
  ViewCell cell;

  /// The free line, to the object or only to a box round a part of it.
  std::optional<std::array<DVec3, 2>> line() const { return sight == Sight::Visible ? witness : lineToBox; }
  /// `camera`, moved to the start of that line and looking along it. There must be one.
  Camera cameraOnLine(Camera camera) const;
  std::string sentence(const Scene& scene) const;
  /// The cell, and the line or the shield's loop.
  Trace shapes() const;
};

/// Works out an `ExactFinding` on another thread, and keeps it for as long as its object stays selected.
class ExactCheck {
 public:
  ExactCheck(const World& world, Wake wake) : world_(world), wake_(std::move(wake)) {}

  /// Does nothing while it is busy. A moving object is taken where it is at `time`.
  void start(ObjectId object, const ViewCell& cell, double time);
  /// A failure becomes a notice.
  void update(std::optional<ObjectId> selected, Notices& notices);
  bool busy() const { return job_ != nullptr; }
  const std::optional<ExactFinding>& finding() const { return finding_; }

 private:
  const World& world_;
  Wake wake_;
  std::optional<ExactFinding> finding_;
  std::unique_ptr<Job<ExactFinding>> job_;
};

}  // namespace sightline
