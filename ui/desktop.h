#pragma once

#include <string>

namespace sightline {

/// What the viewer asks of the window system. No call may wait for the user.
class Desktop {
 public:
  virtual ~Desktop() = default;

  virtual std::string clipboardText() = 0;
  virtual void setClipboardText(const std::string& text) = 0;
  /// Shows a file dialog, which later hands its choice to `Session::openFile`.
  virtual void chooseScene() = 0;
  virtual void quit() = 0;
};

}  // namespace sightline
