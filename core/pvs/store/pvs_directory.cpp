#include "core/pvs/store/pvs_directory.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/pvs/store/delta_store.h"

namespace sightline {
namespace {

constexpr std::string_view kMagic = "SIGHTPVS";
constexpr std::string_view kEndMagic = "SIGHTEND";
constexpr std::size_t kStampOffset = 12;
constexpr std::size_t kChecksumSize = 8;
constexpr std::size_t kHeaderSize = 36;
constexpr std::size_t kVersion1HeaderSize = 44;
constexpr std::size_t kSectionEntrySize = 24;
constexpr std::size_t kFooterSize = 24;

void requireLength(const InputFile& file, std::uint64_t offset, std::uint64_t size) {
  if (offset > file.size() || size > file.size() - offset)
    throw InputError(file.name(), "the file is truncated; copy or bake it again");
}

/// Bytes that their checksum follows.
std::string checkedPart(const InputFile& file, std::uint64_t offset, std::uint64_t size) {
  requireLength(file, offset, size + kChecksumSize);
  const std::string checksum = file.read(offset + size, kChecksumSize);
  return readChecked(file, {.offset = offset, .storedSize = size, .checksum = ByteReader(checksum, file.name()).u64()});
}

/// Comes before any checksum, because a later version may lay out everything after its number differently.
std::uint32_t readVersion(const InputFile& file) {
  const std::string start = file.read(0, std::min<std::uint64_t>(file.size(), kStampOffset));
  if (start.empty()) throw InputError(file.name(), "the file is empty");
  if (!kMagic.starts_with(start.substr(0, kMagic.size())))
    throw InputError(file.name(), "this is not a .pvs file; `sightline bake` makes one");
  requireLength(file, 0, kStampOffset);
  const std::uint32_t version = ByteReader(std::string_view(start).substr(kMagic.size()), file.name()).u32();
  requireSound(file, version > 0, "its format version is 0");
  if (version > kPvsFormatVersion)
    throw InputError(file.name(), fmt::format("it has format version {}, which is newer than this Sightline reads "
                                              "({}); update Sightline or bake again",
                                              version, kPvsFormatVersion));
  return version;
}

SceneStamp readStamp(ByteReader& header) {
  header.raw(kStampOffset);
  const SceneStamp stamp{header.u64(), header.u32(), header.u32(), header.u32(), header.u32()};
  header.require(stamp.memberCount() <= UINT32_MAX, "its counts do not agree");
  return stamp;
}

/// Sections follow each other without gaps, so this one starts at `offset`, which it moves on.
Section readSectionEntry(ByteReader& in, const InputFile& file, std::uint64_t& offset) {
  const Section section{offset, in.u64(), in.u64(), in.u64()};
  requireLength(file, offset, section.storedSize);
  offset += section.storedSize;
  return section;
}

void writeSectionEntry(ByteWriter& out, const Section& section) {
  for (const std::uint64_t field : {section.storedSize, section.plainSize, section.checksum}) out.u64(field);
}

BlockEntry readBlockEntry(ByteReader& in, const InputFile& file, std::uint64_t& offset) {
  BlockEntry block{in.varint(), readSectionEntry(in, file, offset), readSectionEntry(in, file, offset)};
  in.require(block.cellCount > 0 && block.cellCount <= DeltaStore::kCellsPerBlock, "its counts do not agree");
  for (std::uint32_t left = in.varint(); left > 0; --left)
    block.bounds.push_back({{in.f32(), in.f32(), in.f32()}, {in.f32(), in.f32(), in.f32()}});
  return block;
}

PvsDirectory readVersion1(const InputFile& file) {
  constexpr std::uint64_t kFull = DeltaStore::kCellsPerBlock;
  const std::string headerBytes = checkedPart(file, 0, kVersion1HeaderSize);
  ByteReader header(headerBytes, file.name());
  PvsDirectory directory{.stamp = readStamp(header)};
  const std::uint64_t cellCount = header.u32();
  const std::uint64_t sectionCount = header.u32();
  header.require(sectionCount == 2 + (cellCount + kFull - 1) / kFull, "its counts do not agree");

  std::uint64_t offset = kVersion1HeaderSize + kChecksumSize;
  const std::string entries = checkedPart(file, offset, sectionCount * kSectionEntrySize);
  offset += entries.size() + kChecksumSize;
  ByteReader in(entries, file.name());
  directory.cellTable = readSectionEntry(in, file, offset);
  directory.movers = readSectionEntry(in, file, offset);
  for (std::uint64_t first = 0; first < cellCount; first += kFull)
    directory.blocks.push_back({.cellCount = static_cast<std::uint32_t>(std::min(kFull, cellCount - first)),
                                .sets = readSectionEntry(in, file, offset)});
  in.require(offset == file.size(), "there are bytes after its end");
  return directory;
}

/// Where the footer says that the directory lies, which is somewhere from `earliest` on.
Section locateDirectory(const InputFile& file, std::uint64_t earliest) {
  requireLength(file, earliest, kFooterSize);
  const std::uint64_t end = file.size() - kFooterSize;
  const std::string bytes = file.read(end, kFooterSize);
  if (!bytes.ends_with(kEndMagic))
    throw InputError(file.name(), "the file is truncated, or its end is damaged; copy or bake it again");
  ByteReader footer(bytes, file.name());
  const std::uint64_t size = footer.u64();
  footer.require(size <= end - earliest, "its directory is out of place");
  return {.offset = end - size, .storedSize = size, .checksum = footer.u64()};
}

PvsDirectory readVersion2(const InputFile& file) {
  const std::string headerBytes = checkedPart(file, 0, kHeaderSize);
  ByteReader header(headerBytes, file.name());
  std::uint64_t offset = kHeaderSize + kChecksumSize;
  const Section place = locateDirectory(file, offset);
  const std::string entries = readChecked(file, place);
  ByteReader in(entries, file.name());
  PvsDirectory directory{readStamp(header), readSectionEntry(in, file, offset)};
  while (in.left() > 0) directory.blocks.push_back(readBlockEntry(in, file, offset));
  in.require(offset == place.offset, "its directory is out of place");
  return directory;
}

}  // namespace

PvsDirectory readDirectory(const InputFile& file) {
  return readVersion(file) == 1 ? readVersion1(file) : readVersion2(file);
}

std::string encodeHeader(const SceneStamp& stamp) {
  ByteWriter out;
  out.raw(kMagic);
  out.u32(kPvsFormatVersion);
  out.u64(stamp.hash);
  for (const std::uint32_t field :
       {stamp.cuttingRulesVersion, stamp.generatorVersion, stamp.objectCount, stamp.regionCount})
    out.u32(field);
  out.u64(checksumOf(out.bytes()));
  return out.bytes();
}

DirectoryWriter::DirectoryWriter(const Section& movers) { writeSectionEntry(out_, movers); }

void DirectoryWriter::add(const BlockEntry& block) {
  out_.varint(block.cellCount);
  writeSectionEntry(out_, block.cells);
  writeSectionEntry(out_, block.sets);
  out_.varint(static_cast<std::uint32_t>(block.bounds.size()));
  for (const auto& [low, high] : block.bounds)
    for (const float value : {low.x, low.y, low.z, high.x, high.y, high.z}) out_.f32(value);
}

const std::string& DirectoryWriter::finish() {
  const std::uint64_t checksum = checksumOf(out_.bytes());
  out_.u64(out_.bytes().size());
  out_.u64(checksum);
  out_.raw(kEndMagic);
  return out_.bytes();
}

}  // namespace sightline
