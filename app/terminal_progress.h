#pragma once

#include <mutex>
#include <string>

#include "core/support/job_status.h"
#include "core/support/progress.h"
#include "core/support/stopwatch.h"

namespace sightline {

/// While it lives, it draws a bar on standard error, or twice a minute adds one to a log, and Ctrl+C cancels the job
/// instead of ending the program. A second Ctrl+C ends it at once.
class TerminalProgress {
 public:
  TerminalProgress();
  ~TerminalProgress();

  Progress progress();
  /// Prints a line without spoiling the bar.
  void say(std::string_view line);

 private:
  void log(std::string_view stage, double fraction);
  void draw(std::string_view stage, double fraction);

  void (*formerHandler_)(int);
  bool onTerminal_;
  std::mutex mutex_;
  JobStatus status_;
  Stopwatch sinceStart_;
  Stopwatch sinceDrawn_;
};

}  // namespace sightline
