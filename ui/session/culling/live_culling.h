#pragma once

#include "core/explain/inspection.h"
#include "ui/session/culling/frame_culling.h"

namespace sightline {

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
  double time = 0;                   ///< for a line of sight in traffic

  bool operator==(const Situation&) const = default;
};

struct Answer : Inspection {
  static constexpr double kQuickMilliseconds = 8;

  Question question;
  Situation situation;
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
  LiveCulling(const World& world, std::vector<std::shared_ptr<Culler>> cullers, Wake wake,
              std::shared_ptr<const BackgroundResults> results = std::make_shared<BackgroundResults>());

  void update(const ViewerState& state, double seconds);
  /// What drawing the frame took, from which it follows whether culling pays.
  void noteDrawing(const BackOff::Drawing& drawing) { frames_.noteDrawing(drawing); }
  const CulledFrame& frame() const { return frames_.frame(); }
  /// The verdict in the latest frame, without the reasons that take time.
  Verdict verdictOn(ObjectId object) const;

  /// The latest answer about the selected object, or about an overlay. It may be from an earlier place.
  const Answer* answerOn(std::optional<Overlay> overlay) const;
  bool isCurrent(const Answer& answer) const;
  /// What one of the cullers that know of occlusion makes of the selected object. The others are asked at rest.
  std::optional<Opinion> opinionOf(std::size_t culler) const;

  /// While a culler is lent, moving objects should wait, so that the kept frame stays right.
  bool lent() const { return inquiry_ != nullptr || frames_.lentCuller() != nullptr; }
  /// Whether the frame is this culler's own and no other thread has the culler, so that it may be asked directly.
  bool isAtHand(std::size_t culler) const;
  /// Whether a question, or a culler that has backed off, waits for the camera to rest, which only further frames can
  /// show.
  bool waiting() const;

  std::shared_ptr<Culler> culler(std::size_t index) const { return cullers_[index]; }
  /// Returns the culler that was there.
  std::shared_ptr<Culler> replace(std::size_t index, std::shared_ptr<Culler> culler);

 private:
  using Inquiry = std::unique_ptr<Job<Answer>>;

  void cull(const ViewerState& state, bool moved);
  bool mayBackOff(const ViewerState& state) const;
  void collectAnswer(Inquiry& inquiry, double waitMilliseconds);
  void forgetUnwantedAnswers();
  /// The witness needs no culler, so it has a queue of its own.
  std::optional<Question> nextQuestion(bool resting, bool ofCuller) const;
  Inquiry ask(const Question& question) const;
  Situation situationOf(const Question& question) const;
  SecondOpinion::Matter matterFor(std::size_t culler, ObjectId object) const;
  std::optional<std::size_t> nextOpinion() const;
  void askOpinions();

  const World& world_;
  const Scene& scene_;
  std::vector<std::shared_ptr<Culler>> cullers_;
  Wake wake_;
  std::shared_ptr<const BackgroundResults> results_;

  FrameCulling frames_;
  std::uint64_t replacements_ = 0;
  double secondsAtRest_ = 0;
  std::optional<ObjectId> selected_;
  std::vector<Question> wanted_;
  std::vector<Answer> answers_;
  const Culler* lentCuller_ = nullptr;
  Inquiry inquiry_;
  Inquiry sighting_;
  std::vector<SecondOpinion> opinions_;  ///< one for each culler
};

}  // namespace sightline
