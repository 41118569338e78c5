#include "core/io/assimp/confinement.h"

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "core/io/assimp/model.h"

namespace sightline::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr Allowance kAllowance{.memory = 64U << 20U, .seconds = 1};

void expectRefusal(const std::function<std::string()>& job, const std::string& cause) {
  EXPECT_THAT([&] { runConfined(kAllowance, {}, job); }, ThrowsMessage<FormatError>(HasSubstr(cause)));
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
}

TEST(Confinement, ReturnsResultsToSeveralThreadsAtOnce) {
  std::vector<std::jthread> threads;
  for (const char letter : {'a', 'b', 'c'})
    threads.emplace_back([letter, text = std::string(300'000, letter)] {
      EXPECT_TRUE(runConfined(kAllowance, {}, [&] { return text; }) == text) << letter;
    });
}

TEST(Confinement, TurnsEveryFailureIntoARefusal) {
  expectRefusal([]() -> std::string { throw FormatError("its own words"); }, "its own words");
  expectRefusal([] { return std::to_string(std::raise(SIGSEGV)); }, "crashed");
  expectRefusal([]() -> std::string { _exit(0); }, "crashed");
  expectRefusal([] { return std::string(1U << 30U, 'x'); }, "64 MiB");
}

TEST(Confinement, EndsAnEndlessLoop) {
  expectRefusal(
      []() -> std::string {
        for (;;) getppid();
      },
      "1 s");
}

TEST(Confinement, CanBeCancelled) {
  const Progress cancelling([](std::string_view, double) { return false; });
  EXPECT_THROW(runConfined(kAllowance, cancelling, [] { return std::to_string(pause()); }), Cancelled);
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
}

TEST(PackedModel, IsCheckedWhenUnpacked) {
  Model model{.materials = {{"brick"}}, .instances = {{"wall"}}};
  model.meshes.push_back({.positions = std::vector<Vec3>(3), .triangles = {{0, 1, 2}}, .parts = {{0, 1}}});
  const std::string bytes = packModel(model);
  EXPECT_EQ(unpackModel(bytes).instances.at(0).name, "wall");
  for (std::size_t size = 0; size < bytes.size(); ++size) EXPECT_THROW(unpackModel(bytes.substr(0, size)), FormatError);

  const std::vector<std::function<void(Model&)>> faults{[](Model& m) { m.meshes[0].triangles[0][2] = 3; },
                                                        [](Model& m) { m.meshes[0].parts[0].triangleCount = 2; },
                                                        [](Model& m) { m.meshes[0].uvs.resize(1); },
                                                        [](Model& m) { m.materials.clear(); },
                                                        [](Model& m) { m.meshes.clear(); },
                                                        [](Model& m) { m.textures = {{"short", 2, "rgba"}}; }};
  for (const auto& spoil : faults) {
    Model spoilt = model;
    spoil(spoilt);
    EXPECT_THROW(unpackModel(packModel(spoilt)), FormatError);
  }
}

}  // namespace
}  // namespace sightline::test
