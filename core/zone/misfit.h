#pragma once

#include <string_view>

#include "core/zone/layout.h"

namespace sightline::zone {

/// Tells the user why the zone culler may cull little. The screens and the layout must outlive it.
class Misfit {
 public:
  Misfit(const Scene& scene, const Screens& screens, const Layout& layout);

  /// In whole sentences. Empty where the scene and the eye suit the culler.
  std::string_view at(const Vec3& eye, bool countsFoliage) const;

 private:
  bool isAboveRoofs(const Vec3& eye) const;

  const Screens& screens_;
  const Layout& layout_;
  bool isWooded_;
};

}  // namespace sightline::zone
