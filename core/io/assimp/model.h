#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/io/reader.h"

namespace sightline {

/// A material whose textures have not been loaded yet.
struct MaterialRecipe {
  std::string name;
  Vec4 color{1};
  std::vector<std::string> colorMaps;    ///< the first that can be had is used
  std::vector<std::string> opacityMaps;  ///< likewise
  std::uint8_t hasClearVertices = 0;
};

struct EmbeddedTexture {
  std::string name;
  std::uint32_t width = 0;  ///< 0 if the bytes are an image file rather than RGBA pixels
  std::string bytes;
};

/// What the process that runs Assimp hands back. Textures are left to the parent, since the memory that they need has
/// nothing to do with the size of the scene's file.
struct Model {
  std::vector<MaterialRecipe> materials;
  std::vector<EmbeddedTexture> textures;
  std::vector<Mesh> meshes;
  std::vector<Instance> instances;
  std::vector<FileCamera> cameras;
  std::vector<double> storeys;
  std::vector<std::string> warnings;
  std::vector<std::string> sideFiles;  ///< those that Assimp opened, and all textures, used or not
  char up = 0;                         ///< 'y', 'z', or 0 if the file does not say
  DTransform righting{1};              ///< as in `Reading`
};

std::string packModel(Model model);
/// The bytes come from a process that a bad file may have corrupted, so every size and index is checked. Throws
/// `FormatError`.
Model unpackModel(std::string_view bytes);

}  // namespace sightline
