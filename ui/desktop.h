#pragma once

#include <functional>
#include <string>

namespace sightline {

struct FileQuestion {
  std::string title;
  std::string filter;      ///< such as "Camera paths (*.path)"; all files are offered too
  std::string nameToSave;  ///< when set, the file is one to write, and the user confirms replacing one that exists
  std::function<void(const std::string& file)> onChosen;
};

/// What the viewer asks of the window system. No call may wait for the user.
class Desktop {
 public:
  virtual ~Desktop() = default;

  virtual std::string clipboardText() = 0;
  virtual void setClipboardText(const std::string& text) = 0;
  /// Shows a file dialog in place of any earlier one. The answer comes between two frames, or never.
  virtual void chooseFile(FileQuestion question) = 0;
  virtual void quit() = 0;
};

}  // namespace sightline
