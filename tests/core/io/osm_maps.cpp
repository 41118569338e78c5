#include "tests/core/io/osm_maps.h"

#include <bzlib.h>
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <protozero/pbf_writer.hpp>

namespace sightline::test {
namespace {

using Element = MapDrawing::Element;
using protozero::pbf_writer;

std::string tagsAsXml(const Element& element) {
  std::string text;
  for (const auto& [key, value] : element.tags) text += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
  return text;
}

std::string framed(const std::string& type, const std::string& block) {
  std::string blob;
  pbf_writer(blob).add_bytes(1, block);
  std::string header;
  pbf_writer fields(header);
  fields.add_string(1, type);
  fields.add_int32(3, static_cast<std::int32_t>(blob.size()));
  return std::string(3, '\0') + static_cast<char>(header.size()) + header + blob;
}

/// Writes the elements of one kind as a block, with the field numbers of osmformat.proto.
class PbfBlock {
 public:
  enum Kind : std::uint8_t { Nodes = 1, Ways = 3, Relations = 4 };

  std::string write(Kind kind, const std::vector<Element>& elements) {
    std::string group;
    for (const Element& element : elements) pbf_writer(group).add_message(kind, encoded(kind, element));
    std::string table;
    for (const std::string& text : strings_) pbf_writer(table).add_bytes(1, text);
    std::string block;
    pbf_writer(block).add_message(1, table);
    pbf_writer(block).add_message(2, group);
    return framed("OSMData", block);
  }

 private:
  std::uint32_t numberOf(const std::string& text) {
    if (std::ranges::count(strings_, text) == 0) strings_.push_back(text);
    return std::ranges::find(strings_, text) - strings_.begin();
  }

  std::string encoded(Kind kind, const Element& element) {
    std::string bytes;
    pbf_writer fields(bytes);
    const auto addList = [&fields](int number, const auto& items, const auto& value) {
      protozero::packed_field_uint64 list(fields, number);
      for (const auto& item : items) list.add_element(value(item));
    };
    fields.add_uint64(1, kind == Nodes ? protozero::encode_zigzag64(element.id) : element.id);
    addList(2, element.tags, [this](const auto& tag) { return numberOf(tag.first); });
    addList(3, element.tags, [this](const auto& tag) { return numberOf(tag.second); });
    if (kind == Nodes) {
      fields.add_sint64(8, std::llround(element.place.y * 1e7));
      fields.add_sint64(9, std::llround(element.place.x * 1e7));
    }
    std::int64_t previous = 0;
    addList(kind == Ways ? 8 : 9, element.references,
            [&previous](std::int64_t id) { return protozero::encode_zigzag64(id - std::exchange(previous, id)); });
    addList(8, element.roles, [this](const std::string& role) { return numberOf(role); });
    addList(10, element.roles, [](const std::string&) { return 1; });
    return bytes;
  }

  std::vector<std::string> strings_{""};
};

}  // namespace

DVec2 MapDrawing::placeOf(const DVec2& point) const {
  // The lengths of a degree on WGS 84, as series in the latitude.
  const double latitude = glm::radians(origin.y);
  const DVec2 degree(111412.84 * std::cos(latitude) - 93.5 * std::cos(3 * latitude) + 0.118 * std::cos(5 * latitude),
                     111132.92 - 559.82 * std::cos(2 * latitude) + 1.175 * std::cos(4 * latitude));
  const DVec2 place = origin + point / degree;
  return glm::round(DVec2(std::remainder(place.x, 360), place.y) * 1e7) / 1e7;
}

std::int64_t MapDrawing::addNode(const DVec2& point, MapTags tags) {
  const auto known = std::ranges::find(nodes, placeOf(point), &Element::place);
  if (known != nodes.end()) return known->id;
  nodes.push_back({.id = std::ssize(nodes) + 1, .tags = std::move(tags), .place = placeOf(point)});
  return nodes.back().id;
}

std::int64_t MapDrawing::addWay(const std::vector<DVec2>& points, MapTags tags) {
  Element way{std::ssize(ways) + 1, std::move(tags)};
  for (const DVec2& point : points) way.references.push_back(addNode(point));
  ways.push_back(way);
  return way.id;
}

std::int64_t MapDrawing::addRectangle(const DVec2& low, const DVec2& high, MapTags tags) {
  return addWay({low, {high.x, low.y}, high, {low.x, high.y}, low}, std::move(tags));
}

void MapDrawing::addMultipolygon(const std::vector<std::int64_t>& outers, const std::vector<std::int64_t>& inners,
                                 MapTags tags) {
  tags.emplace_back("type", "multipolygon");
  Element relation{std::ssize(relations) + 1, std::move(tags), outers, {outers.size(), "outer"}};
  relation.references.insert(relation.references.end(), inners.begin(), inners.end());
  relation.roles.resize(relation.references.size(), "inner");
  relations.push_back(relation);
}

std::vector<std::string> MapDrawing::xmlLines() const {
  std::vector<std::string> lines;
  lines.reserve(nodes.size() + ways.size() + relations.size());
  for (const Element& node : nodes)
    lines.push_back(fmt::format(R"(<node id="{}" lat="{:.7f}" lon="{:.7f}">{}</node>)", node.id, node.place.y,
                                node.place.x, tagsAsXml(node)));
  for (const Element& way : ways) {
    std::string content;
    for (const std::int64_t node : way.references) content += fmt::format(R"(<nd ref="{}"/>)", node);
    lines.push_back(fmt::format(R"(<way id="{}">{}{}</way>)", way.id, content, tagsAsXml(way)));
  }
  for (const Element& relation : relations) {
    std::string content;
    for (std::size_t i = 0; i < relation.roles.size(); ++i)
      content += fmt::format(R"(<member type="way" ref="{}" role="{}"/>)", relation.references[i], relation.roles[i]);
    lines.push_back(fmt::format(R"(<relation id="{}">{}{}</relation>)", relation.id, content, tagsAsXml(relation)));
  }
  return lines;
}

std::string MapDrawing::xml() const { return osmDocument(xmlLines()); }

std::string MapDrawing::pbf() const {
  std::string header;
  pbf_writer(header).add_string(4, "OsmSchema-V0.6");
  return framed("OSMHeader", header) + PbfBlock().write(PbfBlock::Nodes, nodes) +
         PbfBlock().write(PbfBlock::Ways, ways) + PbfBlock().write(PbfBlock::Relations, relations);
}

std::string osmDocument(const std::vector<std::string>& lines) {
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n";
  for (const std::string& line : lines) text += line + '\n';
  return text + "</osm>\n";
}

std::string gzipped(std::string bytes) {
  std::string packed(bytes.size() + 1000, '\0');
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(bytes.data()),
                  .avail_in = static_cast<uInt>(bytes.size()),
                  .next_out = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_out = static_cast<uInt>(packed.size())};
  deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string bzipped(std::string bytes) {
  std::string packed(bytes.size() + 1000, '\0');
  auto size = static_cast<unsigned>(packed.size());
  BZ2_bzBuffToBuffCompress(packed.data(), &size, bytes.data(), static_cast<unsigned>(bytes.size()), 1, 0, 0);
  packed.resize(size);
  return packed;
}

}  // namespace sightline::test
