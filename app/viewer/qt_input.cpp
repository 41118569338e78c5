#include "app/viewer/qt_input.h"

#include <QKeyEvent>
#include <array>

namespace sightline {
namespace {

using Kind = InputEvent::Kind;

constexpr std::array<std::pair<Qt::Key, Key>, 12> kNamedKeys{{{Qt::Key_Left, Key::Left},
                                                              {Qt::Key_Right, Key::Right},
                                                              {Qt::Key_Up, Key::Up},
                                                              {Qt::Key_Down, Key::Down},
                                                              {Qt::Key_Home, Key::Home},
                                                              {Qt::Key_End, Key::End},
                                                              {Qt::Key_Backspace, Key::Backspace},
                                                              {Qt::Key_Delete, Key::Delete},
                                                              {Qt::Key_Return, Key::Enter},
                                                              {Qt::Key_Enter, Key::Enter},
                                                              {Qt::Key_Escape, Key::Escape},
                                                              {Qt::Key_F12, Key::F12}}};

/// What an American keyboard has at the scan codes from 10 on. It serves for digits under Shift, and for layouts
/// without Latin letters.
constexpr std::string_view kKeysByPlace = "1234567890....QWERTYUIOP....ASDFGHJKL.....ZXCVBNM";
constexpr unsigned kFirstPlace = 10;

Key keyIn(const QKeyEvent& event) {
  const int code = event.key();
  for (const auto& [theirs, ours] : kNamedKeys)
    if (code == theirs) return ours;
  if (code == ' ' || (code >= '0' && code <= '9') || (code >= 'A' && code <= 'Z'))
    return keyOf(static_cast<char>(code));

  const unsigned place = event.nativeScanCode() - kFirstPlace;
  const char american = place < kKeysByPlace.size() ? kKeysByPlace[place] : '.';
  const bool digit = american >= '0' && american <= '9';
  return digit || (american != '.' && code > '~') ? keyOf(american) : Key::Other;
}

InputEvent withModifiers(Kind kind, const QInputEvent& event) {
  return {kind, event.modifiers().testFlag(Qt::ControlModifier), event.modifiers().testFlag(Qt::ShiftModifier)};
}

std::vector<InputEvent> keyInput(const QKeyEvent& event) {
  const bool down = event.type() == QEvent::KeyPress;
  InputEvent key = withModifiers(down ? Kind::KeyDown : Kind::KeyUp, event);
  key.key = keyIn(event);
  if (event.key() == Qt::Key_Shift) key.shift = down;
  if (event.key() == Qt::Key_Control) key.control = down;

  std::vector<InputEvent> input;
  if (down && !key.control && !event.text().isEmpty() && event.text().front() >= u' ' &&
      event.key() != Qt::Key_Delete) {
    input.push_back(withModifiers(Kind::Text, event));
    input.back().text = event.text().toStdString();
  }
  if (!event.isAutoRepeat()) input.push_back(key);
  return input;
}

InputEvent pointerInput(Kind kind, const QSinglePointEvent& event) {
  InputEvent input = withModifiers(kind, event);
  input.pointer = {event.position().x(), event.position().y()};
  input.primary = event.button() == Qt::LeftButton;
  input.middle = event.button() == Qt::MiddleButton;
  input.alt = event.modifiers().testFlag(Qt::AltModifier);
  if (kind == Kind::Wheel)
    input.notches = static_cast<const QWheelEvent&>(event).angleDelta().y() / double{QWheelEvent::DefaultDeltasPerStep};
  return input;
}

}  // namespace

std::vector<InputEvent> inputOf(const QEvent& event) {
  const auto pointer = [&](Kind kind) { return pointerInput(kind, static_cast<const QSinglePointEvent&>(event)); };
  switch (event.type()) {
    case QEvent::KeyPress:
    case QEvent::KeyRelease:
      return keyInput(static_cast<const QKeyEvent&>(event));
    case QEvent::MouseMove:
      return {pointer(Kind::PointerMove)};
    case QEvent::MouseButtonPress:
      return {pointer(Kind::ButtonDown)};
    case QEvent::MouseButtonDblClick:
      return {pointer(Kind::DoubleClick)};
    case QEvent::MouseButtonRelease:
      return {pointer(Kind::ButtonUp)};
    case QEvent::Wheel:
      return {pointer(Kind::Wheel)};
    case QEvent::FocusOut:
      return {InputEvent{Kind::FocusLost}};
    default:
      return {};
  }
}

}  // namespace sightline
