#include "core/pvs/store/pvs_encoder.h"

#include <algorithm>

#include "core/pvs/store/cell_bounds.h"
#include "core/pvs/store/section_bytes.h"

namespace sightline {
namespace {

/// A jump decodes one block, so its flips bound the time. Very large sets get more, or most cells would be key cells.
constexpr std::size_t kFlipsPerBlock = 16384;
constexpr std::size_t kFlipsPerMemberOfFirstSet = 3;
constexpr std::size_t kMostMembersKeptWhole = std::size_t{4} << 20U;

}  // namespace

bool PvsEncoder::OpenBlock::isFull() const {
  const std::size_t firstSet = store.entries().front().flips.size();
  return store.size() == DeltaStore::kCellsPerBlock ||
         store.flipCount() >= std::max(kFlipsPerBlock, kFlipsPerMemberOfFirstSet * firstSet);
}

PvsEncoder::PvsEncoder(const SceneStamp& stamp, std::span<const MoverStart> movers, Sink sink)
    : sink_(std::move(sink)), directory_(writeStart(stamp, movers)) {}

void PvsEncoder::add(const ViewCell& cell, const VisibleSet& set) {
  block_.store.add(cell, set, block_.firstSets);
  block_.cells.push_back(cell);
  block_.members += set.size();
  if (block_.members <= kMostMembersKeptWhole) block_.firstSets.push_back(set);
  if (block_.isFull()) writeBlock();
}

std::uint64_t PvsEncoder::finish() {
  if (!block_.cells.empty()) writeBlock();
  write(directory_.finish());
  return size_;
}

Section PvsEncoder::writeStart(const SceneStamp& stamp, std::span<const MoverStart> movers) {
  write(encodeHeader(stamp));
  return writeSection(encodeMovers(movers));
}

void PvsEncoder::writeBlock() {
  const Section cells = writeSection(encodeCells(block_.cells));
  const Section sets = writeSection(encodeSets(block_.store));
  directory_.add({static_cast<std::uint32_t>(block_.cells.size()), cells, sets, boundsOfBlock(block_.cells)});
  block_ = {};
}

Section PvsEncoder::writeSection(std::string_view plain) {
  const std::string stored = packSection(plain);
  const Section section{size_, stored.size(), plain.size(), checksumOf(stored)};
  write(stored);
  return section;
}

void PvsEncoder::write(std::string_view bytes) {
  sink_(bytes);
  size_ += bytes.size();
}

}  // namespace sightline
