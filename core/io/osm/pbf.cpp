// libosmium decodes the blocks. Its `Reader` is not used: that fetches names which look like URLs, starts threads of
// its own, and leaves no place to weigh a block before it is spelled out.
#include <osmium/io/detail/pbf_decoder.hpp>

#include "core/io/format_error.h"
#include "core/io/osm/elements.h"
#include "core/io/osm/map_file.h"

namespace sightline::osm {
namespace {

namespace pbf = osmium::io::detail;
using protozero::pbf_reader;

constexpr auto kBytes = protozero::pbf_wire_type::length_delimited;
/// A real block spells out to a few megabytes.
constexpr std::uint64_t kMostBlockWeight = 512U << 20U;

std::string readExactly(MapFile& file, std::uint64_t size, std::uint64_t most) {
  if (size > most) throw FormatError("the file is damaged: a block claims " + std::to_string(size) + " bytes");
  std::string bytes = file.read(size);
  if (bytes.size() < size) throw FormatError("the file is cut short");
  return bytes;
}

struct Blob {
  std::string type;
  std::string bytes;
};

std::optional<Blob> readBlob(MapFile& file) {
  const std::string first = file.read(1);
  if (first.empty()) return std::nullopt;
  std::uint64_t size = 0;
  for (const char byte : first + readExactly(file, 3, 3)) size = size << 8U | static_cast<unsigned char>(byte);
  const std::string header = readExactly(file, size, pbf::max_blob_header_size);

  using Field = pbf::FileFormat::BlobHeader;
  Blob blob;
  size = 0;
  for (protozero::pbf_message<Field> message(header); message.next();) {
    if (message.tag_and_type() == protozero::tag_and_type(Field::required_string_type, kBytes))
      blob.type = message.get_string();
    else if (message.tag() == Field::required_int32_datasize && message.wire_type() == protozero::pbf_wire_type::varint)
      size = message.get_uint64();
    else
      message.skip();
  }
  if (blob.type != "OSMHeader" && blob.type != "OSMData") throw FormatError("the file is damaged: a block has no kind");
  blob.bytes = readExactly(file, size, pbf::max_uncompressed_blob_size);
  return blob;
}

/// Calls `visit(number, content)` for each field of a message that holds bytes.
template <class Visit>
void forFields(const protozero::data_view& bytes, const Visit& visit) {
  for (pbf_reader message(bytes); message.next();) {
    const protozero::pbf_tag_type number = message.tag();
    if (message.wire_type() == kBytes)
      visit(number, message.get_view());
    else
      message.skip();
  }
}

/// A field's number is that of OpenStreetMap's osmformat.proto.
bool listsStrings(std::uint32_t elementKind, std::uint32_t field) {
  constexpr std::uint32_t kDenseNodes = 2;
  constexpr std::uint32_t kRelation = 4;
  if (elementKind == kDenseNodes) return field == 10;
  return field == 2 || field == 3 || (elementKind == kRelation && field == 8);
}

/// The size of a block once each reference to its table of strings has become a copy.
std::uint64_t weightOf(const protozero::data_view& block) {
  constexpr std::uint32_t kStringTable = 1;
  constexpr std::uint32_t kGroup = 2;
  std::vector<std::size_t> lengths;
  forFields(block, [&](std::uint32_t field, const auto& table) {
    for (pbf_reader strings(table); field == kStringTable && strings.next(1, kBytes);)
      lengths.push_back(strings.get_view().size());
  });
  std::uint64_t weight = block.size();
  const auto weighElement = [&](std::uint32_t kind, const auto& element) {
    forFields(element, [&](std::uint32_t field, const auto& list) {
      for (pbf::varint_range indices(list); listsStrings(kind, field) && !indices.empty();)
        if (const std::uint32_t index = indices.next_uint32(); index < lengths.size()) weight += lengths[index];
    });
  };
  forFields(block, [&](std::uint32_t field, const auto& group) {
    if (field == kGroup) forFields(group, weighElement);
  });
  return weight;
}

/// libosmium's own iterator runs off the end of the list if a string holds a zero byte.
Tags tagsOf(const osmium::OSMObject& object) {
  const osmium::TagList& list = object.tags();
  std::string_view rest(reinterpret_cast<const char*>(list.data()), list.byte_size());
  rest.remove_prefix(sizeof(list));
  const auto takeString = [&rest] {
    const std::string_view text = rest.substr(0, rest.find('\0'));
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    return text;
  };
  Tags tags;
  while (!rest.empty()) {
    const std::string_view key = takeString();
    tags.add(key, takeString());
  }
  return tags;
}

void handOver(const osmium::memory::Buffer& buffer, const ElementSink& sink) {
  for (const osmium::Node& node : buffer.select<osmium::Node>())
    sink.node({node.id(), {node.location().x(), node.location().y()}}, tagsOf(node));
  for (const osmium::Way& source : buffer.select<osmium::Way>()) {
    Way way{.id = source.id(), .tags = tagsOf(source)};
    way.nodes.reserve(source.nodes().size());
    for (const osmium::NodeRef& node : source.nodes()) way.nodes.push_back({node.ref(), {node.x(), node.y()}});
    sink.way(std::move(way));
  }
  for (const osmium::Relation& source : buffer.select<osmium::Relation>()) {
    Relation relation{.id = source.id(), .tags = tagsOf(source)};
    for (const osmium::RelationMember& member : source.members())
      if (member.type() == osmium::item_type::way)
        relation.members.push_back({member.ref(), std::string_view(member.role()) == "inner"});
    sink.relation(std::move(relation));
  }
}

void decodeBlock(const protozero::data_view& block, const ElementSink& sink) {
  auto kinds = osmium::osm_entity_bits::nothing;
  if (sink.node) kinds |= osmium::osm_entity_bits::node;
  if (sink.way) kinds |= osmium::osm_entity_bits::way;
  if (sink.relation) kinds |= osmium::osm_entity_bits::relation;
  osmium::memory::Buffer buffer = pbf::PBFPrimitiveBlockDecoder(block, kinds, osmium::io::read_meta::no)();
  // Taking the oldest of the chained buffers first keeps the file's order.
  while (buffer.has_nested_buffers()) handOver(*buffer.get_last_nested(), sink);
  handOver(buffer, sink);
}

void decodeBlob(const Blob& blob, MapFile& file, const ElementSink& sink) {
  std::string storage;
  const protozero::data_view block = pbf::decode_blob(blob.bytes, storage);
  const bool isHeader = blob.type == "OSMHeader";
  const std::uint64_t weight = isHeader ? block.size() : weightOf(block);
  file.countUnpacked(std::max<std::uint64_t>(weight, storage.size()));
  if (weight > kMostBlockWeight) throw FormatError("the file is damaged: a block holds far more than any map's");
  if (!isHeader)
    decodeBlock(block, sink);
  else if (pbf::decode_header_block(block).has_multiple_object_versions())
    throw FormatError("this is a map's history; take one moment from it with `osmium time-filter`");
}

}  // namespace

void readPbf(MapFile& file, const ElementSink& sink) {
  try {
    while (const std::optional<Blob> blob = readBlob(file)) decodeBlob(*blob, file, sink);
  } catch (const osmium::io_error& error) {
    throw FormatError(std::string("it cannot be decoded: ") + error.what());
  } catch (const protozero::exception& error) {
    throw FormatError(std::string("the file is damaged: ") + error.what());
  }
}

}  // namespace sightline::osm
