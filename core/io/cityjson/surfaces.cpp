#include "core/io/cityjson/surfaces.h"

#include <fmt/core.h>

#include <set>
#include <unordered_map>

#include "core/io/format_error.h"
#include "core/io/triangulate.h"
#include "core/scene/mesh_editing.h"
#include "core/support/text.h"

namespace sightline::cityjson {
namespace {

/// How many arrays lie around each surface, or 0 for a type that has none.
int depthOf(std::string_view type) {
  if (type == "MultiSurface" || type == "CompositeSurface") return 1;
  if (type == "Solid") return 2;
  if (type == "MultiSolid" || type == "CompositeSolid") return 3;
  if (type == "MultiPoint" || type == "MultiLineString" || type == "GeometryInstance") return 0;
  throw FormatError(fmt::format("its geometry has the unknown type {}", excerpt(type)));
}

/// Labels nest as the boundaries do. A null or a number in place of an array goes for all that lies below it.
Json labelsAt(const Json& labels, std::size_t index) {
  if (!labels.isArray()) return labels;
  return index < labels.size() ? labels.at(index) : Json();
}

Json materialLabelsOf(const Json& geometry, std::string_view preferredTheme) {
  const Json themes = geometry["material"];
  const Json theme = themes[preferredTheme] ? themes[preferredTheme] : themes[themes.firstKey()];
  return theme["values"] ? theme["values"] : theme["value"];
}

class MeshMaker {
 public:
  MeshMaker(std::string_view objectType, const Sources& sources, Palette& palette, Flaws& flaws)
      : objectType_(objectType), sources_(sources), palette_(palette), flaws_(flaws) {}

  /// With `mayRepeat`, a surface is left out if another geometry has it too, as when a solid comes with its faces.
  void add(const Json& geometry, bool mayRepeat) {
    const int depth = depthOf(geometry["type"].text());
    if (depth == 0) return;
    mayRepeat_ = mayRepeat;
    semantics_ = geometry["semantics"]["surfaces"];
    flaws_.hasTextures = flaws_.hasTextures || !geometry["texture"].firstKey().empty();
    addNested(geometry["boundaries"], depth, geometry["semantics"]["values"],
              materialLabelsOf(geometry, sources_.theme));
  }

  Mesh finish() && {
    for (const auto& [material, triangles] : triangles_) {
      mesh_.triangles.insert(mesh_.triangles.end(), triangles.begin(), triangles.end());
      closePart(mesh_, material);
    }
    return std::move(mesh_);
  }

 private:
  void addNested(const Json& boundaries, int depth, const Json& semantics, const Json& materials) {
    if (depth == 0) {
      addSurface(boundaries, labelled(semantics_, semantics)["type"].text(), labelled(sources_.materials, materials));
      return;
    }
    for (std::size_t i = 0; i < boundaries.size(); ++i)
      addNested(boundaries.at(i), depth - 1, labelsAt(semantics, i), labelsAt(materials, i));
  }

  Json labelled(const Json& list, const Json& label) {
    if (label.isNumber() && label.number() >= 0 && label.number() < static_cast<double>(list.size()))
      return list.at(label.count());
    if (label.isNumber() || label.isArray()) ++flaws_.badLabels;
    return {};
  }

  void addSurface(const Json& surface, std::string_view surfaceType, const Json& material) {
    std::vector<std::vector<std::uint32_t>> rings(surface.size());
    for (std::size_t r = 0; r < rings.size(); ++r)
      for (std::size_t i = 0; i < surface.at(r).size(); ++i) rings[r].push_back(cornerFor(surface.at(r).at(i)));
    if (rings.empty() || (mayRepeat_ && !rims_.insert(std::set(rings[0].begin(), rings[0].end())).second)) return;

    std::vector<Triangle>& triangles = triangles_[palette_.choose(objectType_, surfaceType, material)];
    if (rings.size() == 1 && rings[0].size() == 3)
      triangles.push_back({rings[0][0], rings[0][1], rings[0][2]});
    else if (!triangulateWithHoles(rings, mesh_.positions, triangles))
      ++flaws_.facesLeftOut;
  }

  std::uint32_t cornerFor(const Json& index) {
    const auto [entry, isNew] = corners_.try_emplace(index.count(), static_cast<std::uint32_t>(mesh_.positions.size()));
    if (isNew) mesh_.positions.emplace_back(sources_.vertex(index));
    return entry->second;
  }

  std::string_view objectType_;
  const Sources& sources_;
  Palette& palette_;
  Flaws& flaws_;
  Json semantics_;
  bool mayRepeat_ = false;
  Mesh mesh_;
  std::unordered_map<std::size_t, std::uint32_t> corners_;
  std::map<MaterialId, std::vector<Triangle>> triangles_;
  std::set<std::set<std::uint32_t>> rims_;
};

}  // namespace

const DVec3& Sources::vertex(const Json& index) const {
  if (index.count() >= vertices.size())
    throw FormatError(fmt::format("it uses vertex {}, but there are only {}", index.count(), vertices.size()));
  return vertices[index.count()];
}

Mesh meshOf(std::span<const Json> geometries, std::string_view objectType, const Sources& sources, Palette& palette,
            Flaws& flaws) {
  MeshMaker maker(objectType, sources, palette, flaws);
  // Of two copies of a surface, the one that knows whether it is a window counts.
  for (const bool withSemantics : {true, false})
    for (const Json& geometry : geometries)
      if (static_cast<bool>(geometry["semantics"]) == withSemantics) maker.add(geometry, geometries.size() > 1);
  return std::move(maker).finish();
}

}  // namespace sightline::cityjson
