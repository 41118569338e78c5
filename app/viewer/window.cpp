#include "app/viewer/window.h"

#include <QApplication>
#include <QClipboard>
#include <QDropEvent>
#include <QFileDialog>
#include <QMimeData>
#include <QOpenGLContext>
#include <QScreen>
#include <QTimer>
#include <QWindow>
#include <clocale>
#include <cmath>
#include <thread>

#include "app/command.h"
#include "app/viewer/icon.h"
#include "app/viewer/qt_input.h"
#include "app/viewer/state_line.h"
#include "ui/settings/memory.h"

namespace sightline {
namespace {

constexpr QSize kWindowSize(1280, 720);
constexpr double kRememberSeconds = 10;  ///< on the move; a view that comes to rest is remembered at once
constexpr const char* kWithoutWindow =
    "The other commands need no window: try `sightline shot demo:city -o city.png` or `sightline bench demo:city`, and "
    "see `sightline --help`.";

QSurfaceFormat openGl33() {
  QSurfaceFormat format;
  format.setRenderableType(QSurfaceFormat::OpenGL);
  format.setProfile(QSurfaceFormat::CoreProfile);
  format.setVersion(3, 3);
  format.setOption(QSurfaceFormat::DeprecatedFunctions);  // a forward-compatible context has no wide lines
  return format;
}

/// The first local file among those being dragged.
QString fileIn(const QDropEvent& event) {
  for (const QUrl& url : event.mimeData()->urls())
    if (url.isLocalFile()) return url.toLocalFile();
  return {};
}

/// Some background work cannot be cancelled, such as a culler's frame in a very awkward scene. Nobody wants its result
/// any more, so it may not keep the process alive.
void exitSoon() {
  std::thread([] {
    std::this_thread::sleep_for(std::chrono::milliseconds(400));
    std::fflush(stdout);
    std::_Exit(static_cast<int>(ExitStatus::Success));
  }).detach();
}

/// A plain window that owns its context, so that Qt neither composites its frames nor makes the context again.
class Window final : public QWindow, Desktop {
 public:
  explicit Window(const WindowOptions& options)
      : printState_(options.printState),
        memory_(options.settingsFile),
        session_([this] { QMetaObject::invokeMethod(&alarm_, [this] { wake(); }, Qt::QueuedConnection); }) {
    session_.state.culler = options.culler;
    memory_.recall(session_, panels_, options.keepsCuller || options.scene.cullerOptions.foliage);
    session_.state.detail = options.detail;
    session_.open(options.scene);
    createSurface();
    viewer_ = std::make_unique<Viewer>(session_, panels_, static_cast<Desktop&>(*this), options.budgetMilliseconds);
    alarm_.setSingleShot(true);
    alarm_.callOnTimeout([this] { wake(); });
  }

  ~Window() override {
    remember();
    if (!failure_ && (!session_.current() || session_.current()->baking.task() == nullptr)) exitSoon();
    context_.makeCurrent(this);
    viewer_.reset();
  }

  /// Throws what ended the event loop, through which no exception may pass.
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 protected:
  bool event(QEvent* event) override {
    if (!viewer_) return QWindow::event(event);
    for (InputEvent& input : inputOf(*event)) {
      viewer_->push(std::move(input));
      requestUpdate();
    }
    switch (event->type()) {
      case QEvent::UpdateRequest:
        drawFrameOrQuit();
        return true;
      case QEvent::Close:  // closing would take the surface away before the renderer has been let go
        errands().quit();
        wake();
        event->ignore();
        return true;
      case QEvent::DragEnter:
      case QEvent::DragMove:
      case QEvent::Drop:
        offerDrop(*static_cast<QDropEvent*>(event));
        return true;
      default:
        return QWindow::event(event);
    }
  }

  void exposeEvent(QExposeEvent* /*event*/) override { wake(); }
  void resizeEvent(QResizeEvent* /*event*/) override { wake(); }

 private:
  void createSurface() {
    context_.setFormat(openGl33());
    const bool capable = context_.create() && context_.format().version() >= std::pair(3, 3);
    setSurfaceType(OpenGLSurface);
    setFormat(openGl33());
    setTitle("Sightline");
    setMinimumSize(kWindowSize / 2);
    takePlace();
    if (capable) create();
    if (!capable || !context_.makeCurrent(this))
      throw InputError("viewer", std::string("this display does not offer OpenGL 3.3.\n") + kWithoutWindow);
  }

  /// The screen that the window was on may have gone, or shrunk.
  void takePlace() {
    resize(kWindowSize.boundedTo(screen()->availableSize()));
    const std::optional<WindowPlace>& kept = memory_.window();
    if (!kept) return;
    place_ = *kept;
    const QRect wanted(kept->x, kept->y, kept->width, kept->height);
    const QScreen* const home = QGuiApplication::screenAt(wanted.topLeft());
    resize(wanted.size().expandedTo(minimumSize()).boundedTo((home != nullptr ? home : screen())->availableSize()));
    if (home != nullptr) setPosition(wanted.topLeft());
    if (kept->maximized) setWindowStates(Qt::WindowMaximized);
  }

  void remember() {
    if (windowStates() == Qt::WindowNoState) place_ = {x(), y(), width(), height()};
    place_.maximized = windowStates().testFlag(Qt::WindowMaximized);
    memory_.keep(session_, panels_, place_);
  }

  Errands errands() { return {session_, *this}; }

  void wake() {
    if (!viewer_) return;
    viewer_->touch();
    requestUpdate();
  }

  void drawFrameOrQuit() {
    // Reading the clipboard can run the event loop, in the middle of a frame.
    if (drawing_ || failure_ || !isExposed() || !context_.makeCurrent(this)) return;
    drawing_ = true;
    try {
      drawFrame();
    } catch (...) {
      failure_ = std::current_exception();
      quit();
    }
    drawing_ = false;
  }

  void drawFrame() {
    const QSize pixels = size() * devicePixelRatio();
    viewer_->drawFrame(
        {context_.defaultFramebufferObject(), pixels.width(), pixels.height(), static_cast<float>(devicePixelRatio())});
    context_.swapBuffers(this);
    if (const QString wanted = QString::fromStdString(session_.title()); wanted != title()) setTitle(wanted);
    if (printState_) {
      stateLine(session_, panels_, *viewer_).print();
      std::fflush(stdout);
    }
    if (!openedAnother_ && !session_.current() && !session_.notices.empty() && session_.notices.back().problem)
      throw std::runtime_error(session_.notices.back().text);

    if (!viewer_->wantsFrame() || sinceRemembered_.seconds() > kRememberSeconds) {
      remember();
      sinceRemembered_ = {};
    }
    if (viewer_->wantsFrame()) requestUpdate();
    if (const auto seconds = viewer_->secondsUntilWake()) alarm_.start(static_cast<int>(std::ceil(*seconds * 1000)));
  }

  void offerDrop(QDropEvent& event) {
    const QString file = fileIn(event);
    event.setDropAction(Qt::CopyAction);  // a move would let the sender delete the file
    event.setAccepted(!file.isEmpty());
    if (event.isAccepted() && event.type() == QEvent::Drop) open(file);
  }

  void open(const QString& file) {
    openedAnother_ = true;
    errands().open({QFile::encodeName(file).toStdString()});
    wake();
  }

  std::string clipboardText() override { return QGuiApplication::clipboard()->text().toStdString(); }
  void setClipboardText(const std::string& text) override {
    QGuiApplication::clipboard()->setText(QString::fromStdString(text));
  }
  void quit() override { QCoreApplication::exit(); }

  void chooseFile(FileQuestion question) override {
    const bool saves = !question.nameToSave.empty();
    dialog_ = std::make_unique<QFileDialog>(nullptr, QString::fromStdString(question.title), QString(),
                                            QString::fromStdString(question.filter + ";;All files (*)"));
    dialog_->setAcceptMode(saves ? QFileDialog::AcceptSave : QFileDialog::AcceptOpen);
    dialog_->setFileMode(saves ? QFileDialog::AnyFile : QFileDialog::ExistingFile);
    if (saves) dialog_->selectFile(QFile::decodeName(question.nameToSave.c_str()));
    connect(dialog_.get(), &QFileDialog::fileSelected, this, [this, answer = question.onChosen](const QString& file) {
      openedAnother_ = true;
      answer(QFile::encodeName(file).toStdString());
      wake();
    });
    connect(dialog_.get(), &QFileDialog::finished, this, [this] { requestActivate(); });
    dialog_->winId();
    dialog_->windowHandle()->setTransientParent(this);
    dialog_->show();
    dialog_->activateWindow();
  }

  bool printState_;
  bool drawing_ = false;
  bool openedAnother_ = false;
  std::exception_ptr failure_;
  Memory memory_;
  WindowPlace place_;
  Stopwatch sinceRemembered_;
  PanelState panels_;
  QTimer alarm_;  ///< also receives the wakes of other threads, so it outlives the session
  Session session_;
  QOpenGLContext context_;
  std::unique_ptr<Viewer> viewer_;
  std::unique_ptr<QFileDialog> dialog_;
};

/// Qt aborts when it finds no display, and gives advice that misleads.
void explainFailedStart(QtMsgType type, const QMessageLogContext& context, const QString& message) {
  if (type == QtWarningMsg && std::string_view(context.category).starts_with("qt.qpa"))
    std::fprintf(stderr, "Qt: %s\n", qUtf8Printable(message.trimmed()));
  if (type != QtFatalMsg) return;
  std::fprintf(stderr, "sightline: viewer: there is no display to open a window on.\n%s\n", kWithoutWindow);
  std::_Exit(static_cast<int>(ExitStatus::BadInput));
}

}  // namespace

void runWindow(const WindowOptions& options) {
  std::string name = "sightline";
  std::array<char*, 2> arguments{name.data(), nullptr};
  int count = 1;
  const QtMessageHandler usual = qInstallMessageHandler(explainFailedStart);
  const QApplication application(count, arguments.data());
  qInstallMessageHandler(usual);
  std::setlocale(LC_NUMERIC, "C");  // Qt has set the user's, in which libraries would misread "1.5"
  QApplication::setDesktopFileName("sightline");
  QApplication::setWindowIcon(applicationIcon());
  QApplication::setQuitOnLastWindowClosed(false);

  Window window(options);
  window.setVisible(true);
  window.requestActivate();
  QApplication::exec();
  window.hide();
  window.rethrow();
}

}  // namespace sightline
