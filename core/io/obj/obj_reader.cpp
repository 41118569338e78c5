#include <algorithm>

#include "core/io/limits.h"
#include "core/io/obj/contents.h"
#include "core/io/obj/material_library.h"
#include "core/io/obj/vertex_numbering.h"
#include "core/io/reader.h"
#include "core/io/triangulate.h"
#include "core/scene/mesh_editing.h"
#include "core/scene/origin.h"
#include "core/support/path_names.h"
#include "core/support/text.h"

namespace sightline {
namespace {

using obj::Contents;
using obj::Corner;
using obj::Run;

/// All meshes share one offset, so that a vertex becomes the same floats in each.
Mesh meshFrom(const Run& run, std::span<const std::uint32_t> vertices, const Contents& contents, const DVec3& offset,
              MaterialId material) {
  const auto hasUv = [&](const Corner& c) { return c.uv > 0 && c.uv <= contents.uvs.size(); };
  const auto hasNormal = [&](const Corner& c) { return c.normal > 0 && c.normal <= contents.normals.size(); };
  const bool withUvs = std::ranges::any_of(run.corners, hasUv);
  const bool withNormals = std::ranges::all_of(run.corners, hasNormal);

  Mesh mesh;
  mesh.positions.reserve(std::ranges::max(vertices) + 1);
  mesh.triangles.reserve(vertices.size() - 2 * run.faceSizes.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (vertices[i] < mesh.positions.size()) continue;
    const Corner& corner = run.corners[i];
    mesh.positions.emplace_back(contents.positions[corner.position - 1] - offset);
    if (!contents.colors.empty()) mesh.colors.push_back(contents.colors[corner.position - 1]);
    if (withUvs) mesh.uvs.push_back(hasUv(corner) ? contents.uvs[corner.uv - 1] : Vec2(0));
    if (withNormals) mesh.normals.push_back(contents.normals[corner.normal - 1]);
  }
  std::span<const std::uint32_t> rest = vertices;
  for (const std::uint32_t size : run.faceSizes) {
    triangulate(rest.first(size), mesh.positions, mesh.triangles);
    rest = rest.subspan(size);
  }
  closePart(mesh, material);
  return mesh;
}

/// Unused vertices, such as a placeholder at zero, have no say.
DVec3 offsetFor(const Contents& contents) {
  std::vector<bool> used(contents.positions.size());
  for (const Run& run : contents.runs)
    for (const Corner& corner : run.corners) used[corner.position - 1] = true;
  std::vector<DVec3> points;
  points.reserve(used.size());
  for (std::size_t i = 0; i < used.size(); ++i)
    if (used[i]) points.push_back(contents.positions[i]);
  return originFor(std::move(points));
}

/// Some exporters mark objects with `o`, and some with `g`. Groups count where `o` does not divide the file.
bool groupsAreObjects(std::span<const Run> runs) {
  const auto sameObject = [&](const Run& run) { return run.objectNumber == runs.front().objectNumber; };
  const auto ownGroup = [&](const Run& run) { return run.object.empty() || run.group != runs.front().group; };
  return std::ranges::all_of(runs, sameObject) && std::ranges::any_of(runs, ownGroup);
}

std::string nameOf(const Run& run, bool byGroup, const std::string& file) {
  if (!run.group.empty() && (byGroup || run.object.empty())) return std::string(run.group);
  return run.object.empty() ? toUtf8(stemOf(file)) : std::string(run.object);
}

bool startsObject(std::span<const Run> runs, std::size_t index, bool byGroup) {
  if (index == 0) return true;
  return byGroup ? runs[index].group != runs[index - 1].group
                 : runs[index].objectNumber != runs[index - 1].objectNumber;
}

std::size_t objectCount(std::span<const Run> runs, bool byGroup) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) count += startsObject(runs, i, byGroup) ? 1 : 0;
  return count;
}

Contents contentsOf(std::string bytes, const Progress& progress) {
  const Text text = decodeText(std::move(bytes));
  if (text.utf8.find('\0') != std::string::npos)
    throw FormatError("it holds binary data, so it is damaged or not a Wavefront OBJ file");
  Contents contents = obj::parseContents(text.utf8, progress);
  if (text.guessedCodePage) contents.warnings.emplace_back(kCodePageWarning);
  return contents;
}

}  // namespace

Reading readObj(const std::string& file, std::string bytes, const Progress& progress) {
  const Contents contents = contentsOf(std::move(bytes), progress);
  SceneDraft draft{.notes = {.warnings = contents.warnings}};
  obj::MaterialLibrary materials(file, contents.materialFiles, draft);
  DTransform placement(1);
  placement[3] = offsetFor(contents);

  const bool byGroup = groupsAreObjects(contents.runs);
  const std::size_t objects = objectCount(contents.runs, byGroup);
  checkObjectCount(objects);
  draft.instances.reserve(objects);
  draft.meshes.reserve(objects);
  obj::VertexNumbering numbering(contents.positions.size());
  for (std::size_t i = 0; i < contents.runs.size(); ++i) {
    const Run& run = contents.runs[i];
    progress.report(kReadingStage, 1);
    if (startsObject(contents.runs, i, byGroup)) {
      draft.instances.push_back({nameOf(run, byGroup, file), idAt<MeshId>(draft.meshes.size()), placement});
      draft.meshes.emplace_back();
    }
    const MaterialId material = materials.use(std::string(run.material));
    appendMesh(draft.meshes.back(), meshFrom(run, numbering.verticesOf(run.corners), contents, placement[3], material));
  }
  materials.warn();
  return {std::move(draft), std::nullopt};
}

}  // namespace sightline
