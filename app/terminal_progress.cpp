#include "app/terminal_progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>

#include "core/support/wording.h"

namespace sightline {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

/// A signal handler can reach nothing but static data.
std::atomic<bool>& interrupted() {
  static std::atomic<bool> flag = false;
  return flag;
}

void onInterrupt(int signal) {
  interrupted() = true;
  std::signal(signal, SIG_DFL);
}

/// "Baking cells [#####               ] 25%, 1 min 30 s left"
std::string progressLine(const JobStatus& status) {
  constexpr std::size_t kWidth = 24;
  const double done = std::clamp(status.fraction, 0.0, 1.0);
  std::string bar(static_cast<std::size_t>(done * kWidth), '#');
  bar.resize(kWidth, ' ');
  return fmt::format("{} [{}] {:.0f}%{}", status.stage, bar, std::floor(done * 100),
                     status.secondsLeft ? ", " + describeDuration(*status.secondsLeft) + " left" : "");
}

}  // namespace

TerminalProgress::TerminalProgress()
    : formerHandler_(std::signal(SIGINT, onInterrupt)), onTerminal_(isatty(STDERR_FILENO) != 0) {}

TerminalProgress::~TerminalProgress() {
  std::signal(SIGINT, formerHandler_);
  if (onTerminal_ && !status_.stage.empty()) std::fwrite(kClearLine.data(), 1, kClearLine.size(), stderr);
}

Progress TerminalProgress::progress() {
  return Progress([this](std::string_view stage, double fraction) {
    if (onTerminal_)
      draw(stage, fraction);
    else
      log(stage, fraction);
    return !interrupted();
  });
}

void TerminalProgress::say(std::string_view line) {
  const std::scoped_lock lock(mutex_);
  fmt::print(stderr, "{}{}\n", onTerminal_ ? kClearLine : "", line);
}

void TerminalProgress::log(std::string_view stage, double fraction) {
  constexpr double kSecondsBetweenLines = 30;
  const std::scoped_lock lock(mutex_);
  status_.advance(stage, fraction, sinceStart_.seconds());
  if (sinceDrawn_.seconds() < kSecondsBetweenLines) return;
  sinceDrawn_ = {};
  fmt::print(stderr, "{}\n", progressLine(status_));
}

void TerminalProgress::draw(std::string_view stage, double fraction) {
  constexpr double kSecondsBetweenDraws = 0.2;
  const std::scoped_lock lock(mutex_);
  if (!status_.advance(stage, fraction, sinceStart_.seconds()) && sinceDrawn_.seconds() < kSecondsBetweenDraws) return;
  sinceDrawn_ = {};
  fmt::print(stderr, "{}{}", kClearLine, progressLine(status_));
}

}  // namespace sightline
