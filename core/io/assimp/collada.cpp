#include "core/io/assimp/collada.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>
#include <sstream>

#include "core/io/assimp/cameras.h"
#include "core/io/format_error.h"
#include "core/io/limits.h"
#include "core/io/triangulate.h"
#include "core/scene/origin.h"
#include "core/support/text.h"

namespace sightline {
namespace {

using Node = pugi::xml_node;

std::vector<double> numbersIn(Node node) {
  std::vector<double> numbers;
  for (std::string_view text = node.child_value(); !text.empty();) {
    std::string_view line = takeLine(text);
    for (std::string_view word = takeWord(line); !word.empty(); word = takeWord(line))
      numbers.push_back(parseNumber(word).value_or(NAN));
  }
  return numbers;
}

/// The id in a reference such as "#wall".
const char* targetOf(Node node, const char* attribute) {
  const char* url = node.attribute(attribute).value();
  return *url == '#' ? url + 1 : url;
}

/// The positions of a mesh's vertices.
class Positions {
 public:
  explicit Positions(Node mesh) {
    const Node input = mesh.child("vertices").find_child_by_attribute("input", "semantic", "POSITION");
    const Node source = mesh.find_child_by_attribute("source", "id", targetOf(input, "source"));
    const Node accessor = source.child("technique_common").child("accessor");
    numbers_ = numbersIn(source.child("float_array"));
    offset_ = accessor.attribute("offset").as_uint();
    stride_ = accessor.attribute("stride").as_uint(3);
  }

  DVec3 at(double index) const {
    const double first = offset_ + index * stride_;
    const bool exists = first >= 0 && first + 3 <= static_cast<double>(numbers_.size());
    if (!exists) throw FormatError(fmt::format("a polygon uses vertex {}, which does not exist", index));
    const auto i = static_cast<std::size_t>(first);
    return {numbers_[i], numbers_[i + 1], numbers_[i + 2]};
  }

 private:
  std::vector<double> numbers_;
  double offset_ = 0;
  double stride_ = 3;
};

/// An element such as <polygons>, each of whose corners has one index for each input.
class Primitives {
 public:
  explicit Primitives(Node node) : node_(node) {
    for (const Node input : node.children("input"))
      width_ = std::max(width_, std::size_t{input.attribute("offset").as_uint()} + 1);
    vertexOffset_ = node.find_child_by_attribute("input", "semantic", "VERTEX").attribute("offset").as_uint();
  }

  /// Assimp would fill the outline, and add each hole as a further polygon or fail.
  void splitPolygonsWithHoles(const Positions& positions) {
    for (const Node polygon : childrenNamed("ph")) {
      std::vector<double> indices;
      std::vector<Vec3> points;
      std::vector<std::vector<std::uint32_t>> rings;
      for (const Node ring : polygon.children()) {
        const std::vector<double> more = numbersIn(ring);
        indices.insert(indices.end(), more.begin(), more.end());
        for (rings.emplace_back(); points.size() < indices.size() / width_;) {
          rings.back().push_back(static_cast<std::uint32_t>(points.size()));
          points.emplace_back(positions.at(indices[points.size() * width_ + vertexOffset_]) -
                              positions.at(indices[vertexOffset_]));
        }
      }
      const std::size_t cornerCount = points.size();
      std::vector<Triangle> triangles;
      if (!triangulateWithHoles(rings, points, triangles) || points.size() != cornerCount)
        throw FormatError("a polygon with holes crosses itself");
      replace(polygon, indices, triangles);
    }
  }

  /// Assimp would take a fan for one flat polygon.
  void splitFans() {
    for (const Node fan : childrenNamed("p")) {
      const std::vector<double> indices = numbersIn(fan);
      std::vector<Triangle> triangles;
      for (std::uint32_t i = 2; i < indices.size() / width_; ++i) triangles.push_back({0, i - 1, i});
      if (triangles.size() > 2) replace(fan, indices, triangles);
    }
  }

 private:
  std::vector<Node> childrenNamed(const char* name) const {
    return {node_.children(name).begin(), node_.children(name).end()};
  }

  void replace(Node polygon, std::span<const double> indices, std::span<const Triangle> triangles) {
    for (const Triangle& triangle : triangles) {
      std::string text;
      for (const std::uint32_t corner : triangle)
        text += fmt::format("{:.0f} ", fmt::join(indices.subspan(corner * width_, width_), " "));
      node_.insert_child_before("p", polygon).text() = text.c_str();
    }
    node_.remove_child(polygon);
    node_.attribute("count") = node_.attribute("count").as_ullong() + triangles.size() - 1;
  }

  Node node_;
  std::size_t width_ = 1;
  std::size_t vertexOffset_ = 0;
};

void mendMesh(Node mesh) {
  std::optional<Positions> positions;
  for (const Node polygons : mesh.children("polygons")) {
    if (polygons.child("ph").empty()) continue;
    if (!positions) positions.emplace(mesh);
    Primitives(polygons).splitPolygonsWithHoles(*positions);
  }
  for (const Node fans : mesh.children("trifans")) Primitives(fans).splitFans();
}

/// Checks the arrays' counts, and what the nodes come to once every <instance_node> is a copy, without making any.
class Census : pugi::xml_tree_walker {
 public:
  void check(Node root) {
    root.traverse(*this);
    for (const Node scene : root.child("library_visual_scenes").children("visual_scene")) countBelow(scene, 0);
  }

 private:
  bool for_each(Node& node) override {
    checkNesting(std::max(depth() - 4, 0));  // the library, the scene and a node's own elements are not levels
    const std::string_view name = node.name();
    if (name.ends_with("_array") && node.attribute("count").as_ullong() > std::string_view(node.child_value()).size())
      throw FormatError("array " + excerpt(node.attribute("id").value()) + " holds fewer values than its count");
    if (name == "node") named_.emplace(node.attribute("id").value(), node);
    return true;
  }

  std::uint64_t countBelow(Node node, std::size_t level) {
    checkNesting(level);
    const auto [known, isNew] = counts_.try_emplace(node, 0);
    if (!isNew && known->second == 0)
      throw FormatError("node " + excerpt(node.attribute("id").value()) + " contains itself");
    if (!isNew) return known->second;
    std::uint64_t count = 1;
    for (const Node child : node.children("node")) count += countBelow(child, level + 1);
    for (const Node instance : node.children("instance_node"))
      if (const auto target = named_.find(targetOf(instance, "url")); target != named_.end())
        count += countBelow(target->second, level + 1);
    checkObjectCount(count);
    return known->second = count;
  }

  std::map<std::string_view, Node> named_;
  std::map<Node, std::uint64_t> counts_;  ///< 0 while a node is being counted
};

void mendUnit(Node asset) {
  pugi::xml_attribute metres = asset.child("unit").attribute("meter");
  const std::string unit(trimmed(metres.value()));
  if (!metres.empty() && !(parseNumber(unit).value_or(0) > 0))
    throw FormatError("its unit of " + excerpt(unit) + " metres is not a length");
  metres = unit.c_str();
}

struct Lens {
  double size = 0;  ///< the angle across, or half the height of an orthographic picture
  double aspect = 1;
};

Lens lensOf(Node optics) {
  const Node orthographic = optics.child("orthographic");
  const Node lens = orthographic.empty() ? optics.child("perspective") : orthographic;
  const auto number = [&](const char* name) { return parseNumber(lens.child_value(name)); };
  const double aspect = number("aspect_ratio").value_or(Camera{}.aspect);
  if (!orthographic.empty()) return {number("ymag").value_or(number("xmag").value_or(0) / aspect), kOrthographicMark};
  if (const std::optional<double> height = number("yfov")) return {*height, 1};
  return aspect > 0 ? Lens{number("xfov").value_or(0), aspect} : Lens{};
}

/// Assimp reads only `xfov` with `aspect_ratio` rightly, and only for a camera with a name. It refuses the whole file
/// for clipping planes that make no sense. So each camera is restated with just those three.
void mendCamera(Node camera) {
  Lens lens = lensOf(camera.child("optics").child("technique_common"));
  if (!isUsableCoordinate(lens.size) || !isUsableCoordinate(lens.aspect)) lens = {};
  camera.remove_children();
  if (camera.attribute("name").empty()) camera.append_attribute("name") = "camera";
  Node restated = camera.append_child("optics").append_child("technique_common").append_child("perspective");
  restated.append_child("xfov").text() = fmt::format("{:f}", lens.size).c_str();
  restated.append_child("aspect_ratio").text() = fmt::format("{:f}", lens.aspect).c_str();
}

}  // namespace

std::string mendCollada(std::string text) {
  pugi::xml_document document;
  const pugi::xml_parse_result result = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
  if (!result) {
    const auto line = std::ranges::count(std::string_view(text).substr(0, result.offset), '\n') + 1;
    throw FormatError(
        fmt::format("line {}: the XML is broken or cut short: {}", line, lowerCase(result.description())));
  }
  std::string().swap(text);
  const Node root = document.child("COLLADA");
  if (root.empty()) throw FormatError("it is XML, but not Collada");
  Census().check(root);
  mendUnit(root.child("asset"));
  for (const Node library : root.children("library_geometries"))
    for (const Node geometry : library.children("geometry")) mendMesh(geometry.child("mesh"));
  for (const Node library : root.children("library_cameras"))
    for (const Node camera : library.children("camera")) mendCamera(camera);
  std::ostringstream mended;
  document.save(mended, "", pugi::format_raw);
  return std::move(mended).str();
}

}  // namespace sightline
