#include "render/detail/level_cache.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "core/support/chained_hash.h"
#include "core/support/output_file.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

namespace fs = std::filesystem;

/// Raise it with any change to what the levels hold, or to how they are built.
constexpr std::uint64_t kLevelsVersion = 4;
constexpr std::string_view kEntryExtension = ".levels";

/// Unlike `hashScene`, it covers the looks too.
std::uint64_t cacheKeyOf(const Scene& scene) {
  std::vector<std::uint64_t> meshes(scene.meshes.size());
  parallelFor(meshes.size(), [&](std::size_t i) { meshes[i] = hashOfLooks(scene.meshes[i]); });
  ChainedHash hash(kLevelsVersion);
  hash.add(scene.bounds);
  hash.addAll(meshes, scene.tree.nodes());
  for (const Image& image : scene.textures) {
    hash.add(image.width);
    hash.addAll(image.rgba);
  }
  for (const Material& material : scene.materials)
    hash.add(material.color, material.texture.value_or(TextureId{~0U}), material.alphaMode, material.alphaCutoff,
             material.transmission);
  for (const Object& object : scene.objects) {
    hash.add(object.mesh, object.transform, object.moves);
    if (object.piece) hash.addAll(object.name);  // it sets the tone in a plain scene
  }
  return hash.value();
}

/// Lists an entry's fields once, for the writer and the reader. They are in this machine's byte order.
template <class Stream, class AnyLevels>
void transfer(Stream& stream, AnyLevels& levels) {
  const auto transferCloud = [&](auto& cloud) {
    stream.value(cloud.cell);
    stream.value(cloud.bounds);
    stream.array(cloud.clusters);
    stream.array(cloud.surfels);
    stream.array(cloud.looks);
  };
  for (auto& mesh : stream.sized(levels.meshes)) {
    stream.value(mesh.surface);
    for (auto& cloud : stream.sized(mesh.clouds)) transferCloud(cloud);
    for (auto& simplified : stream.sized(mesh.simplified)) {
      stream.value(simplified.error);
      stream.value(simplified.mesh.instanced);
      stream.array(simplified.mesh.vertices);
      stream.array(simplified.mesh.uvs);
      stream.array(simplified.mesh.indices);
      stream.array(simplified.mesh.sections);
    }
  }
  stream.array(levels.copies);
  for (auto& standIn : stream.sized(levels.standIns)) {
    stream.value(standIn.node);
    transferCloud(standIn.cloud);
  }
}

/// An entry ends with a hash of its key and of all its bytes.
class EntryWriter {
 public:
  EntryWriter(const std::string& file, std::uint64_t key) : file_(file), hash_(key) {}

  template <class Value>
  void value(const Value& value) {
    put(&value, sizeof value);
  }
  template <class Item>
  std::span<const Item> sized(const std::vector<Item>& items) {
    value(static_cast<std::uint32_t>(items.size()));
    return items;
  }
  template <class Item>
  void array(const std::vector<Item>& items) {
    put(sized(items).data(), items.size() * sizeof(Item));
  }

  void commit() {
    value(hash_.value());
    file_.write(pending_);
    file_.commit();
  }

 private:
  void put(const void* bytes, std::size_t size) {
    constexpr std::size_t kBytesInAWrite = 1U << 20U;
    if (size == 0) return;
    hash_.addBytes(bytes, size);
    pending_.append(static_cast<const char*>(bytes), size);
    if (pending_.size() < kBytesInAWrite) return;
    file_.write(pending_);
    pending_.clear();
  }

  OutputFile file_;
  ChainedHash hash_;
  std::string pending_;
};

/// After a fault it reads nothing more, and every array is empty.
class EntryReader {
 public:
  EntryReader(const std::string& file, std::uint64_t size, std::uint64_t key)
      : file_(file, std::ios::binary), left_(size), hash_(key) {}

  template <class Value>
  void value(Value& value) {
    get(&value, sizeof value);
  }
  /// A damaged count cannot ask for much more memory than the file is long.
  template <class Item>
  std::vector<Item>& sized(std::vector<Item>& items) {
    std::uint32_t count = 0;
    value(count);
    if (count * std::uint64_t{std::min<std::size_t>(sizeof(Item), 16)} > left_) file_.setstate(std::ios::failbit);
    items.resize(file_ ? count : 0);
    return items;
  }
  template <class Item>
  void array(std::vector<Item>& items) {
    sized(items);
    get(items.data(), items.size() * sizeof(Item));
  }

  bool endsSoundly() {
    const std::uint64_t expected = hash_.value();
    std::uint64_t stored = ~expected;
    value(stored);
    return file_ && left_ == 0 && stored == expected;
  }

 private:
  void get(void* bytes, std::size_t size) {
    if (size == 0 || !file_.read(static_cast<char*>(bytes), static_cast<std::streamsize>(size))) return;
    hash_.addBytes(bytes, size);
    left_ -= size;
  }

  std::ifstream file_;
  std::uint64_t left_;
  ChainedHash hash_;
};

/// The newest entry stays, whatever its size.
void trim(const std::string& folder, std::uint64_t mostBytes) {
  std::vector<std::pair<fs::file_time_type, fs::path>> entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    if (entry.is_regular_file() && entry.path().extension() == kEntryExtension)
      entries.emplace_back(entry.last_write_time(), entry.path());
  std::ranges::sort(entries, std::greater());
  std::uint64_t bytes = 0;
  for (const auto& [time, path] : entries) {
    const bool newest = bytes == 0;
    bytes += fs::file_size(path);
    if (bytes > mostBytes && !newest) fs::remove(path);
  }
}

}  // namespace

std::string LevelCache::usualFolder() {
  // The XDG base directory specification has relative paths ignored.
  const auto absolute = [](const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && value[0] == '/' ? std::string(value) : std::string();
  };
  if (const std::string cache = absolute("XDG_CACHE_HOME"); !cache.empty()) return cache + "/sightline/levels";
  const std::string home = absolute("HOME");
  return home.empty() ? home : home + "/.cache/sightline/levels";
}

LevelCache::LevelCache(const Scene& scene, std::string folder, std::uint64_t mostBytes)
    : folder_(std::move(folder)),
      mostBytes_(mostBytes),
      key_(cacheKeyOf(scene)),
      file_(folder_.empty() ? "" : fmt::format("{}/{:016x}{}", folder_, key_, kEntryExtension)) {}

std::shared_ptr<const Levels> LevelCache::read() const {
  std::error_code failure;
  const std::uint64_t size = fs::file_size(file_, failure);
  if (failure) return nullptr;
  auto levels = std::make_shared<Levels>();
  EntryReader reader(file_, size, key_);
  transfer(reader, *levels);
  if (!reader.endsSoundly()) return nullptr;
  fs::last_write_time(file_, fs::file_time_type::clock::now(), failure);
  return levels;
}

void LevelCache::write(const Levels& levels) const {
  if (folder_.empty()) return;
  try {
    fs::create_directories(folder_);
    EntryWriter writer(file_, key_);
    transfer(writer, levels);
    writer.commit();
    trim(folder_, mostBytes_);
  } catch (const std::runtime_error&) {
    return;  // a full or read-only disk costs only the time to build them again
  }
}

std::shared_ptr<const Levels> LevelCache::rebuild(const Scene& scene, const Progress& progress) const {
  auto levels = std::make_shared<const Levels>(buildLevels(scene, LevelSet::All, progress));
  write(*levels);
  return levels;
}

std::shared_ptr<const Levels> levelsOf(const Scene& scene, const Progress& progress) {
  const LevelCache cache(scene);
  const std::shared_ptr<const Levels> cached = cache.read();
  return cached ? cached : cache.rebuild(scene, progress);
}

}  // namespace sightline
