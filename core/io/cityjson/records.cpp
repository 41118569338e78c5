#include "core/io/cityjson/records.h"

#include <fmt/core.h>

#include "core/io/format_error.h"
#include "core/support/text.h"

namespace sightline::cityjson {
namespace {

/// The members of a record that say how to read the rest.
struct Heading {
  std::string type;
  std::string version;
  Parsed transform;
  Parsed metadata;
};

std::vector<DVec3> readVertices(Scanner& scanner) {
  std::vector<DVec3> vertices;
  scanner.elements([&] {
    DVec3 vertex(0);
    std::size_t count = 0;
    scanner.elements([&] { vertex[static_cast<int>(count++ % 3)] = scanner.number(); });
    if (count != 3) throw FormatError(fmt::format("vertex {} has {} numbers instead of 3", vertices.size(), count));
    vertices.push_back(vertex);
  });
  return vertices;
}

Record readRecord(Scanner& scanner, Heading& heading) {
  Record record;
  scanner.members([&](const std::string& key) {
    if (key == "CityObjects") record.objects = scanner;
    if (key == "type")
      heading.type = scanner.parse("type").json().name();
    else if (key == "version")
      heading.version = scanner.parse("version").json().name();
    else if (key == "transform")
      heading.transform = scanner.parse("transform");
    else if (key == "metadata")
      heading.metadata = scanner.parse("metadata");
    else if (key == "vertices")
      record.vertices = readVertices(scanner);
    else if (key == "appearance")
      record.appearance = scanner.parse("appearance");
    else if (key == "geometry-templates")
      record.templates = scanner.parse("geometry-templates");
    else
      scanner.skip();
  });
  record.isFeature = heading.type == "CityJSONFeature";
  if (!record.isFeature && heading.type != "CityJSON")
    throw FormatError(fmt::format(R"(its "type" is {} instead of "CityJSON")", excerpt(heading.type)));
  return record;
}

void applyTransform(const Json& transform, std::vector<DVec3>& vertices) {
  if (!transform) return;
  if (!transform["scale"] || !transform["translate"])
    throw FormatError(R"("transform" must have both "scale" and "translate")");
  const DVec3 scale = transform["scale"].numbers(DVec3(1));
  const DVec3 translation = transform["translate"].numbers(DVec3(0));
  for (DVec3& vertex : vertices) vertex = vertex * scale + translation;
}

/// Files that were joined end to end have several headings.
void takeHeading(const Heading& heading, Contents& contents) {
  const std::string system = heading.metadata.json()["referenceSystem"].name();
  if (!system.empty() && !contents.referenceSystem.empty() && system != contents.referenceSystem)
    throw FormatError("its parts are in different reference systems");
  if (!system.empty()) contents.referenceSystem = system;
  if (!contents.warnings.empty()) return;
  const std::string& version = heading.version;
  if (!version.starts_with('1') && !version.starts_with('2'))
    contents.warnings.push_back(fmt::format("its CityJSON version is {}, and was read as 2.0", excerpt(version)));
  else if (!heading.transform.json() && !version.starts_with("1.0"))
    contents.warnings.emplace_back(
        R"(it lacks the "transform" that its version requires; took the vertices as they are)");
}

}  // namespace

bool startsWithRecord(std::string_view text) {
  bool found = false;
  try {
    Scanner scanner(text);
    scanner.members([&](const std::string& key) {
      found = found || key == "CityObjects";
      const std::string_view value = scanner.skip();
      found = found || (key == "type" && value.starts_with("\"CityJSON"));
    });
  } catch (const FormatError&) {
    return found;
  }
  return found;
}

Contents readRecords(std::string_view text) {
  Contents contents;
  Parsed transform;
  for (Scanner scanner(text); !scanner.atEnd();) {
    Heading heading;
    Record record = readRecord(scanner, heading);
    if (!record.isFeature) {
      takeHeading(heading, contents);
      transform = heading.transform;
    } else if (contents.records.empty()) {
      throw FormatError("it starts with a CityJSONFeature; the first line, which holds the transform, is missing");
    }
    applyTransform((heading.transform.json() ? heading.transform : transform).json(), record.vertices);
    contents.records.push_back(std::move(record));
  }
  return contents;
}

}  // namespace sightline::cityjson
