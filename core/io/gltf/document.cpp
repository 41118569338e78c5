#include "core/io/gltf/document.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/io/format_error.h"
#include "core/io/gltf/compression.h"
#include "core/io/gltf/format.h"
#include "core/io/limits.h"
#include "core/io/raw_values.h"
#include "core/support/files.h"
#include "core/support/text.h"

namespace sightline::gltf {
namespace {

std::string percentDecoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned code = 0;
    const bool isEscape = text[at] == '%' && at + 2 < text.size() &&
                          std::from_chars(&text[at + 1], &text[at + 2] + 1, code, 16).ptr == &text[at + 2] + 1;
    plain += isEscape ? static_cast<char>(code) : text[at];
    if (isEscape) at += 2;
  }
  return plain;
}

std::string base64Decoded(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values{};
  values.fill(-1);
  for (int i = 0; i < 64; ++i) values[static_cast<unsigned char>(kDigits[i])] = i;

  std::string bytes;
  unsigned bits = 0;
  unsigned bitCount = 0;
  for (const unsigned char digit : text) {
    if (digit <= ' ' || digit == '=') continue;
    if (values[digit] < 0) throw FormatError("its embedded data is not valid base64");
    bits = (bits << 6U) | static_cast<unsigned>(values[digit]);
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    bytes += static_cast<char>(bits >> bitCount);
  }
  return bytes;
}

/// Unknown extensions of these families change the look, but neither the geometry nor what blocks sight.
bool isSupported(std::string_view extension) {
  constexpr std::array kStarts{"KHR_materials_",
                               "KHR_texture_",
                               "EXT_texture_",
                               "MSFT_texture_",
                               "KHR_lights_",
                               "EXT_lights_",
                               "KHR_mesh_quantization",
                               "KHR_draco_mesh_compression",
                               "EXT_meshopt_compression",
                               "EXT_mesh_gpu_instancing"};
  return std::ranges::any_of(kStarts, [&](const char* start) { return extension.starts_with(start); });
}

void checkSupport(const Json& root) {
  const Json version = root["asset"]["version"];
  if (!root["asset"]) throw FormatError("it is JSON, but not glTF: \"asset\" is missing");
  if (version.name().starts_with('1') || version.name().starts_with('3'))
    throw FormatError(fmt::format("it is glTF {}, and only glTF 2 is supported", excerpt(version.text())));
  const Json required = root["extensionsRequired"];
  for (std::size_t i = 0; i < required.size(); ++i)
    if (!isSupported(required.at(i).text()))
      throw FormatError(
          fmt::format("it needs the extension {}, which is not supported", excerpt(required.at(i).text())));
}

}  // namespace

Document::Document(std::string file, std::string bytes) : file_(std::move(file)), bytes_(std::move(bytes)) {
  const Text text = decodeText(bytes_.starts_with(kMagic) ? std::string(splitContainer()) : std::exchange(bytes_, {}));
  if (!trimmed(text.utf8).starts_with('{') && !trimmed(text.utf8).starts_with('/'))
    throw FormatError("it is neither binary glTF nor JSON");
  guessedCodePage_ = text.guessedCodePage;
  json_ = parseJson(text.utf8);
  checkSupport(root());
  protectSideFiles();
}

void Document::protectSideFiles() {
  try {
    for (const Json& entries : {root()["buffers"], root()["images"]})
      for (std::size_t i = 0; i < entries.size(); ++i)
        if (const std::string_view uri = entries.at(i)["uri"].text(); !uri.empty() && !uri.starts_with("data:"))
          finder_.protect(file_, referenceIn(uri));
  } catch (const FormatError&) {
    return;  // a damaged entry is reported if it is used
  }
}

/// Notes the binary chunk, and returns the JSON chunk.
std::string_view Document::splitContainer() {
  if (bytes_.size() < kHeaderSize + kChunkHeaderSize) throw FormatError("the file is cut short");
  if (const auto version = valueAt<std::uint32_t>(bytes_, 4); version != 2)
    throw FormatError(fmt::format("it is binary glTF {}, and only glTF 2 is supported", version));
  const auto length = valueAt<std::uint32_t>(bytes_, 8);
  if (length > bytes_.size())
    throw FormatError(fmt::format("the file is cut short: it has {} of its {} bytes", bytes_.size(), length));

  std::optional<std::string_view> json;
  for (std::string_view rest = std::string_view(bytes_).substr(kHeaderSize);
       rest.size() >= kChunkHeaderSize && !(json && binaryChunk_);) {
    const auto size = valueAt<std::uint32_t>(rest, 0);
    const std::string_view type = rest.substr(4, 4);
    if (json && type != kBinaryChunk) break;
    if (size > rest.size() - kChunkHeaderSize) throw FormatError("a chunk runs past the end of the file");
    if (type == kJsonChunk) json = rest.substr(kChunkHeaderSize, size);
    if (type == kBinaryChunk) binaryChunk_ = rest.substr(kChunkHeaderSize, size);
    rest.remove_prefix(kChunkHeaderSize + size);
  }
  if (!json) throw FormatError("it has no JSON chunk");
  return *json;
}

Document::Buffer Document::findBuffer(std::size_t index) {
  const Json uri = root()["buffers"].at(index)["uri"];
  if (!uri && binaryChunk_) return {.bytes = *binaryChunk_};
  if (!uri) throw FormatError(fmt::format("buffer {} has no data", index));
  if (std::optional<std::string> data = embeddedData(uri.text()))
    return {.bytes = embeddedBuffers_[index] = std::move(*data)};

  const std::string reference = referenceIn(uri.text());
  const std::optional<std::string> found = finder_.find(file_, reference);
  if (!found) throw FormatError(fmt::format("its data file \"{}\" was not found beside it", toUtf8(reference)));
  return {.file = &dataFiles_.try_emplace(*found, *found).first->second};
}

std::string_view Document::slice(const Json& range) {
  const std::size_t index = range["buffer"].count();
  if (!buffers_.contains(index)) buffers_.emplace(index, findBuffer(index));
  const auto [file, bytes] = buffers_[index];
  const std::size_t size = file != nullptr ? file->size() : bytes.size();
  const std::size_t offset = byteCount(range["byteOffset"]);
  const std::size_t length = byteCount(range["byteLength"]);
  if (offset + length > size)
    throw FormatError(fmt::format("buffer {} has {} bytes, but {} are needed", index, size, offset + length));
  return file != nullptr ? file->part(offset, length) : bytes.substr(offset, length);
}

std::string_view Document::view(const Json& index) {
  const Json range = entry("bufferViews", index);
  const Json compressed = range.extension("EXT_meshopt_compression");
  if (!compressed) return slice(range);
  const auto [known, isNew] = decompressedViews_.try_emplace(index.count());
  if (!isNew) return known->second;
  known->second = decodeMeshopt(slice(compressed), compressed);
  decompressedBytes_ += known->second.size();
  checkMemory(decompressedBytes_);
  return known->second;
}

std::string Document::referenceIn(std::string_view uri) {
  std::string decoded = percentDecoded(uri);
  return decoded != uri && !finder_.find(file_, decoded) && finder_.find(file_, uri) ? std::string(uri) : decoded;
}

std::optional<std::string> embeddedData(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (!uri.starts_with("data:") || comma == std::string_view::npos) return std::nullopt;
  const std::string_view data = uri.substr(comma + 1);
  return uri.substr(0, comma).ends_with(";base64") ? base64Decoded(data) : percentDecoded(data);
}

std::size_t byteCount(const Json& number) {
  const double value = number.number(0);
  const bool needsMoreBits = value > UINT32_MAX && value <= kLargestFile && value == std::floor(value);
  return needsMoreBits ? static_cast<std::size_t>(value) : number.count(0);
}

}  // namespace sightline::gltf
