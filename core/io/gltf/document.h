#pragma once

#include <map>
#include <optional>

#include "core/io/gltf/data_file.h"
#include "core/io/json.h"
#include "core/io/side_files.h"

namespace sightline::gltf {

/// A glTF or GLB file's JSON, and its bytes, which are fetched when they are first needed. Throws `FormatError`.
class Document {
 public:
  Document(std::string file, std::string bytes);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  const std::string& file() const { return file_; }
  bool guessedCodePage() const { return guessedCodePage_; }
  Json root() const { return {json_.get(), "the file"}; }
  /// The entry of a top-level array that `index` refers to.
  Json entry(std::string_view array, const Json& index) const { return root()[array].at(index.count()); }

  /// A buffer view's bytes, decompressed. They last as long as the document.
  std::string_view view(const Json& index);
  /// The file name in a URI, with its percent signs decoded unless the file is only found without that.
  std::string referenceIn(std::string_view uri);

 private:
  /// Its bytes are in a file of their own, or else in memory.
  struct Buffer {
    DataFile* file = nullptr;
    std::string_view bytes;
  };

  std::string_view splitContainer();
  void protectSideFiles();
  Buffer findBuffer(std::size_t index);
  std::string_view slice(const Json& range);

  std::string file_;
  std::string bytes_;
  bool guessedCodePage_ = false;
  std::optional<std::string_view> binaryChunk_;
  std::shared_ptr<const nlohmann::json> json_;
  SideFiles finder_;
  std::map<std::string, DataFile> dataFiles_;
  std::map<std::size_t, std::string> embeddedBuffers_;
  std::map<std::size_t, Buffer> buffers_;
  std::map<std::size_t, std::string> decompressedViews_;
  std::size_t decompressedBytes_ = 0;
};

/// The bytes of a "data:" URI, or nothing for another kind.
std::optional<std::string> embeddedData(std::string_view uri);
/// An offset or a length, or 0 if it is absent. Unlike a count, it may need more than 32 bits.
std::size_t byteCount(const Json& number);

}  // namespace sightline::gltf
