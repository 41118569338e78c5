#include "core/pvs/store/pvs_container.h"

#include <fmt/core.h>
#include <xxhash.h>
#include <zstd.h>

#include <algorithm>

#include "core/support/bytes.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr std::string_view kMagic = "SIGHTPVS";
constexpr std::size_t kHeaderSize = 44;
constexpr std::size_t kChecksumSize = 8;
constexpr std::size_t kDirectoryEntrySize = 24;
constexpr int kCompressionLevel = 12;
/// A section that compresses better than this is padded, so that a small file can never ask for much memory.
constexpr std::uint64_t kLargestRatio = 256;

struct DirectoryEntry {
  std::uint64_t storedSize = 0;
  std::uint64_t plainSize = 0;
  std::uint64_t checksum = 0;
};

std::uint64_t checksumOf(std::string_view bytes) { return XXH64(bytes.data(), bytes.size(), 0); }

std::string compressed(std::string_view plain) {
  std::string stored(ZSTD_compressBound(plain.size()), '\0');
  const std::size_t size = ZSTD_compress(stored.data(), stored.size(), plain.data(), plain.size(), kCompressionLevel);
  if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
  stored.resize(size);
  stored.resize(std::max<std::size_t>(size, (plain.size() + kLargestRatio - 1) / kLargestRatio), '\0');
  return stored;
}

void requireLength(const ByteReader& reader, std::uint64_t size, const std::string& file) {
  if (reader.left() < size) throw InputError(file, "the file is truncated; copy or bake it again");
}

/// The next `size` bytes, which their checksum follows.
ByteReader checkedPart(ByteReader& reader, std::uint64_t size, const std::string& file) {
  requireLength(reader, size + kChecksumSize, file);
  const std::string_view part = reader.raw(size);
  reader.require(reader.u64() == checksumOf(part), "a checksum is wrong");
  return {part, file};
}

/// Comes before any checksum, because a later version may lay out everything after its number differently.
void checkKindAndVersion(std::string_view bytes, const std::string& file) {
  if (bytes.empty()) throw InputError(file, "the file is empty");
  if (!kMagic.starts_with(bytes.substr(0, kMagic.size())))
    throw InputError(file, "this is not a .pvs file; `sightline bake` makes one");
  ByteReader reader(bytes, file);
  requireLength(reader, kMagic.size() + sizeof(std::uint32_t), file);
  reader.raw(kMagic.size());
  const std::uint32_t version = reader.u32();
  reader.require(version > 0, "its format version is 0");
  if (version > kPvsFormatVersion)
    throw InputError(file, fmt::format("it has format version {}, which is newer than this Sightline reads ({}); "
                                       "update Sightline or bake again",
                                       version, kPvsFormatVersion));
}

std::string readSection(ByteReader& reader, const DirectoryEntry& entry, const std::string& file) {
  requireLength(reader, entry.storedSize, file);
  const std::string_view stored = reader.raw(entry.storedSize);
  reader.require(checksumOf(stored) == entry.checksum, "a checksum is wrong");
  reader.require(entry.plainSize <= stored.size() * kLargestRatio, "a section claims to be larger than it can be");
  const std::size_t frameSize = ZSTD_findFrameCompressedSize(stored.data(), stored.size());
  std::string plain(entry.plainSize, '\0');
  reader.require(ZSTD_isError(frameSize) == 0 &&
                     ZSTD_decompress(plain.data(), plain.size(), stored.data(), frameSize) == plain.size(),
                 "a section does not decompress");
  return plain;
}

}  // namespace

std::string packContainer(const PvsContainer& container) {
  std::vector<std::string> stored(container.sections.size());
  parallelFor(stored.size(), [&](std::size_t i) { stored[i] = compressed(container.sections[i]); });

  ByteWriter directory;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    directory.u64(stored[i].size());
    directory.u64(container.sections[i].size());
    directory.u64(checksumOf(stored[i]));
  }

  const SceneStamp& stamp = container.stamp;
  ByteWriter out;
  out.raw(kMagic);
  out.u32(kPvsFormatVersion);
  out.u64(stamp.hash);
  for (const std::uint32_t field : {stamp.cuttingRulesVersion, stamp.generatorVersion, stamp.objectCount,
                                    stamp.regionCount, container.cellCount, static_cast<std::uint32_t>(stored.size())})
    out.u32(field);
  out.u64(checksumOf(out.bytes()));
  out.raw(directory.bytes());
  out.u64(checksumOf(directory.bytes()));
  for (const std::string& section : stored) out.raw(section);
  return out.bytes();
}

PvsContainer unpackContainer(std::string_view bytes, const std::string& file) {
  checkKindAndVersion(bytes, file);
  ByteReader reader(bytes, file);
  ByteReader header = checkedPart(reader, kHeaderSize, file);
  header.raw(kMagic.size() + sizeof(kPvsFormatVersion));
  PvsContainer container{.stamp = {header.u64(), header.u32(), header.u32(), header.u32(), header.u32()},
                         .cellCount = header.u32()};

  ByteReader directory = checkedPart(reader, header.u32() * kDirectoryEntrySize, file);
  while (directory.left() > 0)
    container.sections.push_back(readSection(reader, {directory.u64(), directory.u64(), directory.u64()}, file));
  reader.require(reader.left() == 0, "there are bytes after its end");
  return container;
}

}  // namespace sightline
