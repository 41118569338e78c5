#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/support/input_file.h"

namespace sightline {

/// A part of a `.pvs` file that is compressed and checksummed on its own.
struct Section {
  std::uint64_t offset = 0;
  std::uint64_t storedSize = 0;
  std::uint64_t plainSize = 0;
  std::uint64_t checksum = 0;  ///< of the stored bytes
};

std::uint64_t checksumOf(std::string_view bytes);
/// The bytes to store.
std::string packSection(std::string_view plain);

// The following throw `InputError` about the file.

/// Refuses the file as damaged unless the condition holds.
void requireSound(const InputFile& file, bool condition, std::string_view fault);
/// The stored bytes, which must have this checksum.
std::string readChecked(const InputFile& file, const Section& section);
/// Checks the checksums of sections that follow each other without gaps.
void checkSections(const InputFile& file, std::span<const Section> sections);
/// The result is at most a fixed multiple of the stored bytes in size, whatever the section claims.
std::string readSection(const InputFile& file, const Section& section);

}  // namespace sightline
