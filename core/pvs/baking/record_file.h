#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "core/support/descriptor.h"
#include "core/support/progress.h"
#include "core/support/stopwatch.h"

namespace sightline {

/// A file of checksummed records that only grows at its end, so a crash or a full disk can spoil only the last of them.
/// Failures throw `InputError`.
class RecordFile {
 public:
  using Place = std::uint64_t;

  /// Opens or makes the file, and waits while another process has it open. Without a name, the file is a temporary one.
  explicit RecordFile(std::optional<std::string> name, const Progress& whileWaiting = {});
  RecordFile(const RecordFile&) = delete;
  RecordFile& operator=(const RecordFile&) = delete;
  /// Leaves no empty file behind.
  ~RecordFile();

  /// Visits the sound records in order, and cuts off what follows them. It must come before `append`.
  void recover(const std::function<void(Place place, std::string_view record)>& visit);
  Place append(std::string_view record);
  /// None where there is no sound record.
  std::optional<std::string> recordAt(Place place) const;
  void remove();

  const std::string& name() const { return name_; }

  /// Removes a file unless a process has it open as a `RecordFile`. Never throws.
  static void removeIfIdle(const std::string& name);

 private:
  std::string name_;
  bool isListed_;  ///< in its folder
  Descriptor file_;
  Place end_ = 0;
  Stopwatch sinceSync_;
};

}  // namespace sightline
