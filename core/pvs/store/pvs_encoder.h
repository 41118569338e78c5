#pragma once

#include <functional>

#include "core/pvs/store/delta_store.h"
#include "core/pvs/store/pvs_directory.h"

namespace sightline {

/// Turns cells into the bytes of a `.pvs` file, and hands those on block by block. It holds only the open block and
/// the directory.
class PvsEncoder {
 public:
  using Sink = std::function<void(std::string_view bytes)>;

  PvsEncoder(const SceneStamp& stamp, std::span<const MoverStart> movers, Sink sink);

  void add(const ViewCell& cell, const VisibleSet& set);
  /// Returns the size of the whole file.
  std::uint64_t finish();

 private:
  struct OpenBlock {
    DeltaStore store;
    std::vector<ViewCell> cells;
    std::vector<VisibleSet> firstSets;  ///< whole, as many as are worth their memory
    std::size_t members = 0;            ///< of all its sets

    bool isFull() const;
  };

  Section writeStart(const SceneStamp& stamp, std::span<const MoverStart> movers);
  void writeBlock();
  Section writeSection(std::string_view plain);
  void write(std::string_view bytes);

  Sink sink_;
  std::uint64_t size_ = 0;
  DirectoryWriter directory_;
  OpenBlock block_;
};

}  // namespace sightline
