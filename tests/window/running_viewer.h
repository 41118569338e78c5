#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "core/geometry/vector.h"
#include "tests/support/process.h"

namespace sightline::test {

using State = nlohmann::json;

/// What is on the screen inside the window.
struct Screen {
  int width = 0;
  std::vector<Vec3> pixels;  ///< sRGB from 0 to 1, top row first

  Vec3 at(int x, int y) const { return pixels.at(static_cast<std::size_t>(y) * width + x); }
};

/// The real executable on the display of the tests, worked with xdotool. Whatever waits throws when it waits in vain.
class RunningViewer {
 public:
  /// Works in `folder`, and returns once a scene is on the screen. `environment` holds words like "NAME=value".
  RunningViewer(const ScratchFolder& folder, const std::vector<std::string>& arguments,
                const std::vector<std::string>& environment = {});

  /// Runs xdotool's commands, such as {"key", "x"}.
  static void send(std::vector<std::string> commands);
  void pointAt(int x, int y) const;
  void click(int x, int y) const;
  void resize(int width, int height) const;
  /// Holds the viewer still meanwhile, as a very slow frame would.
  void whileStalled(const std::function<void()>& act) const;
  /// Types a file's name into the dialog with this in its title.
  void answerDialog(const std::string& title, const std::string& file) const;

  /// The latest line of `--json`, once it satisfies the condition.
  State awaitThat(const std::function<bool(const State&)>& holds) const;
  /// The latest line, once it has all the fields of this JSON object, with their values.
  State await(std::string_view fields) const;
  /// Whether any line so far satisfies the condition.
  bool hasBeen(const std::function<bool(const State&)>& holds) const;
  std::string title() const;
  Screen screen() const;
  Outcome wait() { return process_.wait(); }

 private:
  std::string windowNamed(const std::string& title) const;

  const ScratchFolder& folder_;
  Process process_;
  std::string window_;
};

}  // namespace sightline::test
