#pragma once

#include <cstdint>
#include <string>
#include <string_view>

/// Whole files. Each function throws `InputError`, naming the file and the cause.
namespace sightline {

inline constexpr std::uint64_t kLargestFile = std::uint64_t{16} << 30U;  ///< in bytes

/// Reads a regular file or a pipe, up to `kLargestFile`. Refuses a sparse file that claims far more than it holds.
std::string readFile(const std::string& path);
/// Reads a range that must lie within a regular file.
std::string readFilePart(const std::string& path, std::size_t offset, std::size_t length);
/// 0 for anything but a regular file. Never throws.
std::size_t regularFileSize(const std::string& path);

/// Replaces the file in one step, so that a failure or a crash leaves an older one unharmed. A symbolic link is
/// followed, and a device, a pipe or an open stream (/dev/null, /dev/stdout) is written to instead of being replaced.
void writeFileAtomically(const std::string& path, std::string_view bytes);

/// Fails where `writeFileAtomically` would, and changes nothing. A long job calls it before it starts.
void checkWritable(const std::string& path);

/// Whether `writeFileAtomically` would write to it, rather than replace it.
bool isStream(const std::string& path);

/// Never throws.
bool isReadable(const std::string& path);

/// Whether there is a file or folder of this name. Never throws.
bool fileExists(const std::string& path);

/// Whether both paths lead to one existing file. Never throws.
bool isSameFile(const std::string& first, const std::string& second);

/// Whether what is printed goes to this file too, and would spoil it. Never throws.
bool isStandardOutput(const std::string& path);

}  // namespace sightline
