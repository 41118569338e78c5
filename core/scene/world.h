#pragma once

#include <memory>

#include "core/scene/scene.h"

namespace sightline {

class ExactQuery;
class LazyOccluders;
class Occluders;
class RayCaster;
class ShieldTest;

/// A scene with what is derived from it. Each part is made once, on first use, by whichever thread asks first; that
/// can take a second or two, during which other threads that ask for the same part wait.
class World {
 public:
  explicit World(Scene scene);
  ~World();

  const Scene& scene() const { return scene_; }
  const Occluders& occluders() const;
  const LazyOccluders& lazyOccluders() const;
  const RayCaster& rays() const;
  const ExactQuery& exactQuery() const;
  const ShieldTest& shieldTest() const;

 private:
  struct Derived;
  Scene scene_;
  std::unique_ptr<Derived> derived_;
};

}  // namespace sightline
