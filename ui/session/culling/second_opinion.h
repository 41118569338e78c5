#pragma once

#include <atomic>

#include "core/culling/cullers.h"
#include "ui/session/job.h"

namespace sightline {

/// Counts the results of the cullers' own background work, after each of which a fallback may be over.
using BackgroundResults = std::atomic<std::uint64_t>;

/// One culler's verdict on the selected object.
struct Opinion {
  Verdict verdict = Verdict::Drawn;
  bool fallback = false;
  bool approximate = false;
  std::string status;  ///< says why, after a fallback
};

/// What a culler made of one object in the frame that it has culled.
Verdict verdictIn(const Scene& scene, const View& view, const CullResult& result, ObjectId object);

/// Asks a culler that is not in use for its opinion, on another thread.
class SecondOpinion {
 public:
  /// What the opinion depends on.
  struct Matter {
    ObjectId object{};
    Camera camera;
    std::optional<float> foliage;
    std::optional<RegionId> region;  ///< where the object is, if it moves
    const Culler* culler = nullptr;

    bool operator==(const Matter&) const = default;
  };

  /// `results` is the present count of `BackgroundResults`.
  bool isDue(const Matter& matter, std::uint64_t results) const;
  /// Borrows the culler until `busy()` ends.
  void ask(const Scene& scene, std::shared_ptr<Culler> culler, const Matter& matter, double time, std::uint64_t results,
           const Wake& wake);
  void collect(double waitMilliseconds = 0);
  bool busy() const { return job_ != nullptr; }
  /// None unless it is about this matter.
  std::optional<Opinion> on(const Matter& matter) const { return matter == matter_ ? opinion_ : std::nullopt; }

 private:
  Matter matter_;
  std::uint64_t results_ = 0;
  std::optional<Opinion> opinion_;
  std::unique_ptr<Job<Opinion>> job_;
};

}  // namespace sightline
