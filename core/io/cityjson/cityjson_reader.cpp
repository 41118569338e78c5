#include <algorithm>

#include "core/io/cityjson/objects.h"
#include "core/io/cityjson/reference_system.h"
#include "core/io/reader.h"
#include "core/scene/origin.h"
#include "core/support/text.h"

namespace sightline {
namespace {

using cityjson::Record;

std::vector<DVec3> allVerticesOf(std::span<const Record> records) {
  std::vector<DVec3> vertices;
  for (const Record& record : records) vertices.insert(vertices.end(), record.vertices.begin(), record.vertices.end());
  return vertices;
}

template <class Move>
void moveVertices(std::span<Record> records, const Move& move) {
  for (Record& record : records) std::ranges::transform(record.vertices, record.vertices.begin(), move);
}

}  // namespace

bool isCityJson(std::string_view bytes) {
  constexpr std::size_t kGlance = 4096;
  const std::string start = decodeText(std::string(bytes.substr(0, kGlance))).utf8;
  const std::size_t first = start.find_first_not_of(" \t\n\x1E");
  if (first == std::string::npos || (start[first] != '{' && start[first] != '/')) return false;
  return cityjson::startsWithRecord(start) || cityjson::startsWithRecord(decodeText(std::string(bytes)).utf8);
}

Reading readCityJson(std::string bytes, const Progress& progress) {
  const Text text = decodeText(std::move(bytes));
  auto [records, system, warnings] = cityjson::readRecords(text.utf8);
  const cityjson::Conversion conversion = cityjson::conversionFor(system, allVerticesOf(records));
  moveVertices(records, conversion.ofPoint);
  // All meshes share one offset, so that a vertex becomes the same floats in each.
  const DVec3 offset = originFor(allVerticesOf(records));
  moveVertices(records, [&](const DVec3& vertex) { return vertex - offset; });

  if (text.guessedCodePage) warnings.emplace_back(kCodePageWarning);
  if (!conversion.warning.empty()) warnings.push_back(conversion.warning);
  SceneDraft draft{.notes = {.warnings = std::move(warnings)}};
  cityjson::ObjectReader reader(draft, offset, conversion.ofTemplate);
  for (const Record& record : records) reader.read(record, progress);
  reader.finish();
  return {.draft = std::move(draft), .up = 'z', .isHollow = true};
}

}  // namespace sightline
