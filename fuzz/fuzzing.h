#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

/// What the fuzz targets share.
namespace sightline::fuzz {

/// Ends the run as a finding unless the property holds.
inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "This does not hold: %s\n", property);
  std::abort();
}

inline std::string_view bytesOf(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// Writes a file in a folder that belongs to this run, and returns its path.
inline std::string scratchFile(std::string_view name, std::string_view content) {
  static const struct Folder {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / ("sightline-fuzz-" + std::to_string(getpid()));
    Folder() { std::filesystem::create_directory(path); }
    ~Folder() {
      std::error_code ignored;
      std::filesystem::remove_all(path, ignored);
    }
  } folder;
  const std::filesystem::path file = folder.path / name;
  std::filesystem::remove(file);  // overwriting makes some file systems wait for the disk
  std::ofstream(file, std::ios::binary) << content;
  return file;
}

/// Whether the text is ASCII without control characters, other than tabs and '\n'.
inline bool isPlain(std::string_view text) {
  return std::ranges::all_of(text,
                             [](char byte) { return (byte >= ' ' && byte <= '~') || byte == '\n' || byte == '\t'; });
}

/// Plain text as Windows saves it: UTF-16 with a byte-order mark and "\r\n".
inline std::string savedByWindows(std::string_view plain) {
  std::string wide = "\xFF\xFE";
  for (const char byte : plain) {
    if (byte == '\n') wide += {'\r', '\0'};
    wide += {byte, '\0'};
  }
  return wide;
}

}  // namespace sightline::fuzz
