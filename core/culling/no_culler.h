#pragma once

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// Keeps every object: the reference that the others are compared with.
class NoCuller final : public Culler {
 public:
  explicit NoCuller(const Scene& scene) {
    for (std::size_t i = 0; i < scene.objects.size(); ++i) result_.visible.push_back(idAt<ObjectId>(i));
  }

  const CullResult& cull(const View& /*view*/) override { return result_; }
  Explanation explain(ObjectId /*object*/) override {
    return {.verdict = Verdict::Drawn, .method = "none", .text = "Drawn, because culling is off."};
  }

 private:
  CullResult result_;
};

}  // namespace sightline
