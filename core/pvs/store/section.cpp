#include "core/pvs/store/section.h"

#include <xxhash.h>
#include <zstd.h>

#include <algorithm>

#include "core/support/bytes.h"

namespace sightline {
namespace {

constexpr int kCompressionLevel = 6;
/// A section that compresses better than this is padded, so that a small file can never ask for much memory.
constexpr std::uint64_t kLargestRatio = 256;
/// A sparse file can be of any size at no cost.
constexpr std::uint64_t kMostStoredBytes = std::uint64_t{1} << 30U;
/// Sections are small, and a system call for each would take longer than their checksums.
constexpr std::uint64_t kBytesCheckedAtOnce = std::uint64_t{256} << 10U;

std::string readStored(const InputFile& file, std::uint64_t offset, std::uint64_t size) {
  requireSound(file, size <= kMostStoredBytes, "a section claims to be larger than it can be");
  return file.read(offset, size);
}

void requireChecksum(const InputFile& file, std::string_view stored, const Section& section) {
  requireSound(file, checksumOf(stored) == section.checksum, "a checksum is wrong");
}

}  // namespace

std::uint64_t checksumOf(std::string_view bytes) { return XXH64(bytes.data(), bytes.size(), 0); }

std::string packSection(std::string_view plain) {
  std::string stored(ZSTD_compressBound(plain.size()), '\0');
  const std::size_t size = ZSTD_compress(stored.data(), stored.size(), plain.data(), plain.size(), kCompressionLevel);
  if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
  stored.resize(size);
  stored.resize(std::max<std::size_t>(size, (plain.size() + kLargestRatio - 1) / kLargestRatio), '\0');
  return stored;
}

void requireSound(const InputFile& file, bool condition, std::string_view fault) {
  ByteReader({}, file.name()).require(condition, fault);
}

std::string readChecked(const InputFile& file, const Section& section) {
  std::string stored = readStored(file, section.offset, section.storedSize);
  requireChecksum(file, stored, section);
  return stored;
}

void checkSections(const InputFile& file, std::span<const Section> sections) {
  std::string chunk;
  std::string_view unchecked;
  for (const Section& section : sections) {
    if (unchecked.size() < section.storedSize) {
      const std::uint64_t ahead = std::min(kBytesCheckedAtOnce, file.size() - section.offset);
      chunk = readStored(file, section.offset, std::max(section.storedSize, ahead));
      unchecked = chunk;
    }
    requireChecksum(file, unchecked.substr(0, section.storedSize), section);
    unchecked.remove_prefix(section.storedSize);
  }
}

std::string readSection(const InputFile& file, const Section& section) {
  const std::string stored = readChecked(file, section);
  requireSound(file, section.plainSize <= stored.size() * kLargestRatio,
               "a section claims to be larger than it can be");
  const std::size_t frameSize = ZSTD_findFrameCompressedSize(stored.data(), stored.size());
  std::string plain(section.plainSize, '\0');
  requireSound(file,
               ZSTD_isError(frameSize) == 0 &&
                   ZSTD_decompress(plain.data(), plain.size(), stored.data(), frameSize) == plain.size(),
               "a section does not decompress");
  return plain;
}

}  // namespace sightline
