#pragma once

#include <stdexcept>

namespace sightline {

/// Why a file cannot be read. `loadScene` adds the file's name.
class FormatError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sightline
