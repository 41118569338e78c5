#pragma once

#include "ui/session/session.h"
#include "ui/settings/settings.h"

namespace sightline {

/// Carries the settings between their file and the running viewer. Trouble with the file becomes one notice, and a file
/// that could not be read is never written.
class Memory {
 public:
  /// Without a file, nothing is recalled or kept.
  explicit Memory(std::optional<std::string> file);

  const std::optional<WindowPlace>& window() const { return settings_.window; }
  /// A culler that the command line has chosen stays.
  void recall(Session& session, PanelState& panels, bool keepsCuller) const;
  /// Writes the file if anything in it would change.
  void keep(Session& session, const PanelState& panels, const WindowPlace& window);

 private:
  void write(Bookmarks& bookmarks, const std::string& file);

  std::optional<std::string> file_;
  Settings settings_;
  std::vector<Bookmark> storedBookmarks_;  ///< as the file had them when it was last read or written
  std::string written_;
  std::string trouble_;
};

}  // namespace sightline
