#pragma once

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// Keeps the objects whose boxes reach into the frustum. The other cullers fall back on it.
class FrustumCuller final : public Culler {
 public:
  explicit FrustumCuller(const Scene& scene) : scene_(scene) {}

  const CullResult& cull(const View& view) override;
  Explanation explain(ObjectId object) override;

 private:
  const Scene& scene_;
  View view_;
  CullResult result_;
};

/// The frustum's verdict on one object.
Explanation explainByFrustum(const Scene& scene, const View& view, ObjectId object);

}  // namespace sightline
