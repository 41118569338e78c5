#include "core/pvs/baking/journal.h"

#include <limits>

namespace sightline {
namespace {

constexpr RecordFile::Place kNowhere = std::numeric_limits<RecordFile::Place>::max();

}  // namespace

Journal::Journal(std::optional<std::string> file, const Progress& whileWaiting) : file_(std::move(file), whileWaiting) {
  file_.recover([this](RecordFile::Place place, std::string_view record) {
    ByteReader in(record, file_.name());
    const std::uint32_t stage = in.varint();
    index(place, stage, Entry::read(in));
  });
}

void Journal::add(std::uint32_t stage, const Entry& entry) {
  ByteWriter out;
  out.varint(stage);
  entry.write(out);
  index(file_.append(out.bytes()), stage, entry);
}

void Journal::index(RecordFile::Place place, std::uint32_t stage, const Entry& entry) {
  if (entry.kind == Entry::Kind::Note) {
    notes_[{stage, entry.task}] += entry.unpacked();
    return;
  }
  notes_.erase({stage, entry.task});
  std::vector<RecordFile::Place>& places = results_[stage];
  if (entry.task >= places.size()) places.resize(std::size_t{entry.task} + 1, kNowhere);
  places[entry.task] = place;
}

bool Journal::hasResult(std::uint32_t stage, std::size_t task) const {
  const auto places = results_.find(stage);
  return places != results_.end() && task < places->second.size() && places->second[task] != kNowhere;
}

Entry Journal::resultOf(std::uint32_t stage, std::size_t task) const {
  if (const std::optional<std::string> record = file_.recordAt(results_.at(stage).at(task))) {
    ByteReader in(*record, file_.name());
    const bool isOfStage = in.varint() == stage;
    if (Entry entry = Entry::read(in); isOfStage && entry.task == task && entry.kind == Entry::Kind::Result)
      return entry;
  }
  throw InputError(file_.name(), "something else changed this file during the bake");
}

std::string Journal::notesOf(std::uint32_t stage, std::size_t task) const {
  const auto notes = notes_.find({stage, task});
  return notes != notes_.end() ? notes->second : "";
}

}  // namespace sightline
