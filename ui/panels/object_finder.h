#pragma once

#include "ui/input/controls.h"

namespace sightline {

/// A search field over a list of the objects that match. It searches on another thread.
class ObjectFinder {
 public:
  void showField(Session& session, PanelState& panels);
  /// With an empty query, it lists every object.
  void showList(Session& session) const;
  /// Whether there is a query, or the user has asked for the list.
  bool inUse() const { return browsing_ || !query_.empty(); }

 private:
  void search(const Session& session);

  std::string query_;
  bool browsing_ = false;
  bool entered_ = false;  ///< the first match is to be selected once it is known
  std::vector<ObjectId> matches_;
  std::weak_ptr<OpenScene> searched_;  ///< the scene that the matches are of
  std::unique_ptr<Job<std::vector<ObjectId>>> search_;
};

/// The object's label on one line, or its id if it has no name.
std::string shownNameOf(const Scene& scene, ObjectId object);

/// Up to `mostRows` lines of a list that scrolls. Only the rows in sight are laid out.
void scrollingRows(const char* id, std::size_t count, std::size_t mostRows, const std::function<void(int)>& showRow);

}  // namespace sightline
