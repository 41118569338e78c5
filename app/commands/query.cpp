#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "core/exact/exact_query.h"
#include "core/exact/shield_test.h"
#include "core/io/box_pairs.h"
#include "core/support/errors.h"
#include "core/support/stopwatch.h"

namespace sightline {
namespace {

void printSight(const SightAnswer& answer, double milliseconds) {
  JsonLine line;
  line.text("answer", nameOf(answer.sight));
  const auto& [from, to] = answer.witness;
  if (answer.sight == Sight::Visible) line.numbers("witness", std::array{from.x, from.y, from.z, to.x, to.y, to.z});
  if (answer.sight == Sight::Hidden) line.ids("occluders", answer.occluders);
  line.number("ms", milliseconds).print();
}

template <class Method>
void answerPairs(const Method& method, std::span<const BoxPair> pairs) {
  for (const auto& [from, to] : pairs) {
    const Stopwatch stopwatch;
    const auto answer = method.between(from, to);
    printSight(answer, stopwatch.milliseconds());
  }
}

class QueryCommand final : public Command {
 public:
  Help help() const override {
    return {
        "query", "Say whether any line of sight joins two boxes",
        "A line of FILE has 12 numbers: the low and the high corner of one box, and then of the other. Only opaque\n"
        "surfaces that stand still between the boxes block, not what is inside them.\n"
        "Each pair gives a line of JSON. Its answer is visible, with a witness (the two ends of a free segment);\n"
        "hidden, with the occluders that prove it; or undecided. The shield test looks for one surface that hides\n"
        "all, so it leaves more undecided. ms is the pair's time. It leaves out loading and the method's set-up,\n"
        "but a mesh is prepared by the first pair that meets it.\n\n"
        "Example:\n  sightline query town.glb --method exact --pairs pairs.txt"};
  }

  std::vector<Option> options() override {
    return joined(
        {scene_.options(),
         {{"--pairs", "FILE", &pairs_, "The pairs of boxes, one on each line", true},
          {"--method", "exact|shield", &method_, "The query in line space, or the shield test (default: exact)"},
          {"--json", "", &json_, "Has no effect: the result is always JSON"}}});
  }

  ExitStatus run() override {
    if (method_ != "exact" && method_ != "shield") throw InputError("--method " + method_, "must be exact or shield");
    const std::vector<BoxPair> pairs = readBoxPairs(pairs_);
    const std::unique_ptr<World> world = scene_.load();
    if (method_ == "exact")
      answerPairs(world->exactQuery(), pairs);
    else
      answerPairs(world->shieldTest(), pairs);
    return ExitStatus::Success;
  }

 private:
  SceneArguments scene_;
  std::string pairs_;
  std::string method_ = "exact";
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeQueryCommand() { return std::make_unique<QueryCommand>(); }

}  // namespace sightline
