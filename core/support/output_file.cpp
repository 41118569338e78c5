#include "core/support/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "core/support/errors.h"

namespace sightline {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;
/// A file without a name can be given one only through this folder.
constexpr const char* kOpenFiles = "/proc/self/fd/";

[[noreturn]] void failToWrite(const std::string& path, int error = errno) {
  throw InputError(path, "cannot be written: " + std::generic_category().message(error));
}

fs::path folderOf(const std::optional<std::string>& file) { return fs::path(file.value_or("")).parent_path(); }

}  // namespace

std::optional<std::string> fileToReplace(const std::string& path) {
  std::error_code ignored;
  if (path.empty()) throw InputError("\"\"", "is not a file name");
  if (fs::is_directory(path, ignored)) failToWrite(path, EISDIR);
  if (fs::exists(path, ignored) && ::access(path.c_str(), W_OK) != 0) failToWrite(path);
  if (fs::is_other(path, ignored)) return std::nullopt;
  fs::path file = fs::absolute(path, ignored);
  for (int links = 0; fs::is_symlink(file, ignored); ++links) {
    if (links == kMaxLinks) failToWrite(path, ELOOP);
    // /dev/stdout leads here, and on to a regular file when the output is redirected.
    if (fs::canonical(file.parent_path(), ignored).string().starts_with("/proc/")) return std::nullopt;
    file = file.parent_path() / fs::read_symlink(file, ignored);
  }
  return file.string();
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(fileToReplace(path_)), file_(create()) {
  if (!file_.isOpen()) failToWrite(path_);
}

OutputFile::~OutputFile() {
  if (!temporaryName_.empty()) ::unlink(temporaryName_.c_str());
}

void OutputFile::write(std::string_view bytes) const {
  if (!file_.write(bytes)) failToWrite(path_);
}

void OutputFile::commit() {
  if (!target_) return;
  const std::string& target = *target_;
  struct stat older{};
  if (::stat(target.c_str(), &older) == 0) ::fchmod(file_.number(), older.st_mode & ACCESSPERMS);
  if (::fsync(file_.number()) != 0) failToWrite(path_);

  // A link cannot replace a file, so it is made beside the target and renamed.
  const std::string self = kOpenFiles + std::to_string(file_.number());
  const auto link = [&](const char* name) {
    return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
  };
  if (temporaryName_.empty() && makeUnderTemporaryName(link) != 0) failToWrite(path_);
  if (::rename(temporaryName_.c_str(), target.c_str()) != 0) failToWrite(path_);
  temporaryName_.clear();
}

int OutputFile::create() {
  constexpr int kFlags = O_WRONLY | O_CLOEXEC;
  if (!target_) return ::open(path_.c_str(), kFlags | O_APPEND);
  if (::access(kOpenFiles, X_OK) == 0)
    if (const int number = ::open(folderOf(target_).c_str(), kFlags | O_TMPFILE, DEFFILEMODE); number >= 0)
      return number;
  return makeUnderTemporaryName([](const char* name) { return ::open(name, kFlags | O_CREAT | O_EXCL, DEFFILEMODE); });
}

/// Calls `make`, which behaves as a system call, with one name after another until it finds one that is free.
template <class Make>
int OutputFile::makeUnderTemporaryName(const Make& make) {
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = folderOf(target_) / (".sightline-" + std::to_string(::getpid()) + '-' + std::to_string(attempt));
    const int result = make(name.c_str());
    if (result >= 0) temporaryName_ = std::move(name);
    if (result >= 0 || errno != EEXIST) return result;
  }
}

}  // namespace sightline
