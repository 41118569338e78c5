#include <fmt/core.h>

#include <charconv>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"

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

class WhyCommand final : public Command {
 public:
  Help help() const override {
    return {"why", "Explain why one object is drawn or culled",
            "The verdict is drawn, outside-frustum or occluded. An occluded object comes with occluders: objects that\n"
            "hide it with no help from any other. The JSON has verdict, method, occluders, exact and text.\n\n"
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
    print(world->scene(), object, culler->explain(object));
    return ExitStatus::Success;
  }

 private:
  void print(const Scene& scene, ObjectId object, const Explanation& answer) const {
    if (json_) {
      JsonLine()
          .count("object", indexOf(object))
          .text("name", scene.object(object).label())
          .text("verdict", nameOf(answer.verdict))
          .text("method", answer.method)
          .ids("occluders", answer.occluders)
          .flag("exact", answer.exact)
          .text("text", answer.text)
          .print();
      return;
    }
    fmt::print("Object {}, {}: {} (by {})\n{}\n", indexOf(object), scene.object(object).label(), nameOf(answer.verdict),
               answer.method, answer.text);
    if (!answer.occluders.empty()) fmt::print("Occluders:{}\n", listed(scene, answer.occluders));
  }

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
