#include "core/scene/world.h"

#include <mutex>

#include "core/exact/exact_query.h"
#include "core/exact/shield_test.h"
#include "core/occluders/lazy_occluders.h"
#include "core/occluders/occluders.h"
#include "core/scene/ray_caster.h"

namespace sightline {
namespace {

template <class Part>
class Lazy {
 public:
  const Part& get(const Scene& scene) {
    const std::scoped_lock lock(mutex_);
    if (!part_) part_ = std::make_unique<Part>(scene);
    return *part_;
  }

 private:
  std::mutex mutex_;
  std::unique_ptr<Part> part_;
};

}  // namespace

struct World::Derived {
  Lazy<Occluders> occluders;
  Lazy<LazyOccluders> lazyOccluders;
  Lazy<RayCaster> rays;
  Lazy<ExactQuery> exactQuery;
  Lazy<ShieldTest> shieldTest;
};

World::World(Scene scene) : scene_(std::move(scene)), derived_(std::make_unique<Derived>()) {}
World::~World() = default;

const Occluders& World::occluders() const { return derived_->occluders.get(scene_); }
const LazyOccluders& World::lazyOccluders() const { return derived_->lazyOccluders.get(scene_); }
const RayCaster& World::rays() const { return derived_->rays.get(scene_); }
const ExactQuery& World::exactQuery() const { return derived_->exactQuery.get(scene_); }
const ShieldTest& World::shieldTest() const { return derived_->shieldTest.get(scene_); }

}  // namespace sightline
