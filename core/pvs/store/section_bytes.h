#pragma once

#include "core/pvs/store/delta_store.h"
#include "core/pvs/store/scene_stamp.h"
#include "core/support/bytes.h"

/// What the sections of a `.pvs` file hold before compression. Decoding throws `InputError` for nonsense.
namespace sightline {

std::string encodeMovers(std::span<const MoverStart> movers);
std::vector<MoverStart> decodeMovers(ByteReader in, const SceneStamp& stamp);

std::string encodeCells(std::span<const ViewCell> cells);
std::vector<ViewCell> decodeCells(std::string_view bytes, std::string_view file, std::size_t count);
/// Of format version 1.
std::vector<ViewCell> decodeCellTable(ByteReader in, std::size_t count);

std::string encodeSets(const DeltaStore& block);
DeltaStore decodeSets(ByteReader in, std::span<const ViewCell> cells, const SceneStamp& stamp);

}  // namespace sightline
