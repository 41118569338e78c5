#pragma once

#include "render/verify/verify.h"
#include "ui/session/session.h"

namespace sightline {

/// What check mode has found.
struct CheckResult {
  double wrongPixels = 0;  ///< a share of the picture
  std::vector<ObjectId> lost;
  VerifyMethod method = VerifyMethod::Rays;
  Resolution resolution;  ///< of the comparison
  bool current = false;   ///< whether it is of this very frame
};

/// Checks the open scene's latest frame on another thread, and then the one that is latest by then.
class LiveCheck {
 public:
  /// The session must outlive it.
  explicit LiveCheck(Session& session) : session_(session) {}
  /// Does not wait for the check in hand.
  ~LiveCheck() { session_.abandon(job_); }
  LiveCheck(const LiveCheck&) = delete;
  LiveCheck& operator=(const LiveCheck&) = delete;

  /// Call it once a frame, with the size of the picture. There is no result until the first check has ended.
  std::optional<CheckResult> update(const Resolution& picture);
  /// The wrong pixels of the latest check, without those whose objects have been drawn since.
  Marks marks() const;

 private:
  struct Checked {
    CulledFrame frame;
    FrameCheck check;
  };

  void start(const Resolution& picture);

  Session& session_;
  std::optional<Checked> latest_;
  std::shared_ptr<Job<Checked>> job_;
};

}  // namespace sightline
