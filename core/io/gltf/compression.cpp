#include "core/io/gltf/compression.h"

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>
#include <fmt/core.h>
#include <meshoptimizer.h>

#include "core/io/format_error.h"
#include "core/io/gltf/format.h"
#include "core/io/limits.h"

namespace sightline::gltf {
namespace {

/// Twice what meshoptimizer can reach, so that a small file cannot claim all the memory.
constexpr std::size_t kHighestRatio = 128;
/// Draco packs a regular grid into next to nothing, so it gets a generous allowance for triangles and for points.
constexpr std::size_t kFreeDracoElements = 4'000'000;
constexpr std::size_t kDracoElementsPerByte = 256;

/// The decoders assert their preconditions, so everything is checked before they run.
void require(bool condition) {
  if (!condition) throw FormatError("its meshopt-compressed data is damaged");
}

void undoFilter(std::string_view filter, std::string& bytes, std::size_t count, std::size_t stride) {
  if (filter == "OCTAHEDRAL") {
    require(stride == 4 || stride == 8);
    meshopt_decodeFilterOct(bytes.data(), count, stride);
  } else if (filter == "QUATERNION") {
    require(stride == 8);
    meshopt_decodeFilterQuat(bytes.data(), count, stride);
  } else if (filter == "EXPONENTIAL") {
    meshopt_decodeFilterExp(bytes.data(), count, stride);
  } else {
    require(filter.empty() || filter == "NONE");
  }
}

/// What a stored integer is divided by.
double unitOf(const Json& accessor) {
  if (!accessor["normalized"].isTrue()) return 1;
  const std::size_t type = accessor["componentType"].count();
  if (type == kInt8 || type == kUint8) return type == kInt8 ? INT8_MAX : UINT8_MAX;
  return type == kInt16 ? INT16_MAX : UINT16_MAX;
}

[[noreturn]] void failInDraco(const std::string& cause) {
  throw FormatError("its Draco-compressed data is damaged: " + cause);
}

/// The sizes at the start of Draco data, for which the decoder allocates before it has seen anything else.
struct DracoSizes {
  std::uint32_t triangles = 0;
  std::uint32_t points = 0;
};

DracoSizes readDracoSizes(std::string_view bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  draco::DracoHeader header{};
  if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok()) failInDraco("it has no header");
  const int version = header.version_major * 100 + header.version_minor;
  buffer.set_bitstream_version(DRACO_BITSTREAM_VERSION(header.version_major, header.version_minor));
  draco::GeometryMetadata metadata;
  const bool hasMetadata = version >= 103 && (header.flags & METADATA_FLAG_MASK) != 0;
  if (hasMetadata && !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata))
    failInDraco("its metadata cannot be read");

  const bool isSequential = header.encoder_method == draco::MESH_SEQUENTIAL_ENCODING;
  const bool hasVarints = version >= (isSequential ? 202 : 200);
  const auto next = [&] {
    std::uint32_t value = 0;
    if (!(hasVarints ? draco::DecodeVarint(&value, &buffer) : buffer.Decode(&value))) failInDraco("it is cut short");
    return value;
  };
  if (isSequential) return {next(), next()};
  buffer.Advance(1);          // the kind of traversal
  if (version < 202) next();  // a count that later versions dropped
  const std::uint32_t points = next();
  return {next(), points};
}

}  // namespace

std::size_t dracoTriangleCount(std::string_view bytes) {
  const auto [triangles, points] = readDracoSizes(bytes);
  if (std::max(triangles, points) > kFreeDracoElements + bytes.size() * kDracoElementsPerByte)
    failInDraco(fmt::format("{} bytes claim to hold {} triangles and {} points", bytes.size(), triangles, points));
  return triangles;
}

std::string decodeMeshopt(std::string_view bytes, const Json& settings) {
  const std::size_t count = settings["count"].count();
  const std::size_t stride = settings["byteStride"].count();
  const std::string_view mode = settings["mode"].text();
  require(stride > 0 && stride <= 256 && count * stride <= bytes.size() * kHighestRatio);
  const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
  checkMemory(count * stride);
  std::string plain(count * stride, '\0');
  if (mode == "ATTRIBUTES") {
    require(stride % 4 == 0);
    require(meshopt_decodeVertexBuffer(plain.data(), count, stride, data, bytes.size()) == 0);
    undoFilter(settings["filter"].text(), plain, count, stride);
  } else if (mode == "TRIANGLES") {
    require((stride == 2 || stride == 4) && count % 3 == 0);
    require(meshopt_decodeIndexBuffer(plain.data(), count, stride, data, bytes.size()) == 0);
  } else {
    require((stride == 2 || stride == 4) && mode == "INDICES");
    require(meshopt_decodeIndexSequence(plain.data(), count, stride, data, bytes.size()) == 0);
  }
  return plain;
}

DracoPrimitive::DracoPrimitive(std::string_view bytes) {
  checkTriangleCount(dracoTriangleCount(bytes));
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!decoded.ok()) failInDraco(decoded.status().error_msg_string());
  mesh_ = std::move(decoded).value();
}

Accessor DracoPrimitive::indices() const {
  std::vector<double> values;
  for (draco::FaceIndex face(0); face < mesh_->num_faces(); ++face)
    for (const draco::PointIndex& point : mesh_->face(face)) values.push_back(point.value());
  return {std::move(values), 1};
}

Accessor DracoPrimitive::attribute(std::size_t id, const Json& accessor) const {
  const draco::PointAttribute* attribute = mesh_->GetAttributeByUniqueId(static_cast<std::uint32_t>(id));
  if (attribute == nullptr || attribute->num_components() == 0)
    throw FormatError("its Draco-compressed data lacks an attribute");
  const std::size_t width = attribute->num_components();
  std::vector<double> values(mesh_->num_points() * width);
  for (draco::PointIndex point(0); point < mesh_->num_points(); ++point)
    attribute->ConvertValue(attribute->mapped_index(point), &values[point.value() * width]);
  const bool holdsIntegers = attribute->data_type() != draco::DT_FLOAT32 && !attribute->normalized();
  const double unit = holdsIntegers ? unitOf(accessor) : 1;
  for (double& value : values) value /= unit;
  return {std::move(values), width};
}

}  // namespace sightline::gltf
