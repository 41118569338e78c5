#pragma once

#include "app/command.h"
#include "core/support/errors.h"
#include "render/detail/planner.h"

namespace sightline {

/// `--detail`, for the commands that draw.
class DetailArgument {
 public:
  Option option(std::string help) { return {"--detail", "PIXELS", &pixels_, std::move(help)}; }

  /// Throws `InputError` for a value that is out of range.
  std::optional<double> pixels() const {
    if (pixels_ && (std::isnan(*pixels_) || *pixels_ < 0 || *pixels_ > kCoarsestDetail))
      throw InputError("--detail",
                       "must be from 0 to " + std::to_string(static_cast<int>(kCoarsestDetail)) + " pixels");
    return pixels_;
  }

 private:
  std::optional<double> pixels_;
};

}  // namespace sightline
