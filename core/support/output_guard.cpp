#include "core/support/output_guard.h"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <mutex>
#include <set>

#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/path_names.h"

namespace sightline {
namespace {

struct KindOfFile {
  std::string_view name;
  std::string_view extension;
};

/// In the order of `FileKind`.
constexpr std::array<KindOfFile, 8> kKindsOfFile{{{"the scene itself", ""},
                                                  {"one of the scene's own files", ""},
                                                  {"a file of baked cells", "pvs"},
                                                  {"a camera path", "path"},
                                                  {"the viewer's settings file", ""},
                                                  {"binary glTF", "glb"},
                                                  {"a PNG picture", "png"},
                                                  {"a CSV table", "csv"}}};

/// Others, such as "tmp" and "txt", promise nothing.
constexpr std::string_view kExtensionsOfFormats =
    " pvs path pairs csv json jsonl xml html pdf zip gz bz2"
    " glb gltf obj mtl fbx dae ply stl 3ds off blend usd usdz ifc ifczip cityjson osm pbf"
    " png jpg jpeg gif bmp tga tif tiff webp exr hdr ppm dds ktx ktx2 svg mp4 webm ";

const KindOfFile& describe(FileKind kind) { return kKindsOfFile.at(static_cast<std::size_t>(kind)); }

/// The same for every spelling of a path, even before the file exists.
std::string plainPathOf(const std::string& path) {
  std::error_code error;
  const std::filesystem::path whole = std::filesystem::absolute(path, error);
  const std::filesystem::path plain = std::filesystem::weakly_canonical(whole, error);
  return error ? whole : plain;
}

class ProtectedFiles {
 public:
  void add(const std::string& path, FileKind kind) {
    const std::scoped_lock lock(mutex_);
    files_.emplace(kind, plainPathOf(path));
  }

  /// What the file is protected as, other than as `except`.
  std::optional<FileKind> kindOf(const std::string& path, FileKind except) const {
    // Writing to a terminal or to /dev/null spoils nothing that was read from it.
    if (std::error_code ignored; std::filesystem::is_character_file(path, ignored)) return std::nullopt;
    const std::string plain = plainPathOf(path);
    const std::scoped_lock lock(mutex_);
    for (const auto& [kind, file] : files_)
      if (kind != except && (file == plain || isSameFile(file, path))) return kind;
    return std::nullopt;
  }

 private:
  mutable std::mutex mutex_;
  std::set<std::pair<FileKind, std::string>> files_;
};

ProtectedFiles& protectedFiles() {
  static ProtectedFiles files;
  return files;
}

}  // namespace

void protectInput(const std::string& path, FileKind kind) { protectedFiles().add(path, kind); }

bool isProtectedFrom(const std::string& path, FileKind written) {
  return protectedFiles().kindOf(path, written).has_value();
}

std::optional<std::string> guardOutput(const std::string& path, FileKind written) {
  if (const std::optional<FileKind> input = protectedFiles().kindOf(path, written))
    throw InputError(
        path, fmt::format("is {}, which is an input; choose another name for the output", describe(*input).name));
  const std::string extension = extensionOf(path);
  if (extension == describe(written).extension || kExtensionsOfFormats.find(' ' + extension + ' ') == std::string::npos)
    return std::nullopt;
  return fmt::format("{}: this is written as {}, though its name ends in .{}", path, describe(written).name, extension);
}

}  // namespace sightline
