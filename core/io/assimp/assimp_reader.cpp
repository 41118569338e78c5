#include <map>

#include "core/io/assimp/collada.h"
#include "core/io/assimp/confinement.h"
#include "core/io/assimp/import.h"
#include "core/io/assimp/zip.h"
#include "core/io/colors.h"
#include "core/io/ifc/ifc_import.h"
#include "core/io/images.h"
#include "core/io/texture_store.h"
#include "core/io/vertex_list.h"
#include "core/support/path_names.h"
#include "core/support/text.h"

namespace sightline {
namespace {

/// Hands each format to Assimp in a form that it reads correctly.
Model importAnyFormat(const std::string& file, std::string bytes) {
  const std::string extension = extensionOf(file);
  if (extension == "ifcxml") throw FormatError("ifcXML is not read; save the model as a plain .ifc file");
  if (bytes.starts_with("PK\x03\x04") && extension.starts_with("ifc")) bytes = unzipFirst(file, "ifc");
  const std::string start = decodeText(bytes.substr(0, 4096)).utf8;
  if (extension.starts_with("ifc") || trimmed(start).starts_with("ISO-10303-21"))
    return importIfc(decodeText(std::move(bytes)).utf8);
  if (extension == "dae") return importModel(file, mendCollada(decodeText(std::move(bytes)).utf8));
  if (extension == "off" || (extension == "fbx" && !bytes.starts_with("Kaydara FBX Binary")))
    return importModel(file, decodeText(std::move(bytes)).utf8 + '\n');
  return importModel(file, bytes);
}

std::optional<Image> imageFrom(const EmbeddedTexture& texture) {
  if (texture.width == 0) return decodeImage(texture.bytes);
  return Image{static_cast<int>(texture.width),
               static_cast<int>(texture.bytes.size() / 4 / texture.width),
               {texture.bytes.begin(), texture.bytes.end()}};
}

void addMaterials(const std::string& file, const Model& model, SceneDraft& draft, const Progress& progress) {
  TextureStore textures(draft);
  std::map<std::string_view, const EmbeddedTexture*> embedded;
  for (const EmbeddedTexture& texture : model.textures) embedded[texture.name] = &texture;
  const auto firstOf = [&](const std::vector<std::string>& names) {
    std::optional<TextureId> id;
    for (auto name = names.begin(); name != names.end() && !id; ++name)
      id = embedded.contains(*name) ? textures.fromMemory(*name, [&] { return imageFrom(*embedded[*name]); })
                                    : textures.fromFile(file, *name);
    return id;
  };
  for (const MaterialRecipe& recipe : model.materials) {
    progress.report(kReadingStage, 1);
    Material material{recipe.name, clampedColor(recipe.color), firstOf(recipe.colorMaps)};
    textures.inferAlphaMode(material, !recipe.opacityMaps.empty(), firstOf(recipe.opacityMaps));
    if (recipe.hasClearVertices != 0) material.alphaMode = AlphaMode::Blend;
    draft.materials.push_back(std::move(material));
  }
  textures.warn();
}

}  // namespace

Reading readWithAssimp(const std::string& file, std::string bytes, const Progress& progress) {
  Model model = unpackModel(runConfined(allowanceFor(bytes.size()), progress,
                                        [&] { return packModel(importAnyFormat(file, std::move(bytes))); }));
  SideFiles sideFiles;
  for (const std::string& reference : model.sideFiles) sideFiles.protect(file, reference);
  Reading reading;
  reading.draft = {.notes = {.warnings = std::move(model.warnings),
                             .cameras = std::move(model.cameras),
                             .storeys = std::move(model.storeys)},
                   .meshes = std::move(model.meshes),
                   .instances = std::move(model.instances)};
  if (model.up != 0) reading.up = model.up;
  if (model.righting != DTransform(1)) reading.righting = model.righting;
  addMaterials(file, model, reading.draft, progress);
  warnOfCoarseFloats(reading.draft);
  return reading;
}

}  // namespace sightline
