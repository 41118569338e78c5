#include "core/pvs/baking/journal_name.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <filesystem>

#include "core/pvs/baking/record_file.h"
#include "core/support/bytes.h"
#include "core/support/files.h"

namespace sightline {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kEnding = ".part";
/// Leaves room for the identity in a name of 255 bytes.
constexpr std::size_t kLongestStem = 200;

std::uint64_t hashOf(std::string_view bytes, std::uint64_t seed = 0) { return XXH64(bytes.data(), bytes.size(), seed); }

/// Any change to the program may change what a task means, and nobody has to remember to say so.
std::uint64_t hashOfProgram() {
  constexpr const char* kProgram = "/proc/self/exe";
  static const std::uint64_t kHash = hashOf(isReadable(kProgram) ? readFile(kProgram) : "");
  return kHash;
}

std::uint64_t hashOfSettings(const BakeSettings& settings) {
  ByteWriter out;
  out.f32(settings.cellSize.value_or(0));
  for (const bool flag : {settings.region.has_value(), settings.fillRegion, settings.exact, settings.quick})
    out.varint(flag ? 1 : 0);
  const Box region = settings.region.value_or(Box{});
  for (int axis = 0; axis < 3; ++axis) {
    out.f32(region.min[axis]);
    out.f32(region.max[axis]);
    for (const DVec3& eye : settings.eyes) out.u64(std::bit_cast<std::uint64_t>(eye[axis]));
  }
  return hashOf(out.bytes());
}

std::string startOfNames(const fs::path& output) { return output.filename().string().substr(0, kLongestStem) + '.'; }

}  // namespace

std::string BakeIdentity::text() const { return fmt::format("{:016x}-{:016x}", sceneAndProgram, settings); }

BakeIdentity identityOf(std::uint64_t sceneHash, const BakeSettings& settings) {
  ByteWriter out;
  out.u64(sceneHash);
  return {hashOf(out.bytes(), hashOfProgram()), hashOfSettings(settings)};
}

std::optional<std::string> journalNameFor(const std::string& output, const BakeIdentity& identity) {
  if (isStream(output)) return std::nullopt;
  return fs::path(output).replace_filename(startOfNames(output) + identity.text() + std::string(kEnding));
}

std::vector<std::string> clearOtherJournals(const std::string& output, const BakeIdentity& identity) {
  const std::optional<std::string> own = journalNameFor(output, identity);
  if (!own) return {};
  const std::string ownName = fs::path(*own).filename();
  const std::string start = startOfNames(output);
  const std::size_t hyphen = ownName.rfind('-');

  std::vector<std::string> kept;
  std::error_code error;
  for (fs::directory_iterator at(fs::absolute(output, error).parent_path(), error), end; at != end;
       at.increment(error)) {
    const std::string name = at->path().filename();
    const bool isJournal = name.size() == ownName.size() && name.starts_with(start) && name.ends_with(kEnding) &&
                           name.find_first_not_of("0123456789abcdef-", start.size()) == name.size() - kEnding.size();
    if (!isJournal || name == ownName) continue;
    if (name.compare(0, hyphen, ownName, 0, hyphen) == 0)
      kept.push_back(fs::path(output).replace_filename(name));
    else
      RecordFile::removeIfIdle(at->path());
  }
  std::ranges::sort(kept);
  return kept;
}

}  // namespace sightline
