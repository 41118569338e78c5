#pragma once

#include <gtest/gtest.h>

#include "tests/support/street_scene.h"
#include "tests/window/running_viewer.h"

namespace sightline::test {

class StreetViewTest : public testing::Test {
 protected:
  /// The viewer's arguments for the street. Whatever the machine's load, frames have full detail.
  std::vector<std::string> streetView() const {
    return {street::write(folder), "--camera", street::kCamera, "--frame-budget", "60000"};
  }
  static void key(const std::string& name) { RunningViewer::send({"key", name}); }

  ScratchFolder folder;
};

}  // namespace sightline::test
