#pragma once

#include <utility>
#include <vector>

#include "core/exact/shield/sheets.h"

namespace sightline::shield {

/// Which candidate shield came to each triangle first. The marks belong to one test, so that tests can run at once.
class Claims {
 public:
  static constexpr std::uint32_t kNobody = 0;

  std::size_t size() const { return size_; }

  /// Returns who had the triangle before. If that is nobody, the candidate has it now.
  std::uint32_t claim(const TriangleRef& triangle, std::uint32_t candidate) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slotFor(triangle);
    if (slot.owner != kNobody) return slot.owner;
    slot = {triangle, candidate};
    ++size_;
    return kNobody;
  }

 private:
  struct Slot {
    TriangleRef triangle;
    std::uint32_t owner = kNobody;
  };

  Slot& slotFor(const TriangleRef& triangle) {
    for (std::uint64_t at = slotOf(triangle);; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.owner == kNobody || slot.triangle.key() == triangle.key()) return slot;
    }
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(4 * slots_.size())))
      if (slot.owner != kNobody) slotFor(slot.triangle) = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(256);  ///< a power of two, and at most half of them in use
  std::size_t size_ = 0;
};

}  // namespace sightline::shield
