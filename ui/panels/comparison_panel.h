#pragma once

#include "ui/desktop.h"
#include "ui/session/measuring/comparison.h"

namespace sightline {

/// The table that compares the cullers, and its buttons.
class ComparisonPanel {
 public:
  ComparisonPanel(Session& session, Desktop& desktop) : session_(session), desktop_(desktop), comparison_(session) {}

  /// Call it in every frame, shown or not.
  void update() { comparison_.update(); }
  /// Fills the width of the current window.
  void show();

 private:
  void showButtons();
  void showProgress(const JobStatus& status);
  void exportCsv();

  Session& session_;
  Desktop& desktop_;
  Comparison comparison_;
};

}  // namespace sightline
