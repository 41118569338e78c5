#include "core/io/assimp/zip.h"

#include <minizip/unzip.h>

#include <array>
#include <filesystem>
#include <memory>

#include "core/io/format_error.h"
#include "core/support/path_names.h"

namespace sightline {
namespace {

void requireIntact(bool isIntact) {
  if (!isIntact) throw FormatError("the ZIP archive is damaged, encrypted or not a regular file");
}

std::string currentContent(unzFile zip) {
  requireIntact(unzOpenCurrentFile(zip) == UNZ_OK);
  std::string content;
  std::array<char, 1U << 16U> block{};
  int count = 0;
  while ((count = unzReadCurrentFile(zip, block.data(), block.size())) > 0) content.append(block.data(), count);
  requireIntact(count == 0 && unzCloseCurrentFile(zip) == UNZ_OK);
  return content;
}

}  // namespace

std::string unzipFirst(const std::string& archive, const std::string& extension) {
  requireIntact(std::filesystem::is_regular_file(archive));
  const std::unique_ptr<void, decltype(&unzClose)> zip(unzOpen64(archive.c_str()), unzClose);
  requireIntact(zip != nullptr);
  for (int status = unzGoToFirstFile(zip.get()); status == UNZ_OK; status = unzGoToNextFile(zip.get())) {
    std::array<char, 1024> name{};
    unzGetCurrentFileInfo64(zip.get(), nullptr, name.data(), name.size() - 1, nullptr, 0, nullptr, 0);
    const bool isMacMetadata = fileNameOf(name.data()).starts_with("._");
    if (extensionOf(name.data()) == extension && !isMacMetadata) return currentContent(zip.get());
  }
  throw FormatError("the ZIP archive holds no ." + extension + " file");
}

}  // namespace sightline
