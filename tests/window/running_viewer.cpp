#include "tests/window/running_viewer.h"

#include <arpa/inet.h>

#include <csignal>
#include <cstring>

#include "tests/support/eventually.h"

namespace sightline::test {
namespace {

std::string outputOf(std::vector<std::string> words) {
  const std::string program = words.front();
  const Outcome outcome = Process(std::move(words)).wait();
  if (outcome.status != 0) throw std::runtime_error(program + " failed: " + outcome.err);
  return outcome.out;
}

std::string firstLine(const std::string& text) { return text.substr(0, text.find('\n')); }

std::vector<std::string> commandLine(const ScratchFolder& folder, const std::vector<std::string>& arguments,
                                     const std::vector<std::string>& environment) {
  folder.write("state.jsonl", "");
  std::vector<std::string> words{"sh", "-c", R"(cd "$0" && exec env "$@" >state.jsonl 2>errors.txt)", folder.path("")};
  words.insert(words.end(), environment.begin(), environment.end());
  words.insert(words.end(), {sightlineExecutable(), "view", "--json"});
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

State lastWholeLine(std::string log) {
  const std::size_t end = log.rfind('\n');
  if (end == std::string::npos) return State::object();
  log.resize(end);
  return State::parse(log.substr(log.rfind('\n') + 1));
}

}  // namespace

RunningViewer::RunningViewer(const ScratchFolder& folder, const std::vector<std::string>& arguments,
                             const std::vector<std::string>& environment)
    : folder_(folder), process_(commandLine(folder, arguments, environment)) {
  awaitThat([](const State& state) { return state.contains("scene"); });
  window_ = windowNamed("Sightline");
  send({"windowfocus", "--sync", window_});
}

std::string RunningViewer::windowNamed(const std::string& title) const {
  return firstLine(outputOf({"timeout", "60", "xdotool", "search", "--sync", "--all", "--onlyvisible", "--pid",
                             std::to_string(process_.id()), "--name", title}));
}

void RunningViewer::send(std::vector<std::string> commands) {
  commands.insert(commands.begin(), "xdotool");
  outputOf(std::move(commands));
}

void RunningViewer::pointAt(int x, int y) const {
  send({"mousemove", "--window", window_, std::to_string(x), std::to_string(y)});
}

void RunningViewer::click(int x, int y) const {
  pointAt(x, y);
  send({"click", "1"});
}

void RunningViewer::resize(int width, int height) const {
  send({"windowsize", "--sync", window_, std::to_string(width), std::to_string(height)});
}

void RunningViewer::whileStalled(const std::function<void()>& act) const {
  kill(process_.id(), SIGSTOP);
  act();
  kill(process_.id(), SIGCONT);
}

void RunningViewer::answerDialog(const std::string& title, const std::string& file) const {
  // The viewer works in the folder, whose own name has letters that xdotool cannot type reliably.
  const std::string dialog = windowNamed(title);
  send({"windowfocus", "--sync", dialog, "key", "ctrl+a", "type", file.substr(folder_.path("").size())});
  send({"key", "Return"});
  eventually([&] { return Process({"xdotool", "search", "--onlyvisible", "--name", title}).wait().status != 0; });
  send({"windowfocus", "--sync", window_});
}

bool RunningViewer::hasBeen(const std::function<bool(const State&)>& holds) const {
  const std::string log = folder_.read("state.jsonl");
  for (std::size_t start = 0, end = 0; (end = log.find('\n', start)) != std::string::npos; start = end + 1)
    if (const State state = State::parse(log.substr(start, end - start)); state.contains("scene") && holds(state))
      return true;
  return false;
}

State RunningViewer::awaitThat(const std::function<bool(const State&)>& holds) const {
  State state;
  if (!eventually([&] { return holds(state = lastWholeLine(folder_.read("state.jsonl"))); }))
    throw std::runtime_error("the viewer stayed at " + state.dump() + '\n' + folder_.read("errors.txt"));
  return state;
}

State RunningViewer::await(std::string_view fields) const {
  const State wanted = State::parse(fields);
  return awaitThat([&](const State& state) {
    State merged = state;
    merged.update(wanted);
    return merged == state;
  });
}

std::string RunningViewer::title() const { return firstLine(outputOf({"xdotool", "getwindowname", window_})); }

/// xwd writes a header of big-endian words, a colour table, and then the server's own pixels: blue, green, red, spare.
Screen RunningViewer::screen() const {
  const std::string dump = outputOf({"xwd", "-silent", "-id", window_});
  const auto word = [&](std::size_t index) -> std::size_t {
    std::uint32_t value = 0;
    std::memcpy(&value, &dump.at(4 * index), sizeof value);
    return ntohl(value);
  };
  const std::size_t start = word(0) + 12 * word(19);
  const std::size_t pixelBytes = word(11) / 8;
  Screen screen{.width = static_cast<int>(word(4))};
  for (std::size_t y = 0; y < word(5); ++y) {
    for (std::size_t x = 0; x < word(4); ++x) {
      const auto* pixel = reinterpret_cast<const unsigned char*>(&dump.at(start + y * word(12) + x * pixelBytes));
      screen.pixels.push_back(Vec3(pixel[2], pixel[1], pixel[0]) / 255.0F);
    }
  }
  return screen;
}

}  // namespace sightline::test
