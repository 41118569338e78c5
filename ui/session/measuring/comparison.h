#pragma once

#include "render/timing/benchmark.h"
#include "ui/session/session.h"

namespace sightline {

struct ComparisonRow {
  std::string culler;
  RunCost cost;
  bool approximate = false;
  double undecided = 0;  ///< in the exact row: the objects of a mean frame that were kept for want of an answer
  std::string remark;    ///< on those, or the culler's reason for its first fallback
};

struct ComparisonTable {
  std::string scene;
  std::string views;  ///< what was looked at, in a word or two
  std::size_t frames = 0;
  std::optional<float> foliage;
  double detail = 0;  ///< the greatest error, in pixels, with which the frames of every row would be drawn
  std::vector<ComparisonRow> rows;
};

/// Measures every culler on the same views, in the background and with cullers of its own. It goes on with its scene
/// when another is opened.
class Comparison {
 public:
  enum class Scope : std::uint8_t { View, Path };

  explicit Comparison(Session& session) : session_(session) {}
  ~Comparison() { cancel(); }
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;

  /// Needs an open scene. It takes the place of an earlier comparison. What would be drawn goes by the resolution.
  void start(Scope scope, const Resolution& resolution = {});
  /// The rows that are finished stay.
  void cancel();
  /// Takes in the rows that have been finished since. A failure becomes a notice.
  void update();

  /// Null unless it is running.
  const Task* task() const;
  const ComparisonTable& table() const { return table_; }

 private:
  class Run;

  Session& session_;
  ComparisonTable table_;
  std::shared_ptr<Run> run_;
};

}  // namespace sightline
