#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// The outer layer of a `.pvs` file: a header, a directory, and sections that are compressed and checksummed one by
/// one. See docs/pvs-format.md.
namespace sightline {

inline constexpr std::uint32_t kPvsFormatVersion = 1;

/// What ties baked sets to the scene whose objects they number.
struct SceneStamp {
  std::uint64_t hash = 0;
  std::uint32_t cuttingRulesVersion = 0;
  std::uint32_t generatorVersion = 0;
  std::uint32_t objectCount = 0;
  std::uint32_t regionCount = 0;

  bool operator==(const SceneStamp&) const = default;
};

struct PvsContainer {
  SceneStamp stamp;
  std::uint32_t cellCount = 0;
  std::vector<std::string> sections;  ///< not compressed
};

std::string packContainer(const PvsContainer& container);
/// Throws `InputError` about `file`. The result is at most a fixed multiple of `bytes` in size, whatever they claim.
PvsContainer unpackContainer(std::string_view bytes, const std::string& file);

}  // namespace sightline
