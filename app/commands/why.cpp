#include <fmt/core.h>

#include <charconv>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "core/explain/inspection.h"

namespace sightline {
namespace {

std::string listed(const Scene& scene, std::span<const ObjectId> objects, std::size_t most = SIZE_MAX) {
  std::string lines;
  for (const ObjectId object : objects.first(std::min(objects.size(), most)))
    lines += fmt::format("\n  {:>6}  {}", indexOf(object), scene.object(object).label());
  return objects.size() > most ? lines + fmt::format("\n  and {} more", objects.size() - most) : lines;
}

template <class Test>
std::vector<ObjectId> objectsWhere(const Scene& scene, const Test& test) {
  std::vector<ObjectId> objects;
  for (std::size_t i = 0; i < scene.objects.size(); ++i)
    if (test(scene.objects[i])) objects.push_back(idAt<ObjectId>(i));
  return objects;
}

/// A number is an id if there is such an id, and otherwise a name.
ObjectId objectCalled(const Scene& scene, const std::string& word) {
  constexpr std::size_t kMostListed = 20;
  std::size_t id = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), id);
  const bool isNumber = error == std::errc() && end == word.data() + word.size();
  if (isNumber && id < scene.objects.size()) return idAt<ObjectId>(id);

  const std::string subject = "--object " + word;
  const auto named = objectsWhere(scene, [&](const Object& o) { return o.name == word || o.label() == word; });
  if (named.size() == 1) return named.front();
  if (!named.empty())
    throw InputError(subject, fmt::format("{} objects have this name; give the id of one:{}", named.size(),
                                          listed(scene, named, kMostListed)));
  if (isNumber)
    throw InputError(subject,
                     fmt::format("the ids in {} run from 0 to {}", scene.notes.name, scene.objects.size() - 1));
  const auto alike = objectsWhere(scene, [&](const Object& o) { return o.label().find(word) != std::string::npos; });
  throw InputError(subject,
                   fmt::format("{} has no object of this name{}", scene.notes.name,
                               alike.empty() ? "" : "; these contain it:" + listed(scene, alike, kMostListed)));
}

std::vector<std::string> factsOf(const Evidence& evidence) {
  std::vector<std::string> lines;
  lines.reserve(evidence.facts.size());
  for (const auto& [label, value] : evidence.facts) lines.push_back(fmt::format("{}: {}", label, value));
  return lines;
}

void printAsJson(const Scene& scene, ObjectId object, const Inspection& inspection) {
  const Explanation& answer = inspection.explanation;
  JsonLine line;
  line.count("object", indexOf(object)).text("name", scene.object(object).label());
  line.text("verdict", nameOf(answer.verdict)).text("method", answer.method).ids("occluders", answer.occluders);
  line.flag("exact", answer.exact).text("text", answer.text);
  line.text("summary", inspection.summary).texts("evidence", factsOf(answer.evidence));
  if (inspection.reason) line.text("reason", nameOf(*inspection.reason)).count("rays", inspection.rays);
  if (inspection.line && inspection.hasWitness())
    line.point("witness_from", inspection.line->from).point("witness_to", inspection.line->to);
  line.print();
}

void printInWords(const Scene& scene, ObjectId object, const Inspection& inspection) {
  const Explanation& answer = inspection.explanation;
  fmt::print("Object {}, {}: {} (by {})\n{}\n", indexOf(object), scene.object(object).label(), nameOf(answer.verdict),
             answer.method, answer.text);
  if (inspection.reason) fmt::print("{}\n", inspection.summary);
  if (!answer.occluders.empty()) fmt::print("Occluders:{}\n", listed(scene, answer.occluders));
  if (!answer.evidence.facts.empty()) fmt::print("Evidence:\n");
  for (const std::string& fact : factsOf(answer.evidence)) fmt::print("  {}\n", fact);
}

class WhyCommand final : public Command {
 public:
  Help help() const override {
    return {"why", "Explain why one object is drawn or culled",
            "The verdict is drawn, outside-frustum or occluded. An occluded object comes with occluders: objects that\n"
            "hide it with no help from any other. A drawn one comes with a free line of sight, or the reason why\n"
            "it was kept without one. The JSON has verdict, method, occluders, exact, text, summary and evidence,\n"
            "and for a drawn object reason, rays and, if one was found, witness_from and witness_to.\n\n"
            "Examples:\n  sightline why town.glb --path town.path --frame 120 --object 4711\n"
            "  sightline why town.glb --camera \"0 1.7 0 10 1.7 0 60\" --object \"Town hall\""};
  }

  std::vector<Option> options() override {
    return joined({scene_.options(),
                   {{"--object", "ID|NAME", &object_, "The object's id, its name, or NAME#PIECE", true},
                    {"--frame", "N", &frame_, "The frame of the path, from 0 (default: 0)"}},
                   path_.options(),
                   culler_.options(),
                   {jsonOption(json_)}});
  }

  ExitStatus run() override {
    const std::unique_ptr<World> world = scene_.load();
    const ObjectId object = objectCalled(world->scene(), object_);
    const std::vector<View> views = path_.views(*world);
    const int last = frame_.value_or(0);
    if (last < 0 || static_cast<std::size_t>(last) >= views.size())
      throw InputError(fmt::format("--frame {}", last), fmt::format("the frames run from 0 to {}", views.size() - 1));

    const std::unique_ptr<Culler> culler = culler_.make(*world);
    for (int frame = 0; frame <= last; ++frame) culler->cull(views[frame]);
    (json_ ? printAsJson : printInWords)(world->scene(), object, inspect(*world, *culler, views[last], object));
    return ExitStatus::Success;
  }

 private:
  SceneArguments scene_;
  PathArguments path_;
  CullerArguments culler_;
  std::string object_;
  std::optional<int> frame_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeWhyCommand() { return std::make_unique<WhyCommand>(); }

}  // namespace sightline
