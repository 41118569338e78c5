#pragma once

#include <string>

#include "tests/support/test_scenes.h"

namespace sightline::test {

/// The text of an OBJ file: a room of 8 by 6 m that is 2.6 m high, in centimetres.
inline std::string centimetreRoom() {
  const Soup room = box({0, 0, 0}, {800, 10, 600}) + box({0, 250, 0}, {800, 260, 600}) +
                    box({0, 10, 0}, {10, 250, 600}) + box({10, 10, 0}, {800, 250, 10});
  std::string text;
  for (std::size_t i = 0; i < room.size(); ++i) {
    text += "v " + std::to_string(room[i].x) + ' ' + std::to_string(room[i].y) + ' ' + std::to_string(room[i].z) + '\n';
    if (i % 3 == 2) text += "f -3 -2 -1\n";
  }
  return text;
}

}  // namespace sightline::test
