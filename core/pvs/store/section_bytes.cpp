#include "core/pvs/store/section_bytes.h"

#include "core/pvs/store/cell_bytes.h"

namespace sightline {
namespace {

constexpr std::size_t kBytesPerCell = 7 * sizeof(float);

/// Turns a table of bytes, given row by row, into its columns.
std::string transposed(std::string_view table, std::size_t rows, std::size_t columns) {
  std::string result(table.size(), '\0');
  for (std::size_t row = 0; row < rows; ++row)
    for (std::size_t column = 0; column < columns; ++column)
      result[column * rows + row] = table[row * columns + column];
  return result;
}

std::optional<CellId> decodeBase(ByteReader& in, const DeltaStore& block) {
  const std::uint32_t cellsBack = in.varint();
  if (cellsBack == 0) return std::nullopt;
  in.require(cellsBack <= block.size(), "a cell's base is outside its block");
  const auto base = idAt<CellId>(block.size() - cellsBack);
  in.require(block[base].chain < DeltaStore::kLongestChain, "a chain of cells is too long");
  return base;
}

}  // namespace

std::string encodeMovers(std::span<const MoverStart> movers) {
  ByteWriter out;
  for (const MoverStart& mover : movers) {
    out.varint(indexOf(mover.object));
    out.varint(indexOf(mover.region));
  }
  return out.bytes();
}

std::vector<MoverStart> decodeMovers(ByteReader in, const SceneStamp& stamp) {
  std::vector<MoverStart> movers;
  while (in.left() > 0) {
    const MoverStart mover{idAt<ObjectId>(in.varint()), idAt<RegionId>(in.varint())};
    in.require(indexOf(mover.object) < stamp.objectCount && indexOf(mover.region) < stamp.regionCount &&
                   (movers.empty() || movers.back().object < mover.object),
               "a moving object is out of range");
    movers.push_back(mover);
  }
  return movers;
}

std::string encodeCells(std::span<const ViewCell> cells) {
  ByteWriter out;
  for (const ViewCell& cell : cells) writeCell(out, cell);
  // Neighbours agree in most of their bytes, which compress best side by side.
  return transposed(out.bytes(), cells.size(), kBytesPerCell);
}

std::vector<ViewCell> decodeCells(std::string_view bytes, std::string_view file, std::size_t count) {
  ByteReader(bytes, file).require(bytes.size() == count * kBytesPerCell, "its counts do not agree");
  return decodeCellTable({transposed(bytes, kBytesPerCell, count), file}, count);
}

std::vector<ViewCell> decodeCellTable(ByteReader in, std::size_t count) {
  in.require(in.left() == count * kBytesPerCell, "its counts do not agree");
  std::vector<ViewCell> cells(count);
  for (ViewCell& cell : cells) cell = readCell(in);
  return cells;
}

std::string encodeSets(const DeltaStore& block) {
  ByteWriter out;
  for (std::uint32_t i = 0; i < block.size(); ++i) {
    const DeltaStore::Entry& entry = block.entries()[i];
    out.varint(entry.base ? i - indexOf(*entry.base) : 0);
    writeMembers(out, entry.flips);
  }
  return out.bytes();
}

DeltaStore decodeSets(ByteReader in, std::span<const ViewCell> cells, const SceneStamp& stamp) {
  DeltaStore block;
  for (const ViewCell& cell : cells) {
    const std::optional<CellId> base = decodeBase(in, block);
    block.append(cell, base, readMembers(in, stamp.memberCount()));
  }
  in.require(in.left() == 0, "a block is longer than its cells");
  return block;
}

}  // namespace sightline
