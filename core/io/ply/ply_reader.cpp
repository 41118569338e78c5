#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/io/colors.h"
#include "core/io/ply/records.h"
#include "core/io/reader.h"
#include "core/io/texture_store.h"
#include "core/io/triangulate.h"
#include "core/scene/mesh_editing.h"
#include "core/support/path_names.h"
#include "core/support/text.h"

namespace sightline {
namespace ply {
namespace {

constexpr std::uint64_t kReportEvery = 1U << 16U;

using Column = std::optional<std::size_t>;

Column columnOf(const Element& element, std::initializer_list<std::string_view> names, bool isList = false) {
  for (std::size_t i = 0; i < element.properties.size(); ++i) {
    const Property& property = element.properties[i];
    if (property.lengthType.has_value() == isList && std::ranges::count(names, property.name) > 0) return i;
  }
  return std::nullopt;
}

float valueIn(const Record& record, Column column) { return column ? record[*column][0].rounded : 0; }

/// The colour that an element's records may have.
class ColorColumns {
 public:
  explicit ColorColumns(const Element& element)
      : columns_{columnOf(element, {"red", "r", "diffuse_red"}), columnOf(element, {"green", "g", "diffuse_green"}),
                 columnOf(element, {"blue", "b", "diffuse_blue"}), columnOf(element, {"alpha", "diffuse_alpha"})} {
    for (int i = 0; i < 4; ++i) {
      const Column column = columns_[i];
      if (!column) continue;
      const Type& type = element.properties[*column].type;
      if (type.kind != Type::Kind::Real) full_[i] = type.size == 2 ? 65'535 : 255;
    }
  }

  bool exist() const { return columns_[0] || columns_[3]; }

  Rgba8 colorIn(const Record& record) const {
    Vec4 color(1);
    for (int i = 0; i < 4; ++i)
      if (columns_[i]) color[i] = valueIn(record, columns_[i]) / full_[i];
    return packColor(linearFromSrgb(color));
  }

 private:
  std::array<Column, 4> columns_;
  Vec4 full_{1};
};

/// Faces are kept until the end, since nothing says that the vertices come first.
class MeshReader {
 public:
  MeshReader(Records& records, const Progress& progress) : records_(records), progress_(progress) {
    for (const Element& element : records.elements()) {
      if (element.name == "vertex")
        readVertices(element);
      else if (element.name == "face" || element.name == "tristrips")
        readFaces(element);
      else
        forEachRecord(element, [](const Record&) {});
    }
  }

  std::pair<Mesh, DTransform> finish() && {
    if (corners_.empty() && vertices_.size() > 0)
      throw FormatError("it is a point cloud, without faces; make a mesh of it first");
    if (const auto last = std::ranges::max_element(corners_); last != corners_.end() && *last >= vertices_.size())
      throw FormatError(fmt::format("a face uses vertex {}, but there are only {}", *last, vertices_.size()));
    auto [positions, transform] = std::move(vertices_).place();
    mesh_.positions = std::move(positions);
    if (!cornerUvs_.empty() || (!cornerColors_.empty() && mesh_.colors.empty())) separateCorners();
    std::size_t first = 0;
    for (const std::size_t end : faceEnds_) {
      triangulate(std::span(corners_).subspan(first, end - first), mesh_.positions, mesh_.triangles);
      first = end;
    }
    closePart(mesh_, MaterialId{});
    return {std::move(mesh_), transform};
  }

 private:
  template <class Visit>
  void forEachRecord(const Element& element, const Visit& visit) {
    for (std::uint64_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      if (i % kReportEvery == 0) progress_.report(kReadingStage, records_.fractionRead());
      visit(records_.next(element));
    }
  }

  void readVertices(const Element& element) {
    if (vertices_.size() > 0) throw FormatError("its header declares vertices twice");
    const std::array place{columnOf(element, {"x"}), columnOf(element, {"y"}), columnOf(element, {"z"})};
    if (!place[0] || !place[1]) throw FormatError("its vertices have no x and y");
    const std::array normal{columnOf(element, {"nx"}), columnOf(element, {"ny"}), columnOf(element, {"nz"})};
    const Column u = columnOf(element, {"u", "s", "tx", "texture_u"});
    const Column v = columnOf(element, {"v", "t", "ty", "texture_v"});
    const ColorColumns colors(element);
    forEachRecord(element, [&](const Record& record) {
      const auto at = [&](Column column) { return column ? record[*column][0] : Coordinate{}; };
      vertices_.add({at(place[0]), at(place[1]), at(place[2])});
      if (normal[0]) mesh_.normals.emplace_back(at(normal[0]).rounded, at(normal[1]).rounded, at(normal[2]).rounded);
      if (u && v) mesh_.uvs.emplace_back(valueIn(record, u), 1 - valueIn(record, v));
      if (colors.exist()) mesh_.colors.push_back(colors.colorIn(record));
    });
  }

  void readFaces(const Element& element) {
    const Column indices = columnOf(element, {"vertex_indices", "vertex_index"}, true);
    if (!indices && element.count > 0) throw FormatError("its faces have no list called vertex_indices");
    const Column uvs = columnOf(element, {"texcoord"}, true);
    const ColorColumns colors(element);
    forEachRecord(element, [&](const Record& record) {
      const std::vector<Coordinate>& list = record[indices.value_or(0)];
      if (element.name == "face")
        addFace(list);
      else
        addStrips(list);
      if (colors.exist()) cornerColors_.resize(corners_.size(), colors.colorIn(record));
      if (element.name != "face" || !uvs || record[*uvs].size() != 2 * list.size()) return;
      cornerUvs_.resize(corners_.size() - list.size());
      for (std::size_t i = 0; i < list.size(); ++i)
        cornerUvs_.emplace_back(record[*uvs][2 * i].rounded, 1 - record[*uvs][2 * i + 1].rounded);
    });
  }

  void addFace(std::span<const Coordinate> indices) {
    for (const Coordinate& index : indices) {
      const bool isIndex = index.exact >= 0 && index.exact < 0x1p32 && index.exact == std::floor(index.exact);
      if (!isIndex) throw FormatError(fmt::format("a face uses vertex {}, which cannot exist", index.exact));
      corners_.push_back(static_cast<std::uint32_t>(index.exact));
    }
    faceEnds_.push_back(corners_.size());
  }

  /// An index of -1 starts a new strip.
  void addStrips(std::span<const Coordinate> indices) {
    for (std::size_t i = 0; i + 3 <= indices.size(); ++i)
      if (std::ranges::count(indices.subspan(i, 3), -1.0, &Coordinate::exact) == 0) addFace(indices.subspan(i, 3));
  }

  /// Gives each corner a vertex of its own, to carry its face's colour or texture coordinates.
  void separateCorners() {
    const auto spread = [this](auto& values) {
      const auto shared = std::exchange(values, {});
      if (shared.empty()) return;
      for (const std::uint32_t vertex : corners_) values.push_back(shared[vertex]);
    };
    spread(mesh_.positions);
    spread(mesh_.normals);
    spread(mesh_.uvs);
    spread(mesh_.colors);
    if (!cornerUvs_.empty()) (mesh_.uvs = std::move(cornerUvs_)).resize(corners_.size());
    if (!cornerColors_.empty() && mesh_.colors.empty())
      (mesh_.colors = std::move(cornerColors_)).resize(corners_.size(), {255, 255, 255, 255});
    for (std::uint32_t i = 0; i < corners_.size(); ++i) corners_[i] = i;
  }

  Records& records_;
  const Progress& progress_;
  VertexList vertices_;
  Mesh mesh_;
  std::vector<std::uint32_t> corners_;
  std::vector<std::size_t> faceEnds_;
  std::vector<Vec2> cornerUvs_;
  std::vector<Rgba8> cornerColors_;
};

}  // namespace
}  // namespace ply

Reading readPly(const std::string& file, std::string bytes, const Progress& progress) {
  ply::Records records(std::move(bytes));
  auto [mesh, transform] = ply::MeshReader(records, progress).finish();
  SceneDraft draft;
  if (!records.isAtEnd()) draft.notes.warnings.emplace_back("ignored data beyond what the header declares");

  TextureStore textures(draft);
  Material material{.color = Vec4(1)};
  if (!records.texture().empty()) material.texture = textures.fromFile(file, records.texture());
  textures.inferAlphaMode(material, false, std::nullopt);
  textures.warn();
  if (settleAlpha(mesh.colors)) material.alphaMode = AlphaMode::Blend;

  draft.materials.push_back(std::move(material));
  draft.meshes.push_back(std::move(mesh));
  draft.instances.push_back({toUtf8(stemOf(file)), MeshId{}, transform});
  warnOfCoarseFloats(draft);
  return {std::move(draft)};
}

}  // namespace sightline
