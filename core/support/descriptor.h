#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace sightline {

/// Owns what `open` returned. After a failure, `errno` has the cause.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  ~Descriptor();

  bool isOpen() const { return number_ >= 0; }
  int number() const { return number_; }
  std::optional<std::uint64_t> size() const;

  bool write(std::string_view bytes) const;
  /// None unless the file has all of these bytes. Any number of threads may call it.
  std::optional<std::string> readAt(std::uint64_t offset, std::uint64_t length) const;

 private:
  int number_;
};

}  // namespace sightline
