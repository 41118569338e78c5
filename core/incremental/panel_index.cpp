#include "core/incremental/panel_index.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

constexpr float kLeastSheetArea = 1;  // square metres
constexpr std::uint32_t kMostEdgesOfFace = 96;

/// An object with so few panels enters the tree as a whole, which makes a city's tree quick to build.
constexpr std::uint32_t kMostPanelsInARun = kLanes * kLanes;

struct Run {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

}  // namespace

/// Widens a binary tree over runs of entries.
class PanelIndex::Builder {
 public:
  Builder(PanelIndex& index, std::span<const Run> runs) : index_(index), runs_(runs) {
    std::vector<Box> boxes(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) boxes[i] = partOf(runs[i]).bounds;
    tree_ = BoxTree(boxes);
    largestAreas_.resize(tree_.nodes().size());
    for (std::size_t i = tree_.nodes().size(); i-- > 0;)
      largestAreas_[i] = tree_.nodes()[i].isLeaf() ? partOf(runAt(i)).largestArea
                                                   : std::max(largestAreas_[i + 1], largestAreas_[secondChildOf(i)]);
  }

  void build() {
    std::vector<Part> parts;
    if (!tree_.nodes().empty()) parts.push_back(partAt(0));
    // Each part that waits here becomes the node of the same number.
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Part whole = parts[i];
      Node& node = index_.nodes_.emplace_back();
      std::size_t lane = 0;
      for (Part& part : divide(whole)) {
        for (int axis = 0; axis < 3; ++axis) {
          node.bounds[axis][0][lane] = part.bounds.min[axis];
          node.bounds[axis][1][lane] = part.bounds.max[axis];
        }
        node.largestArea[lane] = part.largestArea;
        node.children[lane++] =
            part.run.count == 1 ? kIsPanel + part.run.first : static_cast<std::uint32_t>(parts.size());
        part.depth = whole.depth + 1;
        if (part.run.count != 1) parts.push_back(part);
      }
    }
    index_.pending_.resize(parts.empty() ? 0 : (parts.back().depth + 1) * kLanes);
  }

 private:
  /// A run of entries, or where that is empty, a node of the binary tree.
  struct Part {
    Box bounds;
    float largestArea = 0;
    Run run;
    std::uint32_t node = 0;
    std::uint32_t depth = 0;
  };

  std::size_t secondChildOf(std::size_t node) const { return node + 1 + tree_.nodes()[node + 1].subtreeSize(); }
  Run runAt(std::size_t leaf) const { return runs_[tree_.itemsOf(tree_.nodes()[leaf]).front()]; }

  Part partOf(Run run) const {
    Part part{.run = run};
    for (const Entry& entry : std::span(index_.entries_).subspan(run.first, run.count)) {
      part.bounds.add(entry.panel->bounds.grown(entry.slack));
      part.largestArea = std::max(part.largestArea, entry.panel->area);
    }
    return part;
  }
  Part partAt(std::size_t node) const {
    return {tree_.nodes()[node].bounds, largestAreas_[node], tree_.nodes()[node].isLeaf() ? runAt(node) : Run{},
            static_cast<std::uint32_t>(node)};
  }

  std::span<Part> divide(const Part& whole) {
    divided_.clear();
    const Run run = whole.run;
    const std::uint32_t size = run.count <= kLanes ? 1 : kLanes;
    for (std::uint32_t at = 0; at < run.count; at += size)
      divided_.push_back(partOf({run.first + at, std::min(size, run.count - at)}));
    if (run.count == 0) divided_.push_back(whole);
    const auto worthOfOpening = [](const Part& part) {
      return part.run.count > 0 ? -1 : glm::length(part.bounds.size());
    };
    while (divided_.size() < kLanes) {
      Part& largest = *std::ranges::max_element(divided_, {}, worthOfOpening);
      if (largest.run.count > 0) break;
      const std::size_t node = largest.node;
      largest = partAt(node + 1);
      divided_.push_back(partAt(secondChildOf(node)));
    }
    return divided_;
  }

  PanelIndex& index_;
  std::span<const Run> runs_;
  BoxTree tree_;
  std::vector<float> largestAreas_;  ///< below each node of the tree
  std::vector<Part> divided_;
};

PanelIndex::PanelIndex(const Scene& scene, const Occluders& occluders) {
  std::vector<Run> runs;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const ObjectPanels& source = occluders.of(idAt<ObjectId>(i));
    if (!source.joined) continue;
    surface_ = source.surface;
    const auto first = static_cast<std::uint32_t>(entries_.size());
    for (const Panel& panel : source.panels)
      if (panel.sheetArea >= kLeastSheetArea && panel.edgeCount >= 3 && panel.edgeCount <= kMostEdgesOfFace)
        entries_.push_back({&panel, idAt<ObjectId>(i), source.slack});
    const auto count = static_cast<std::uint32_t>(entries_.size()) - first;
    const std::uint32_t size = count <= kMostPanelsInARun ? count : 1;
    for (std::uint32_t at = 0; at < count; at += size) runs.push_back({first + at, size});
  }
  Builder(*this, runs).build();
}

}  // namespace sightline::incremental
