#pragma once

#include "ui/controls.h"

namespace sightline {

/// Finds an object by name, and says why the selected one is drawn or culled.
class Inspector {
 public:
  void show(Session& session, PanelState& panels);

 private:
  void showSearch(Session& session, PanelState& panels);
  void showMatches(Session& session);

  std::string query_;
  std::vector<ObjectId> matches_;
  std::weak_ptr<OpenScene> searched_;  ///< the scene that the matches are of
};

}  // namespace sightline
