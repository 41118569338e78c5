#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sightline {

/// The processes that share one bake. Rank 0 leads: it hands out the tasks, and alone writes files. One thread at a
/// time may use this. Its defaults are those of a process that works alone.
class Ranks {
 public:
  struct Message {
    int from = 0;
    std::string bytes;
  };

  virtual ~Ranks() = default;

  virtual int count() const { return 1; }
  virtual bool leads() const { return true; }

  /// Messages between two ranks arrive in order.
  virtual void send(int /*to*/, std::string_view /*bytes*/) {}
  /// Waits for a few milliseconds at most.
  virtual std::optional<Message> receive() { return std::nullopt; }

  // All ranks call these together.

  /// Returns the leader's bytes.
  virtual std::string broadcast(std::string bytes) { return bytes; }
  virtual double sum(double value) { return value; }
};

}  // namespace sightline
