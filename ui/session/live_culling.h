#pragma once

#include "core/culling/cullers.h"
#include "core/culling/frustum_culler.h"
#include "core/support/stopwatch.h"
#include "ui/session/job.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// What the latest frame's culling came to.
struct CulledFrame {
  std::size_t culler = 0;
  View view;
  std::optional<float> foliage;
  CullResult result;
  std::uint64_t triangles = 0;
  double milliseconds = 0;
  std::string status;
};

/// Something slow to ask of a culler: the trace of an overlay or, without one, the verdict on the selected object.
struct Question {
  std::size_t culler = 0;
  std::optional<Overlay> overlay;
  std::optional<ObjectId> selected;
  std::optional<int> step;

  bool operator==(const Question&) const = default;
};

/// What an answer depends on besides its question.
struct Situation {
  Camera camera;
  std::optional<float> foliage;
  bool fallback = false;
  std::uint64_t events = 0;
  Verdict verdict = Verdict::Drawn;  ///< on the selected object
  std::optional<RegionId> region;    ///< where the selected object is, if it moves

  bool operator==(const Situation&) const = default;
};

struct Answer {
  static constexpr double kQuickMilliseconds = 8;

  Question question;
  Situation situation;
  Explanation explanation;
  Trace trace;
  double milliseconds = 0;  ///< how long such questions have lately taken
  Stopwatch age;

  /// A quick answer is ready by the next frame, so it is renewed on the move too.
  bool isSlow() const { return milliseconds > kQuickMilliseconds; }
};

/// Culls each frame with the chosen culler, and keeps the inspector and the overlays supplied without holding a frame
/// up. A question borrows the culler for another thread. Meanwhile a camera at rest keeps its frame, and one that moves
/// falls back on the frustum; so slow answers are renewed only once the camera rests.
class LiveCulling {
 public:
  /// The cullers are in the order of `cullerKinds()`. They all stay alive, and so keep what they have baked.
  LiveCulling(const Scene& scene, std::vector<std::shared_ptr<Culler>> cullers, Wake wake);

  void update(const ViewerState& state, double seconds);
  const CulledFrame& frame() const { return frame_; }
  /// The verdict in the latest frame, without the reasons that take time.
  Verdict verdictOn(ObjectId object) const;

  /// The latest answer about the selected object, or about an overlay. It may be from an earlier place.
  const Answer* answerOn(std::optional<Overlay> overlay) const;
  bool isCurrent(const Answer& answer) const;

  /// While a culler is lent, moving objects should wait, so that the kept frame stays right.
  bool lent() const { return inquiry_ != nullptr; }
  /// Whether a question waits for the camera to rest, which only further frames can show.
  bool waiting() const { return !lent() && nextQuestion(true); }

  std::shared_ptr<Culler> culler(std::size_t index) const { return cullers_[index]; }
  /// Returns the culler that was there.
  std::shared_ptr<Culler> replace(std::size_t index, std::shared_ptr<Culler> culler);

 private:
  void cull(const ViewerState& state);
  void collectAnswer(double waitMilliseconds);
  void forgetUnwantedAnswers();
  std::optional<Question> nextQuestion(bool resting) const;
  void ask(const Question& question);
  Situation situationOf(const Question& question) const;

  const Scene& scene_;
  std::vector<std::shared_ptr<Culler>> cullers_;
  FrustumCuller standIn_;
  Wake wake_;

  CulledFrame frame_;
  std::uint64_t events_ = 0;
  double secondsAtRest_ = 0;
  std::vector<Question> wanted_;
  std::vector<Answer> answers_;
  const Culler* lentCuller_ = nullptr;
  std::unique_ptr<Job<Answer>> inquiry_;
};

}  // namespace sightline
