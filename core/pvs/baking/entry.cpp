#include "core/pvs/baking/entry.h"

#include <zstd.h>

namespace sightline {
namespace {

constexpr int kQuickestLevel = 1;

std::size_t checked(std::size_t result) {
  if (ZSTD_isError(result) != 0) throw std::runtime_error(ZSTD_getErrorName(result));
  return result;
}

}  // namespace

Entry Entry::pack(std::size_t task, Kind kind, std::string_view bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(checked(ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), kQuickestLevel)));
  return {static_cast<std::uint32_t>(task), kind, std::move(packed)};
}

std::string Entry::unpacked() const {
  std::string bytes(checked(ZSTD_getFrameContentSize(packed.data(), packed.size())), '\0');
  checked(ZSTD_decompress(bytes.data(), bytes.size(), packed.data(), packed.size()));
  return bytes;
}

void Entry::write(ByteWriter& out) const {
  out.varint(task);
  out.varint(static_cast<std::uint32_t>(kind));
  out.text(packed);
}

Entry Entry::read(ByteReader& in) {
  return {in.varint(), in.varint() == 0 ? Kind::Result : Kind::Note, std::string(in.text())};
}

}  // namespace sightline
