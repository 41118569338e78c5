#include <fmt/core.h>
#include <meshoptimizer.h>

#include <algorithm>
#include <utility>

#include "core/io/colors.h"
#include "core/io/limits.h"
#include "core/io/raw_values.h"
#include "core/io/reader.h"
#include "core/io/vertex_list.h"
#include "core/scene/mesh_editing.h"
#include "core/support/path_names.h"
#include "core/support/text.h"

namespace sightline {
namespace {

constexpr std::size_t kTitleSize = 80;
constexpr std::size_t kHeaderSize = 84;
constexpr std::size_t kFacetSize = 50;
constexpr std::size_t kReportEvery = 1U << 16U;

struct NamedSolid {
  std::string name;
  std::size_t firstCorner = 0;
};

struct Facets {
  std::vector<NamedSolid> solids;
  VertexList corners;
  std::vector<Rgba8> colors;  ///< one a corner, or none
  Vec4 color{1};
  std::vector<std::string> warnings;
};

std::uint64_t statedSize(std::string_view bytes) {
  return bytes.size() < kHeaderSize ? kHeaderSize
                                    : kHeaderSize + kFacetSize * valueAt<std::uint32_t>(bytes, kTitleSize);
}

/// Many binary files start with "solid" too, so this goes by what follows.
bool isText(std::string_view bytes) {
  if (statedSize(bytes) == bytes.size()) return false;
  const std::string start = lowerCase(decodeText(std::string(bytes.substr(0, 4096))).utf8);
  return start.find("endfacet") != std::string::npos ||
         (trimmed(start).starts_with("solid") && start.find('\0') == std::string::npos);
}

/// Five bits a channel. Materialise, which puts "COLOR=" in the title, stores them in the other order.
Rgba8 facetColor(std::uint16_t bits, bool isMaterialise) {
  const Vec3 color = Vec3(bits & 31U, (bits >> 5U) & 31U, (bits >> 10U) & 31U) / 31.0F;
  return packColor(linearFromSrgb(isMaterialise ? Vec4(color, 1) : Vec4(color.b, color.g, color.r, 1)));
}

void readColors(std::string_view bytes, Facets& facets) {
  const std::size_t mark = bytes.substr(0, kTitleSize).find("COLOR=");
  const bool isMaterialise = mark != std::string_view::npos;
  Vec4 plain(0.6F, 0.6F, 0.6F, 1);
  if (isMaterialise) {
    const auto [r, g, b, a] = valueAt<Rgba8>(bytes, mark + 6);
    plain = Vec4(r, g, b, a > 0 ? a : 255) / 255.0F;
  }
  for (std::size_t corner = 0; corner < facets.corners.size(); ++corner) {
    const auto bits = valueAt<std::uint16_t>(bytes, kHeaderSize + corner / 3 * kFacetSize + 48);
    if (bits < 0x8000) continue;
    facets.colors.resize(facets.corners.size(), packColor(linearFromSrgb({Vec3(plain), 1})));
    facets.colors[corner] = facetColor(bits, isMaterialise);
  }
  if (isMaterialise && facets.colors.empty()) facets.color = plain;
}

Facets readBinary(std::string_view bytes, const Progress& progress) {
  if (bytes.size() < statedSize(bytes)) throw FormatError("the file is cut short, or is not an STL file");
  Facets facets{.solids = {{}}};
  const std::size_t count = valueAt<std::uint32_t>(bytes, kTitleSize);
  checkTriangleCount(count);
  if (const std::size_t rest = bytes.size() - statedSize(bytes); rest >= kFacetSize)
    facets.warnings.push_back(fmt::format("ignored {} bytes after the {} facets that the header counts", rest, count));
  for (std::size_t i = 0; i < count; ++i) {
    if (i % kReportEvery == 0) progress.report(kReadingStage, static_cast<double>(i) / static_cast<double>(count));
    for (const Vec3& p : valueAt<std::array<Vec3, 3>>(bytes, kHeaderSize + i * kFacetSize + sizeof(Vec3)))
      facets.corners.add({{{p.x, p.x}, {p.y, p.y}, {p.z, p.z}}});
  }
  if (count > 0) readColors(bytes, facets);
  return facets;
}

class TextParser {
 public:
  Facets parse(std::string_view text, const Progress& progress) {
    const auto size = static_cast<double>(text.size());
    while (!text.empty()) {
      if (++lineNumber_ % kReportEvery == 0)
        progress.report(kReadingStage, 1 - static_cast<double>(text.size()) / size);
      line_ = takeLine(text);
      for (std::string_view word = takeWord(line_); !word.empty(); word = takeWord(line_)) obey(lowerCase(word));
    }
    if (isOpen_) throw FormatError("the file is cut short");
    return std::move(facets_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw FormatError(fmt::format("line {}: {}", lineNumber_, cause));
  }

  void obey(const std::string& keyword) {
    if (keyword == "vertex") {
      facets_.corners.add({number(), number(), number()});
      isOpen_ = true;
    } else if (keyword == "endloop" || keyword == "endfacet") {
      closeFacet();
    } else if (keyword == "solid") {
      closeFacet();
      facets_.solids.push_back({takeName(), facets_.corners.size()});
      isOpen_ = true;
    } else if (keyword == "endsolid" || (keyword == "end" && lowerCase(takeWord(line_)) == "solid")) {
      closeFacet();
      line_ = {};
      isOpen_ = false;
    }
  }

  /// The rest of the line, unless the whole file is on it.
  std::string takeName() {
    const std::string_view name = line_.substr(0, line_.find("facet normal"));
    line_.remove_prefix(name.size());
    return std::string(trimmed(name));
  }

  Coordinate number() {
    const std::string_view word = takeWord(line_);
    const std::optional<Coordinate> value = parseCoordinate(word, false);
    if (!value) fail(word.empty() ? "a vertex is cut short" : excerpt(word) + " is not a number");
    return *value;
  }

  void closeFacet() {
    const std::size_t count = facets_.corners.size() - std::exchange(closedCorners_, facets_.corners.size());
    if (count != 0 && count != 3) fail(fmt::format("a facet has {} vertices rather than 3", count));
  }

  Facets facets_{.solids = {{}}};
  std::string_view line_;
  std::size_t lineNumber_ = 0;
  std::size_t closedCorners_ = 0;
  bool isOpen_ = false;
};

/// Joins the corners that are alike, since the file repeats each one for every facet.
Mesh meshFrom(std::span<const Vec3> corners, std::span<const Rgba8> colors) {
  const std::array<meshopt_Stream, 2> streams{
      {{corners.data(), sizeof(Vec3), sizeof(Vec3)}, {colors.data(), sizeof(Rgba8), sizeof(Rgba8)}}};
  std::vector<std::uint32_t> vertexOf(corners.size());
  Mesh mesh;
  mesh.positions.resize(meshopt_generateVertexRemapMulti(vertexOf.data(), nullptr, corners.size(), corners.size(),
                                                         streams.data(), colors.empty() ? 1 : 2));
  if (!colors.empty()) mesh.colors.resize(mesh.positions.size());
  mesh.triangles.resize(corners.size() / 3);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    mesh.triangles[i / 3][i % 3] = vertexOf[i];
    mesh.positions[vertexOf[i]] = corners[i];
    if (!colors.empty()) mesh.colors[vertexOf[i]] = colors[i];
  }
  closePart(mesh, MaterialId{});
  return mesh;
}

}  // namespace

Reading readStl(const std::string& file, std::string bytes, const Progress& progress) {
  Facets facets =
      isText(bytes) ? TextParser().parse(decodeText(std::move(bytes)).utf8, progress) : readBinary(bytes, progress);
  SceneDraft draft{.notes = {.warnings = std::move(facets.warnings)}};
  draft.materials.push_back(
      {.color = facets.color, .alphaMode = facets.color.a < 1 ? AlphaMode::Blend : AlphaMode::Opaque});
  const auto [corners, transform] = std::move(facets.corners).place();
  for (std::size_t i = 0; i < facets.solids.size(); ++i) {
    const auto& [name, first] = facets.solids[i];
    const std::size_t end = i + 1 < facets.solids.size() ? facets.solids[i + 1].firstCorner : corners.size();
    if (first == end) continue;
    draft.instances.push_back(
        {name.empty() ? toUtf8(stemOf(file)) : name, idAt<MeshId>(draft.meshes.size()), transform});
    draft.meshes.push_back(meshFrom(std::span(corners).subspan(first, end - first), facets.colors));
  }
  warnOfCoarseFloats(draft);
  return {std::move(draft)};
}

}  // namespace sightline
