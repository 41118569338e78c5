#include "core/io/cityjson/objects.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/io/limits.h"
#include "core/io/reader.h"
#include "core/scene/mesh_editing.h"
#include "core/support/text.h"

namespace sightline::cityjson {
namespace {

bool isInstance(const Json& geometry) { return geometry["type"].text() == "GeometryInstance"; }

/// Version 1.0 has numbers, and later ones have strings.
double lodOf(const Json& geometry) {
  const Json lod = geometry["lod"];
  if (!lod || lod.isNumber()) return lod.number(0);
  const std::string text = lowerCase(trimmed(lod.text()));
  const std::optional<double> value = parseNumber(std::string_view(text).substr(text.starts_with("lod") ? 3 : 0));
  if (!value || !std::isfinite(*value))
    throw FormatError(fmt::format("its level of detail {} is not a number", excerpt(text)));
  return *value;
}

std::vector<std::string> idsIn(const Parsed& list) {
  std::vector<std::string> ids(list.json().size());
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = list.json().at(i).text();
  return ids;
}

/// The file holds the matrix row by row.
DTransform matrixOf(const Json& geometry) {
  const auto cells =
      geometry["transformationMatrix"].numbers(std::array<double, 16>{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
  if (cells[12] != 0 || cells[13] != 0 || cells[14] != 0)
    throw FormatError(R"(its "transformationMatrix" must be written row by row, and end in 0, 0, 0, 1)");
  DTransform matrix;
  for (int i = 0; i < 12; ++i) matrix[i % 4][i / 4] = cells[i];
  return matrix;
}

}  // namespace

void ObjectReader::read(const Record& record, const Progress& progress) {
  if (!record.isFeature) startFile(record);
  if (!record.objects) return;
  const Json appearance = record.appearance.json();
  const Json ownTheme = appearance["default-theme-material"];
  const Sources sources{record.vertices, (appearance["materials"] ? appearance : fileAppearance_)["materials"],
                        (ownTheme ? ownTheme : fileAppearance_["default-theme-material"]).text()};
  std::vector<CityObject> objects;
  Scanner scanner = *record.objects;
  scanner.members([&](const std::string& id) {
    progress.report(kReadingStage, scanner.shareDone());
    try {
      objects.push_back(readObject(id, scanner, sources));
    } catch (const FormatError& error) {
      throw FormatError(fmt::format("in city object {}, {}", excerpt(id), error.what()));
    }
    checkObjectCount(objects.size());
  });
  dropRepeats(objects);
  for (CityObject& object : objects) {
    ground_.note(object);
    std::ranges::move(object.instances, std::back_inserter(draft_.instances));
  }
  checkObjectCount(draft_.instances.size());
}

void ObjectReader::finish() {
  // The members of a JSON object have no order, and tools shuffle them.
  std::ranges::stable_sort(draft_.instances, {}, &Instance::name);
  if (std::optional<Mesh> ground = ground_.mesh()) {
    closePart(*ground, palette_.choose("Ground", "", {}));
    draft_.instances.push_back(placed("ground", std::move(*ground)));
    draft_.notes.warnings.emplace_back(R"(it has no terrain, so a flat object "ground" was laid under its buildings)");
  }
  warn();
}

void ObjectReader::startFile(const Record& record) {
  fileAppearance_ = record.appearance.json();
  templates_ = record.templates.json()["templates"];
  madeTemplates_.clear();
  const Json vertices = record.templates.json()["vertices-templates"];
  templateVertices_.resize(vertices.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) templateVertices_[i] = vertices.at(i).numbers(DVec3(0));
}

CityObject ObjectReader::readObject(const std::string& id, Scanner& scanner, const Sources& sources) {
  CityObject object{.id = id};
  Parsed geometries;
  scanner.members([&](const std::string& key) {
    if (key == "type")
      object.type = scanner.parse("type").json().name();
    else if (key == "parents")
      object.parents = idsIn(scanner.parse("parents"));
    else if (key == "children" || key == "members")  // a group has members in version 1.0
      object.children = idsIn(scanner.parse("children"));
    else if (key == "geometry")
      geometries = scanner.parse("geometry");
    else
      scanner.skip();
  });
  drawFinest(object, geometries.json(), sources);
  return object;
}

/// A level that has only points or lines gives way to the next.
void ObjectReader::drawFinest(CityObject& object, const Json& geometries, const Sources& sources) {
  std::map<double, std::vector<Json>, std::greater<>> levels;
  for (std::size_t i = 0; i < geometries.size(); ++i) {
    const Json geometry = geometries.at(i);
    levels[lodOf(isInstance(geometry) ? templates_.at(geometry["template"].count()) : geometry)].push_back(geometry);
  }
  for (const auto& [lod, level] : levels) {
    object.lod = lod;
    draw(object, level, sources);
    if (!object.instances.empty()) return;
  }
  if (!levels.empty()) undrawn_.push_back(object.id);
}

void ObjectReader::draw(CityObject& object, std::span<const Json> geometries, const Sources& sources) {
  if (Mesh mesh = meshOf(geometries, object.type, sources, palette_, flaws_); !mesh.triangles.empty()) {
    object.bounds = boundsOf(mesh);
    object.instances.push_back(placed(object.id, std::move(mesh)));
  }
  for (const Json& geometry : geometries)
    if (isInstance(geometry)) drawInstance(object, geometry, sources);
}

void ObjectReader::drawInstance(CityObject& object, const Json& geometry, const Sources& sources) {
  const Template& shape = templateFor(geometry, object.type);
  if (shape.bounds.empty()) return;
  DTransform placement = templateAxes_ * matrixOf(geometry);
  placement[3] += sources.vertex(geometry["boundaries"].at(0));
  object.bounds.add(shape.bounds.transformed(Transform(placement)));
  placement[3] += offset_;
  object.instances.push_back({object.id, shape.mesh, placement});
}

/// A template without materials is coloured for the first object that uses it.
const ObjectReader::Template& ObjectReader::templateFor(const Json& geometry, const std::string& objectType) {
  const auto [entry, isNew] = madeTemplates_.try_emplace(geometry["template"].count());
  if (!isNew) return entry->second;
  const Sources sources{templateVertices_, fileAppearance_["materials"],
                        fileAppearance_["default-theme-material"].text()};
  Mesh mesh = meshOf(std::array{templates_.at(entry->first)}, objectType, sources, palette_, flaws_);
  if (mesh.triangles.empty()) return entry->second;
  entry->second.bounds = boundsOf(mesh);
  entry->second.mesh = keep(std::move(mesh));
  return entry->second;
}

MeshId ObjectReader::keep(Mesh mesh) {
  checkTriangleCount(triangleCount_ += mesh.triangles.size());
  draft_.meshes.push_back(std::move(mesh));
  return idAt<MeshId>(draft_.meshes.size() - 1);
}

Instance ObjectReader::placed(const std::string& name, Mesh mesh) {
  DTransform placement(1);
  placement[3] = offset_;
  return {name, keep(std::move(mesh)), placement};
}

void ObjectReader::warn() const {
  std::vector<std::string>& warnings = draft_.notes.warnings;
  if (!undrawn_.empty())
    warnings.push_back(fmt::format("left out city objects without surfaces: {}, such as {}", undrawn_.size(),
                                   excerpt(std::ranges::min(undrawn_))));
  if (flaws_.facesLeftOut > 0)
    warnings.push_back(
        fmt::format("left out faces that are hopelessly tangled or not finite: {}", flaws_.facesLeftOut));
  if (flaws_.badLabels > 0)
    warnings.push_back(fmt::format("ignored semantics and materials that do not exist: {}", flaws_.badLabels));
  if (flaws_.hasTextures) warnings.emplace_back("its textures are not read, so textured surfaces are plain");
}

}  // namespace sightline::cityjson
