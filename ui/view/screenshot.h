#pragma once

#include "render/renderer.h"
#include "ui/input/controls.h"

namespace sightline {

/// A screenshot that was asked for, and waits for the picture to be finished. Meanwhile time stands still.
class PendingScreenshot {
 public:
  void ask(Screenshot kind) { kind_ = kind; }
  bool waiting() const { return kind_.has_value(); }
  /// Saves the target under a free name, if this kind is waiting, and says so in a notice.
  void take(Screenshot kind, const Target& target, bool finished, Notices& notices);

 private:
  std::optional<Screenshot> kind_;
};

}  // namespace sightline
