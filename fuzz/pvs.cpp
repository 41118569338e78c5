// .pvs files. Hardly any random bytes pass the checksums and the compression, so the input is taken as a file's parts,
// and wrapped in either version that docs/pvs-format.md describes. Then a few bytes are changed, and the checksums made
// to fit again.

#include <zstd.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "core/pvs/store/pvs_encoder.h"
#include "core/pvs/store/pvs_file.h"
#include "core/support/errors.h"
#include "fuzz/fuzzing.h"

namespace sightline::fuzz {
namespace {

constexpr std::size_t kCellSize = 28;
constexpr std::size_t kFullBlock = 256;

std::string take(std::string_view& input, std::size_t size) {
  const std::string_view taken = input.substr(0, size);
  input.remove_prefix(taken.size());
  return std::string(taken);
}

std::size_t takeByte(std::string_view& input) { return static_cast<unsigned char>(take(input, 1)[0]); }

std::string littleEndian(std::uint64_t value, std::size_t size) {
  return {reinterpret_cast<const char*>(&value), size};
}

std::string compressed(const std::string& plain) {
  static const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
  std::string stored(ZSTD_compressBound(plain.size()), '\0');
  const std::size_t size =
      ZSTD_compressCCtx(context.get(), stored.data(), stored.size(), plain.data(), plain.size(), 1);
  stored.resize(std::max(size, plain.size() / 256 + 1));
  return stored;
}

struct Parts {
  std::size_t objects = 0;
  std::size_t regions = 0;
  std::size_t cellCount = 0;
  std::string cells;
  std::string movers;
  std::vector<std::string> blocks;
};

Parts partsFrom(std::string_view input) {
  Parts parts{takeByte(input), takeByte(input)};
  const std::size_t fullBlocks = takeByte(input) % 2;
  parts.cellCount = takeByte(input) + kFullBlock * fullBlocks;
  parts.cells = take(input, takeByte(input));
  parts.cells.resize(parts.cellCount * kCellSize);
  parts.movers = take(input, takeByte(input));
  if (fullBlocks > 0) parts.blocks.emplace_back(take(input, takeByte(input))).resize(512 + takeByte(input));
  if (!input.empty()) parts.blocks.emplace_back(input);
  return parts;
}

/// A file in the making, whose checksums are filled in last.
struct Draft {
  struct Range {
    std::size_t start = 0;
    std::size_t size = 0;
  };

  std::string bytes;
  std::vector<std::pair<Range, std::size_t>> checksums;  ///< of a range, at a place

  Range add(const std::string& more) {
    bytes += more;
    return {bytes.size() - more.size(), more.size()};
  }
  Range since(std::size_t start) const { return {start, bytes.size() - start}; }
  void addChecksum(const Range& range) { checksums.emplace_back(range, add(littleEndian(0, 8)).start); }
  void addEntry(const Range& stored, const std::string& plain) {
    add(littleEndian(stored.size, 8) + littleEndian(plain.size(), 8));
    addChecksum(stored);
  }
  void addHeader(std::size_t version, std::initializer_list<std::size_t> counts) {
    add("SIGHTPVS" + littleEndian(version, 4) + std::string(16, '\0'));
    for (const std::size_t count : counts) add(littleEndian(count, 4));
    addChecksum(since(0));
  }
  void fillInChecksums() {
    for (const auto& [range, place] : checksums)
      bytes.replace(place, 8, littleEndian(checksumOf(std::string_view(bytes).substr(range.start, range.size)), 8));
  }
};

Draft version1(const Parts& parts) {
  std::vector<std::string> sections{parts.cells, parts.movers};
  sections.insert(sections.end(), parts.blocks.begin(), parts.blocks.end());
  Draft draft;
  draft.addHeader(1, {parts.objects, parts.regions, parts.cellCount, sections.size()});
  const std::size_t directoryStart = draft.bytes.size();
  const std::size_t bodyStart = directoryStart + 24 * sections.size() + 8;
  std::string body;
  for (const std::string& section : sections) {
    const std::string stored = compressed(section);
    draft.addEntry({bodyStart + body.size(), stored.size()}, section);
    body += stored;
  }
  draft.addChecksum(draft.since(directoryStart));
  draft.add(body);
  return draft;
}

Draft version2(const Parts& parts) {
  std::vector<std::string> sections{parts.movers};
  std::string_view cells = parts.cells;
  for (const std::string& sets : parts.blocks)
    sections.insert(sections.end(), {take(cells, kFullBlock * kCellSize), sets});
  Draft draft;
  draft.addHeader(2, {parts.objects, parts.regions});
  std::vector<Draft::Range> stored(sections.size());
  for (std::size_t i = 0; i < sections.size(); ++i) stored[i] = draft.add(compressed(sections[i]));

  const std::size_t directoryStart = draft.bytes.size();
  draft.addEntry(stored[0], sections[0]);
  for (std::size_t i = 1; i < sections.size(); i += 2) {
    ByteWriter count;
    count.varint(static_cast<std::uint32_t>(sections[i].size() / kCellSize));
    draft.add(count.bytes());
    for (const std::size_t section : {i, i + 1}) draft.addEntry(stored[section], sections[section]);
    draft.add('\1' + std::string(24, '\0'));  // one box
  }
  const Draft::Range directory = draft.since(directoryStart);
  draft.add(littleEndian(directory.size, 8));
  draft.addChecksum(directory);
  draft.add("SIGHTEND");
  return draft;
}

using Cells = std::vector<std::pair<ViewCell, VisibleSet>>;

Cells soundCellsOf(const PvsFile& file) {
  Cells cells;
  file.forEachCell([&](const ViewCell& cell, const VisibleSet& set) {
    require(std::ranges::adjacent_find(set, std::greater_equal()) == set.end(), "a set rises");
    require(set.empty() || set.back() < file.stamp().memberCount(), "members exist");
    for (const ObjectId object : file.objectsAtStart(set))
      require(indexOf(object) < file.stamp().objectCount, "objects exist");
    cells.emplace_back(cell, set);
  });
  return cells;
}

void checkFile(std::string_view bytes) {
  SceneStamp stamp;
  Cells cells;
  try {
    const PvsFile file({"a.pvs", std::string(bytes)});
    stamp = file.stamp();
    cells = soundCellsOf(file);
  } catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with("a.pvs: "), "a refusal names the file");
    return;
  }
  std::string again;
  PvsEncoder encoder(stamp, {}, [&](std::string_view part) { again += part; });
  for (const auto& [cell, set] : cells) encoder.add(cell, set);
  encoder.finish();
  require(soundCellsOf(PvsFile({"again.pvs", again})) == cells, "what was read can be written and read again");
}

void check(std::string_view input) {
  checkFile(input);
  const std::size_t choice = takeByte(input);
  const bool isVersion2 = choice / 4 % 2 == 1;
  const std::string changes = take(input, 2 * (choice % 4));
  const std::size_t cutOff = takeByte(input);
  Draft draft = (isVersion2 ? version2 : version1)(partsFrom(input));
  std::string& file = draft.bytes;
  for (std::string_view rest = changes; !rest.empty();) {
    // Counted from the end that has the directory.
    const std::size_t place = takeByte(rest) % file.size();
    file[isVersion2 ? file.size() - 1 - place : place] = static_cast<char>(takeByte(rest));
  }
  draft.fillInChecksums();
  checkFile(std::string_view(file).substr(0, file.size() - std::min(cutOff, file.size())));
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
