#include "core/pvs/store/pvs_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/pvs/store/cell_bytes.h"
#include "core/scene/scene_builder.h"
#include "core/scene/scene_hash.h"
#include "core/support/files.h"

namespace sightline {
namespace {

constexpr std::size_t kCellTableSection = 0;
constexpr std::size_t kMoverSection = 1;
constexpr std::size_t kFirstBlockSection = 2;
constexpr std::size_t kFloatsPerCell = 7;

std::size_t blocksFor(std::size_t cells) {
  return (cells + DeltaStore::kCellsPerBlock - 1) / DeltaStore::kCellsPerBlock;
}

SceneStamp stampOf(const Scene& scene) {
  return {hashScene(scene), kCuttingRulesVersion, scene.notes.version, static_cast<std::uint32_t>(scene.objects.size()),
          static_cast<std::uint32_t>(scene.traffic.regions().size())};
}

std::string encodeCellTable(const DeltaStore& store) {
  ByteWriter out;
  for (const DeltaStore::Entry& entry : store.entries()) writeCell(out, entry.cell);
  return out.bytes();
}

std::string encodeMovers(const std::vector<MoverStart>& movers) {
  ByteWriter out;
  for (const MoverStart& mover : movers) {
    out.varint(indexOf(mover.object));
    out.varint(indexOf(mover.region));
  }
  return out.bytes();
}

std::vector<MoverStart> decodeMovers(ByteReader reader, const SceneStamp& stamp) {
  std::vector<MoverStart> movers;
  while (reader.left() > 0) {
    const MoverStart mover{idAt<ObjectId>(reader.varint()), idAt<RegionId>(reader.varint())};
    reader.require(indexOf(mover.object) < stamp.objectCount && indexOf(mover.region) < stamp.regionCount &&
                       (movers.empty() || movers.back().object < mover.object),
                   "a moving object is out of range");
    movers.push_back(mover);
  }
  return movers;
}

std::string encodeBlock(const DeltaStore& store, std::size_t block) {
  ByteWriter out;
  const std::size_t first = block * DeltaStore::kCellsPerBlock;
  for (std::size_t i = first; i < std::min(first + DeltaStore::kCellsPerBlock, store.size()); ++i) {
    const DeltaStore::Entry& entry = store.entries()[i];
    out.varint(entry.base ? static_cast<std::uint32_t>(i) - indexOf(*entry.base) : 0);
    writeMembers(out, entry.flips);
  }
  return out.bytes();
}

std::optional<CellId> decodeBase(ByteReader& block, const DeltaStore& store) {
  const std::uint32_t cellsBack = block.varint();
  if (cellsBack == 0) return std::nullopt;
  block.require(cellsBack <= store.size() % DeltaStore::kCellsPerBlock, "a cell's base is outside its block");
  const auto base = idAt<CellId>(store.size() - cellsBack);
  block.require(store[base].chain < DeltaStore::kLongestChain, "a chain of cells is too long");
  return base;
}

std::string whyForeign(const SceneStamp& file, const SceneStamp& scene) {
  if (file.cuttingRulesVersion != scene.cuttingRulesVersion)
    return fmt::format(
        "it was baked for another scene, or by a release that numbers objects differently (cutting "
        "rules {}, now {})",
        file.cuttingRulesVersion, scene.cuttingRulesVersion);
  if (file.generatorVersion != scene.generatorVersion && file.generatorVersion != 0 && scene.generatorVersion != 0)
    return fmt::format("it was baked for another scene, or another version of this demo (version {}, now {})",
                       file.generatorVersion, scene.generatorVersion);
  if (file.objectCount != scene.objectCount)
    return fmt::format("it was baked for another scene, with {} objects instead of {}", file.objectCount,
                       scene.objectCount);
  return "it was baked for another scene, or for this one before an edit or with another --up or --scale";
}

}  // namespace

BakedCells emptyCellsFor(const Scene& scene) {
  BakedCells cells{.stamp = stampOf(scene)};
  for (const Mover& mover : scene.traffic.movers())
    cells.movers.push_back({mover.object, scene.traffic.regionOf(mover, 0)});
  return cells;
}

std::vector<ObjectId> objectsAtStart(const BakedCells& cells, const VisibleSet& set) {
  std::vector<ObjectId> objects;
  for (const std::uint32_t member : set)
    if (member < cells.stamp.objectCount) objects.push_back(idAt<ObjectId>(member));
  for (const MoverStart& mover : cells.movers)
    if (std::ranges::binary_search(set, cells.stamp.objectCount + indexOf(mover.region)))
      objects.push_back(mover.object);
  std::ranges::sort(objects);
  return objects;
}

std::string encodePvs(const BakedCells& cells) {
  PvsContainer container{cells.stamp,
                         static_cast<std::uint32_t>(cells.store.size()),
                         {encodeCellTable(cells.store), encodeMovers(cells.movers)}};
  for (std::size_t block = 0; block < blocksFor(cells.store.size()); ++block)
    container.sections.push_back(encodeBlock(cells.store, block));
  return packContainer(container);
}

BakedCells decodePvs(std::string_view bytes, const std::string& file) {
  const auto [stamp, cellCount, sections] = unpackContainer(bytes, file);
  const std::uint64_t memberCount = std::uint64_t{stamp.objectCount} + stamp.regionCount;
  ByteReader(bytes, file)
      .require(memberCount <= UINT32_MAX && sections.size() == kFirstBlockSection + blocksFor(cellCount) &&
                   sections[kCellTableSection].size() == cellCount * kFloatsPerCell * sizeof(float),
               "its counts do not agree");

  BakedCells cells{stamp, decodeMovers({sections[kMoverSection], file}, stamp)};
  ByteReader table(sections[kCellTableSection], file);
  for (const std::string& section : std::span(sections).subspan(kFirstBlockSection)) {
    ByteReader block(section, file);
    for (std::uint32_t i = 0; i < DeltaStore::kCellsPerBlock && table.left() > 0; ++i) {
      const std::optional<CellId> base = decodeBase(block, cells.store);
      cells.store.append(readCell(table), base, readMembers(block, memberCount));
    }
    block.require(block.left() == 0, "a block is longer than its cells");
  }
  return cells;
}

BakedCells readPvsFor(const Scene& scene, const std::string& file) {
  BakedCells cells = decodePvs(readFile(file), file);
  // The versions only explain a mismatch: a scene that new rules leave as it was keeps its cells.
  const SceneStamp& baked = cells.stamp;
  const SceneStamp wanted = stampOf(scene);
  if (baked.hash != wanted.hash || baked.objectCount != wanted.objectCount || baked.regionCount != wanted.regionCount)
    throw InputError(file, whyForeign(baked, wanted) + "; bake it again");
  return cells;
}

}  // namespace sightline
