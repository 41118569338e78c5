#pragma once

#include <cstdint>
#include <fstream>
#include <memory>
#include <span>
#include <string>

#include "core/support/progress.h"

namespace sightline::osm {

/// A local file that is read a little at a time, and unpacked on the way if it is gzip or bzip2. Throws `FormatError`.
class MapFile {
 public:
  MapFile(const std::string& path, Progress progress);
  ~MapFile();
  MapFile(const MapFile&) = delete;
  MapFile& operator=(const MapFile&) = delete;

  /// Gives fewer bytes only at the end.
  std::string read(std::size_t count);

  /// Counts bytes that come of unpacking, and refuses a file that swells far more than any map does.
  void countUnpacked(std::uint64_t bytes);

  class Unpacker;

 private:
  std::string readPacked(std::size_t count);

  std::ifstream stream_;
  Progress progress_;
  std::uint64_t size_ = 0;
  std::uint64_t taken_ = 0;
  std::uint64_t unpacked_ = 0;
  std::unique_ptr<Unpacker> unpacker_;
  std::string packed_;
  std::span<char> pending_;  ///< what the unpacker has not had of `packed_`
};

}  // namespace sightline::osm
