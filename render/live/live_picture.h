#pragma once

#include <memory>

#include "render/renderer.h"

namespace sightline {

struct LiveRequest {
  /// The error in pixels, on the move and at rest. Without one, a moving view keeps to the budget, and a view at rest
  /// gets full detail.
  std::optional<double> detail;
  double budgetMilliseconds = 50;  ///< for drawing a moving view, or a slice of one at rest
  bool trafficMoves = false;
  bool approximate = false;  ///< the culler may have dropped what can be seen
  bool hurried = false;      ///< something more urgent is waiting, so no time goes on refining
};

struct LiveReport {
  DrawTally tally;          ///< of the picture on show
  bool complete = true;     ///< that accounts for all the objects that it was given
  bool drawnAnew = false;   ///< otherwise it was kept from an earlier frame
  bool finished = false;    ///< it will get no better
  double refinedShare = 0;  ///< of the work that is under way towards that
};

/// The picture in a window. While the view moves, each frame is drawn as finely as the budget allows. At rest the
/// picture is kept, a better one is drawn behind it in slices, and only traffic and annotations are drawn again.
class LivePicture {
 public:
  /// The renderer must have levels, and must outlive this. Its context must be current for every call.
  explicit LivePicture(Renderer& renderer);
  ~LivePicture();

  /// As `Renderer::draw`, but the frame's own `detail` is not used.
  LiveReport draw(const Frame& frame, const LiveRequest& request, const Target& target);
  /// The error with which a second picture, such as an inset, can be drawn in about this time.
  double detailOfInset(const Frame& frame, const Resolution& resolution, double milliseconds);
  /// A budget that suits the device.
  double usualBudgetMilliseconds() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sightline
