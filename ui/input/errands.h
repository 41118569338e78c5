#pragma once

#include "ui/desktop.h"
#include "ui/session/session.h"

namespace sightline {

/// The ways of leaving the open scene, for keys, menus and the window alike. Where a recording would be lost, each
/// waits for the user's word.
class Errands {
 public:
  Errands(Session& session, Desktop& desktop) : session_(session), desktop_(desktop) {}

  void open(const SceneSource& source) const;
  void chooseScene() const;
  void quit() const;

 private:
  void leave(std::function<void()> action) const;

  Session& session_;
  Desktop& desktop_;
};

}  // namespace sightline
