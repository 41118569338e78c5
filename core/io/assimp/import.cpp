#include "core/io/assimp/import.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <array>
#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>
#include <filesystem>
#include <set>

#include "core/io/assimp/conversion.h"
#include "core/support/path_names.h"
#include "core/support/text.h"

namespace sightline {
namespace {

/// Assimp's triangulation is left out, since it covers the notches of some concave faces.
constexpr unsigned kSteps = aiProcess_ValidateDataStructure | aiProcess_JoinIdenticalVertices | aiProcess_GlobalScale |
                            aiProcess_TransformUVCoords;
constexpr std::array kSignsOfLoss{"skipping unknown Ifc",
                                  "Unable to resolve reference to instanced node",
                                  "Unable to find geometry",
                                  "FBX-DOM",
                                  "FBX-Parser",
                                  "std::bad_alloc"};
constexpr std::size_t kMostLossesListed = 5;
constexpr std::size_t kLongestMessage = 300;

/// Serves the scene's file from memory. Of the files that it names, only those with content can be opened: a pipe, a
/// device or a kernel file such as /proc/kmsg has no size, and could block for ever.
class Files : public Assimp::DefaultIOSystem {
 public:
  Files(std::string file, std::string_view bytes, std::set<std::string>& opened)
      : file_(std::move(file)), bytes_(bytes), opened_(opened) {}

  bool Exists(const char* path) const override {
    std::error_code error;
    return path == file_ || (std::filesystem::file_size(path, error) > 0 && !error);
  }

  Assimp::IOStream* Open(const char* path, const char* /*mode*/) override {
    if (path == file_)
      return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes_.data()), bytes_.size());
    if (!Exists(path)) return nullptr;
    opened_.insert(path);
    return DefaultIOSystem::Open(path, "rb");
  }

 private:
  std::string file_;
  std::string_view bytes_;
  std::set<std::string>& opened_;
};

void addTextureFiles(const aiScene& scene, std::set<std::string>& files) {
  for (const aiMaterial* material : std::span(scene.mMaterials, scene.mNumMaterials))
    for (const aiMaterialProperty* property : std::span(material->mProperties, material->mNumProperties))
      if (aiString name;
          property->mKey == aiString(_AI_MATKEY_TEXTURE_BASE) &&
          material->Get(_AI_MATKEY_TEXTURE_BASE, property->mSemantic, property->mIndex, name) == AI_SUCCESS)
        files.insert(name.C_Str());
}

/// Assimp quotes the file in its messages, at any length and with any bytes.
std::string printable(std::string_view message) {
  std::string text = toUtf8(trimmed(message).substr(0, kLongestMessage));
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

/// Assimp leaves out what it cannot read, and says so only in its log.
class LossLog : public Assimp::LogStream {
 public:
  explicit LossLog(std::set<std::string>& losses) : losses_(losses) {}

  void write(const char* message) override {
    const std::string_view text = message;
    for (const std::string_view sign : kSignsOfLoss) {
      if (sign.starts_with("FBX") && !text.starts_with("Error")) continue;
      const std::size_t start = text.find(sign);
      if (start != std::string_view::npos && losses_.size() < kMostLossesListed)
        losses_.insert(printable(text.substr(start, text.find(" id is ") - start)));
    }
  }

 private:
  std::set<std::string>& losses_;
};

[[noreturn]] void refuse(const Assimp::Importer& importer, const std::string& file) {
  const std::string cause = printable(importer.GetErrorString());
  if (cause.find("bad_alloc") != std::string::npos) throw std::bad_alloc();
  if (!importer.IsExtensionSupported("." + extensionOf(file)))
    throw FormatError("its format is not one that Sightline reads, such as glTF, GLB, OBJ, FBX, Collada, PLY or STL");
  if (cause.find("old format version") != std::string::npos)
    throw FormatError("this is FBX 6 or older; save it again as FBX 2011 or later");
  throw FormatError(cause.empty() ? "it holds no scene" : cause);
}

}  // namespace

Model importModel(const std::string& file, std::string_view bytes) {
  std::set<std::string> losses;
  Assimp::DefaultLogger::create("", Assimp::Logger::NORMAL, 0)
      ->attachStream(new LossLog(losses), Assimp::Logger::Warn | Assimp::Logger::Err);
  std::set<std::string> sideFiles;
  Assimp::Importer importer;
  importer.SetIOHandler(new Files(file, bytes, sideFiles));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  const aiScene* scene = importer.ReadFile(file, kSteps);
  Assimp::DefaultLogger::kill();
  if (scene == nullptr || scene->mRootNode == nullptr) refuse(importer, file);
  Model model = modelFrom(*scene, file);
  addTextureFiles(*scene, sideFiles);
  model.sideFiles.assign(sideFiles.begin(), sideFiles.end());
  for (const std::string& loss : losses) model.warnings.push_back("part of the model is left out: " + loss);
  return model;
}

}  // namespace sightline
