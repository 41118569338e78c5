#include "core/pvs/baking/record_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <thread>
#include <utility>

#include "core/pvs/store/section.h"
#include "core/support/bytes.h"

namespace sightline {
namespace {

/// Each record follows its size and its checksum.
constexpr std::size_t kFrameSize = 12;
/// The most that a power cut takes back.
constexpr double kSecondsBetweenSyncs = 5;

[[noreturn]] void failToSave(const std::string& name) {
  throw InputError(name, "the bake's progress cannot be saved here: " + std::generic_category().message(errno));
}

/// Some file systems of clusters have no locks. Two bakes then spoil each other's progress, but the checksums tell.
bool tryLock(const Descriptor& file) { return ::flock(file.number(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

bool isRemoved(const Descriptor& file) {
  struct stat status{};
  return ::fstat(file.number(), &status) != 0 || status.st_nlink == 0;
}

Descriptor openLocked(const std::string& name, const Progress& whileWaiting) {
  for (;;) {
    Descriptor file(::open(name.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, DEFFILEMODE));
    if (!file.isOpen()) failToSave(name);
    // A bake that ends removes the file while it still holds the lock.
    if (tryLock(file) && !isRemoved(file)) return file;
    whileWaiting.report("Waiting for another bake", 0);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

/// Turns the template into the name.
Descriptor openTemporary(std::string& name) {
  Descriptor file(::mkostemp(name.data(), O_CLOEXEC));
  if (!file.isOpen()) failToSave(name);
  ::unlink(name.c_str());
  return file;
}

std::string temporaryTemplate() {
  std::error_code error;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(error);
  return (error ? "/tmp" : folder) / "sightline-XXXXXX";
}

}  // namespace

RecordFile::RecordFile(std::optional<std::string> name, const Progress& whileWaiting)
    : name_(name ? *name : temporaryTemplate()),
      isListed_(name.has_value()),
      file_(name ? openLocked(name_, whileWaiting) : openTemporary(name_)) {}

RecordFile::~RecordFile() {
  if (file_.size() == 0) remove();
}

void RecordFile::recover(const std::function<void(Place, std::string_view)>& visit) {
  while (const std::optional<std::string> record = recordAt(end_)) {
    visit(end_, *record);
    end_ += kFrameSize + record->size();
  }
  if (::ftruncate(file_.number(), static_cast<off_t>(end_)) != 0) failToSave(name_);
}

RecordFile::Place RecordFile::append(std::string_view record) {
  ByteWriter out;
  out.u32(static_cast<std::uint32_t>(record.size()));
  out.u64(checksumOf(record));
  out.raw(record);
  if (::lseek(file_.number(), static_cast<off_t>(end_), SEEK_SET) < 0 || !file_.write(out.bytes())) failToSave(name_);
  if (isListed_ && sinceSync_.seconds() > kSecondsBetweenSyncs) {
    if (::fdatasync(file_.number()) != 0) failToSave(name_);
    sinceSync_ = {};
  }
  return std::exchange(end_, end_ + out.bytes().size());
}

std::optional<std::string> RecordFile::recordAt(Place place) const {
  const std::optional<std::string> frame = file_.readAt(place, kFrameSize);
  if (!frame) return std::nullopt;
  ByteReader reader(*frame, name_);
  std::optional<std::string> record = file_.readAt(place + kFrameSize, reader.u32());
  if (record && checksumOf(*record) != reader.u64()) record.reset();
  return record;
}

void RecordFile::remove() {
  if (std::exchange(isListed_, false)) ::unlink(name_.c_str());
}

void RecordFile::removeIfIdle(const std::string& name) {
  const Descriptor file(::open(name.c_str(), O_RDWR | O_NOFOLLOW | O_CLOEXEC));
  if (file.isOpen() && ::flock(file.number(), LOCK_EX | LOCK_NB) == 0) ::unlink(name.c_str());
}

}  // namespace sightline
