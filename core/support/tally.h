#pragma once

#include <string>
#include <utility>
#include <vector>

namespace sightline {

/// Sums up one kind of trouble in one warning.
class Tally {
 public:
  explicit Tally(std::string trouble) : trouble_(std::move(trouble)) {}

  void add(const std::string& element) {
    if (count_++ == 0) first_ = element;
  }

  void report(std::vector<std::string>& warnings) const {
    if (count_ > 0)
      warnings.push_back(trouble_ + ": " + first_ + (count_ > 1 ? " and " + std::to_string(count_ - 1) + " more" : ""));
  }

 private:
  std::string trouble_;
  std::string first_;
  std::size_t count_ = 0;
};

}  // namespace sightline
