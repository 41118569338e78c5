// .pvs files. Hardly any random bytes pass the checksums and the compression, so the input is taken as a file's parts,
// and wrapped as docs/pvs-format.md describes. Then a few bytes are changed, and the checksums made to fit again.

#include <xxhash.h>
#include <zstd.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "core/pvs/store/pvs_file.h"
#include "core/support/errors.h"
#include "core/support/parallel.h"
#include "fuzz/fuzzing.h"

namespace sightline::fuzz {
namespace {

constexpr std::size_t kHeaderSize = 44;
constexpr std::size_t kDirectoryStart = kHeaderSize + 8;
constexpr std::size_t kEntrySize = 24;
constexpr std::size_t kCellSize = 28;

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

/// Lacks its checksums.
std::string fileFrom(std::string_view input, std::vector<std::size_t>& storedSizes) {
  const std::size_t objects = takeByte(input);
  const std::size_t regions = takeByte(input);
  const std::size_t fullBlocks = takeByte(input) % 2;
  const std::size_t cells = takeByte(input) + 256 * fullBlocks;
  std::vector<std::string> sections{take(input, takeByte(input)), take(input, takeByte(input))};
  sections[0].resize(cells * kCellSize);
  if (fullBlocks > 0) sections.emplace_back(take(input, takeByte(input))).resize(512 + takeByte(input));
  if (!input.empty()) sections.emplace_back(input);

  std::string file = "SIGHTPVS" + littleEndian(1, 4) + std::string(16, '\0');
  for (const std::size_t field : {objects, regions, cells, sections.size()}) file += littleEndian(field, 4);
  file += littleEndian(0, 8);
  std::string body;
  for (const std::string& section : sections) {
    const std::string stored = compressed(section);
    storedSizes.push_back(stored.size());
    file += littleEndian(stored.size(), 8) + littleEndian(section.size(), 8) + littleEndian(0, 8);
    body += stored;
  }
  return file + littleEndian(0, 8) + body;
}

void repairChecksums(std::string& file, const std::vector<std::size_t>& storedSizes) {
  const auto sum = [&](std::size_t start, std::size_t size, std::size_t place) {
    file.replace(place, 8, littleEndian(XXH64(&file[start], size, 0), 8));
  };
  const std::size_t directoryEnd = kDirectoryStart + storedSizes.size() * kEntrySize;
  std::size_t start = directoryEnd + 8;
  for (std::size_t i = 0; i < storedSizes.size(); start += storedSizes[i++])
    sum(start, storedSizes[i], kDirectoryStart + i * kEntrySize + 16);
  sum(kDirectoryStart, directoryEnd - kDirectoryStart, directoryEnd);
  sum(0, kHeaderSize, kHeaderSize);
}

std::vector<VisibleSet> soundSetsOf(const BakedCells& cells) {
  std::vector<VisibleSet> sets;
  for (std::size_t i = 0; i < cells.store.size(); ++i) {
    const VisibleSet& set = sets.emplace_back(cells.store.setOf(idAt<CellId>(i)));
    require(std::ranges::adjacent_find(set, std::greater_equal()) == set.end(), "a set rises");
    require(set.empty() || set.back() < cells.stamp.objectCount + cells.stamp.regionCount, "members exist");
    for (const ObjectId object : objectsAtStart(cells, set))
      require(indexOf(object) < cells.stamp.objectCount, "objects exist");
  }
  return sets;
}

void checfile(std::string_view file) {
  std::string again;
  std::vector<VisibleSet> sets;
  try {
    const BakedCells cells = decodePvs(file, "a.pvs");
    sets = soundSetsOf(cells);
    again = encodePvs(cells);
  } catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with("a.pvs: "), "a refusal names the file");
    return;
  }
  require(soundSetsOf(decodePvs(again, "again.pvs")) == sets, "what was read can be written and read again");
}

void check(std::string_view input) {
  [[maybe_unused]] static const bool serial = (limitThreads(1), true);
  checfile(input);
  const std::string changes = take(input, 2 * (takeByte(input) % 4));
  const std::size_t cutOff = takeByte(input);
  std::vector<std::size_t> storedSizes;
  std::string file = fileFrom(input, storedSizes);
  for (std::string_view rest = changes; !rest.empty();) {
    const std::size_t place = takeByte(rest) % file.size();
    file[place] = static_cast<char>(takeByte(rest));
  }
  repairChecksums(file, storedSizes);
  checfile(std::string_view(file).substr(0, file.size() - std::min(cutOff, file.size())));
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
