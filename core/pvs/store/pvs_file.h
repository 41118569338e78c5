#pragma once

#include <functional>

#include "core/pvs/store/delta_store.h"
#include "core/pvs/store/pvs_directory.h"

namespace sightline {

/// An open `.pvs` file of any format version, whose blocks are read when they are asked for. Whatever reads it throws
/// `InputError` on finding damage. Any number of threads may use it.
class PvsFile {
 public:
  /// Opening checks every checksum of a file up to this size, and of any file of version 1.
  static constexpr std::uint64_t kLargestCheckedWhole = std::uint64_t{128} << 20U;

  explicit PvsFile(InputFile file);

  const SceneStamp& stamp() const { return directory_.stamp; }
  std::size_t cellCount() const;
  std::span<const BlockEntry> blocks() const { return directory_.blocks; }

  std::vector<ViewCell> readCells(std::size_t block) const;
  /// Its cells are numbered from 0.
  DeltaStore readBlock(std::size_t block) const;
  /// In the file's order.
  void forEachCell(const std::function<void(const ViewCell&, const VisibleSet&)>& visit) const;
  void checkEveryBlock() const;

  /// The objects of a set, in order, with the moving ones where they stand at time 0.
  std::vector<ObjectId> objectsAtStart(const VisibleSet& set) const;

 private:
  void loadCellTable(const Section& table);

  InputFile file_;
  PvsDirectory directory_;
  std::vector<MoverStart> movers_;
  std::vector<ViewCell> cellTable_;  ///< of a version 1 file
};

/// Opens a file, and also refuses one that was baked for another scene.
PvsFile openPvsFor(const Scene& scene, const std::string& path);

}  // namespace sightline
