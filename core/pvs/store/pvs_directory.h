#pragma once

#include "core/geometry/box.h"
#include "core/pvs/store/scene_stamp.h"
#include "core/pvs/store/section.h"
#include "core/support/bytes.h"

/// The outer layer of a `.pvs` file, which says where its sections lie. See docs/pvs-format.md.
namespace sightline {

inline constexpr std::uint32_t kPvsFormatVersion = 2;

struct BlockEntry {
  std::uint32_t cellCount = 0;
  Section cells;
  Section sets;
  std::vector<Box> bounds;  ///< together they hold every eye that one of its cells holds
};

struct PvsDirectory {
  SceneStamp stamp;
  Section movers;
  std::vector<BlockEntry> blocks;
  /// Only in version 1, whose blocks have neither `cells` nor `bounds`.
  std::optional<Section> cellTable;
};

/// Reads any format version. Throws `InputError` for a file that is damaged, truncated or of a newer format.
PvsDirectory readDirectory(const InputFile& file);

/// What comes before the sections.
std::string encodeHeader(const SceneStamp& stamp);

/// Makes what comes after the sections.
class DirectoryWriter {
 public:
  explicit DirectoryWriter(const Section& movers);
  void add(const BlockEntry& block);
  /// The directory and the footer.
  const std::string& finish();

 private:
  ByteWriter out_;
};

}  // namespace sightline
