#include "app/terminal_progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>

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

std::string duration(double seconds) {
  const auto whole = static_cast<long>(std::ceil(seconds));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

/// "Baking cells [#####               ] 25%, 1 min 30 s left", for a stage that has run for `seconds`.
std::string progressLine(std::string_view stage, double fraction, double seconds) {
  constexpr std::size_t kWidth = 24;
  const double done = std::clamp(fraction, 0.0, 1.0);
  std::string bar(static_cast<std::size_t>(done * kWidth), '#');
  bar.resize(kWidth, ' ');
  const bool canEstimate = done > 0 && seconds >= 1;
  return fmt::format("{} [{}] {:.0f}%{}", stage, bar, std::floor(done * 100),
                     canEstimate ? ", " + duration(seconds * (1 - done) / done) + " left" : "");
}

}  // namespace

TerminalProgress::TerminalProgress()
    : formerHandler_(std::signal(SIGINT, onInterrupt)), onTerminal_(isatty(STDERR_FILENO) != 0) {}

TerminalProgress::~TerminalProgress() {
  std::signal(SIGINT, formerHandler_);
  if (!stage_.empty()) std::fwrite(kClearLine.data(), 1, kClearLine.size(), stderr);
}

Progress TerminalProgress::progress() {
  return Progress([this](std::string_view stage, double fraction) {
    if (onTerminal_) draw(stage, fraction);
    return !interrupted();
  });
}

void TerminalProgress::draw(std::string_view stage, double fraction) {
  constexpr double kSecondsBetweenDraws = 0.2;
  const std::scoped_lock lock(mutex_);
  if (stage != stage_) {
    stage_ = stage;
    sinceStageBegan_ = {};
  } else if (sinceDrawn_.seconds() < kSecondsBetweenDraws) {
    return;
  }
  sinceDrawn_ = {};
  fmt::print(stderr, "{}{}", kClearLine, progressLine(stage, fraction, sinceStageBegan_.seconds()));
}

}  // namespace sightline
