#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/support/bytes.h"

namespace sightline {

/// A piece of finished work, as it travels between ranks and lies in the journal.
struct Entry {
  enum class Kind : std::uint8_t { Result, Note };

  std::uint32_t task = 0;
  Kind kind = Kind::Result;
  std::string packed;

  static Entry pack(std::size_t task, Kind kind, std::string_view bytes);
  std::string unpacked() const;

  void write(ByteWriter& out) const;
  static Entry read(ByteReader& in);
};

}  // namespace sightline
