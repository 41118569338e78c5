#pragma once

#include <list>
#include <unordered_map>

namespace sightline {

/// What was read of the blocks that were used last.
template <class Value>
class RecentBlocks {
 public:
  explicit RecentBlocks(std::size_t limit) : limit_(limit) {}

  /// Calls `read()` unless the block is at hand. The result lasts until the next call.
  template <class Read>
  const Value& get(std::size_t block, const Read& read) {
    if (const auto found = places_.find(block); found != places_.end()) {
      latestFirst_.splice(latestFirst_.begin(), latestFirst_, found->second);
    } else {
      latestFirst_.emplace_front(block, read());
      places_[block] = latestFirst_.begin();
    }
    if (latestFirst_.size() > limit_) {
      places_.erase(latestFirst_.back().first);
      latestFirst_.pop_back();
    }
    return latestFirst_.front().second;
  }

 private:
  using List = std::list<std::pair<std::size_t, Value>>;

  std::size_t limit_;
  List latestFirst_;
  std::unordered_map<std::size_t, typename List::iterator> places_;
};

}  // namespace sightline
