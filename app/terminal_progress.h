#pragma once

#include <mutex>
#include <string>

#include "core/support/progress.h"
#include "core/support/stopwatch.h"

namespace sightline {

/// While it lives, it draws a bar on standard error if that is a terminal, and Ctrl+C cancels the job instead of ending
/// the program. A second Ctrl+C ends it at once.
class TerminalProgress {
 public:
  TerminalProgress();
  ~TerminalProgress();

  Progress progress();

 private:
  void draw(std::string_view stage, double fraction);

  void (*formerHandler_)(int);
  bool onTerminal_;
  std::mutex mutex_;
  std::string stage_;
  Stopwatch sinceStageBegan_;
  Stopwatch sinceDrawn_;
};

}  // namespace sightline
