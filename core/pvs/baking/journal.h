#pragma once

#include <map>
#include <vector>

#include "core/pvs/baking/entry.h"
#include "core/pvs/baking/record_file.h"

namespace sightline {

/// The work that a bake has done, on disk. Stages are numbered in the order in which they run. One thread at a time may
/// use it, and failures throw `InputError`.
class Journal {
 public:
  /// Takes up what an earlier run left in the file. See `RecordFile`.
  Journal(std::optional<std::string> file, const Progress& whileWaiting);

  bool empty() const { return results_.empty() && notes_.empty(); }
  void add(std::uint32_t stage, const Entry& entry);

  bool hasResult(std::uint32_t stage, std::size_t task) const;
  Entry resultOf(std::uint32_t stage, std::size_t task) const;
  /// Of a task that has no result yet, joined and unpacked.
  std::string notesOf(std::uint32_t stage, std::size_t task) const;

  void remove() { file_.remove(); }

 private:
  void index(RecordFile::Place place, std::uint32_t stage, const Entry& entry);

  RecordFile file_;
  std::map<std::uint32_t, std::vector<RecordFile::Place>> results_;  ///< by stage, and then by task
  std::map<std::pair<std::uint32_t, std::size_t>, std::string> notes_;
};

}  // namespace sightline
