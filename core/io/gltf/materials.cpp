#include "core/io/gltf/materials.h"

#include <algorithm>
#include <cmath>

#include "core/io/colors.h"
#include "core/io/images.h"
#include "core/support/text.h"

namespace sightline::gltf {
namespace {

/// A mode that we do not know is not certainly opaque.
AlphaMode alphaModeNamed(const std::string& name) {
  if (name.empty() || name == "opaque") return AlphaMode::Opaque;
  return name == "mask" ? AlphaMode::Mask : AlphaMode::Blend;
}

float transmissionOf(const Json& material) {
  const double clear = material.extension("KHR_materials_transmission")["transmissionFactor"].number(0);
  const double diffuse =
      material.extension("KHR_materials_diffuse_transmission")["diffuseTransmissionFactor"].number(0);
  return static_cast<float>(std::clamp(std::max(clear, diffuse), 0.0, 1.0));
}

MaterialUse mappingOf(const Json& textureReference) {
  const Json transform = textureReference.extension("KHR_texture_transform");
  const auto angle = static_cast<float>(transform["rotation"].number(0));
  const Vec2 scale = transform["scale"].numbers(Vec2(1));
  return {.uvSet = transform["texCoord"].count(textureReference["texCoord"].count(0)),
          .uAxis = Vec2(std::cos(angle), -std::sin(angle)) * scale.x,
          .vAxis = Vec2(std::sin(angle), std::cos(angle)) * scale.y,
          .uvOffset = transform["offset"].numbers(Vec2(0))};
}

}  // namespace

std::optional<TextureId> Materials::textureFrom(const Json& reference) {
  if (!reference) return std::nullopt;
  const Json source = document_.entry("textures", reference["index"])["source"];
  if (!source)  // it comes only as WebP or KTX2
    return textures_.fromMemory("texture " + std::to_string(reference["index"].count()), [] { return std::nullopt; });
  const Json image = document_.entry("images", source);
  const std::string_view uri = image["uri"].text();
  if (!uri.empty() && !uri.starts_with("data:"))
    return textures_.fromFile(document_.file(), document_.referenceIn(uri));
  return textures_.fromMemory("image " + std::to_string(source.count()), [&] {
    return uri.empty() ? decodeImage(document_.view(image["bufferView"])) : decodeImage(embeddedData(uri).value_or(""));
  });
}

const MaterialUse& Materials::use(const Json& index) {
  const auto [known, isNew] = used_.try_emplace(index ? std::optional(index.count()) : std::nullopt);
  if (!isNew) return known->second;

  const Json source = index ? document_.entry("materials", index) : Json();
  const Json glossy = source.extension("KHR_materials_pbrSpecularGlossiness");
  const Json factor = glossy ? glossy["diffuseFactor"] : source["pbrMetallicRoughness"]["baseColorFactor"];
  const Json texture = glossy ? glossy["diffuseTexture"] : source["pbrMetallicRoughness"]["baseColorTexture"];
  Material material{.name = source["name"].name(),
                    .texture = textureFrom(texture),
                    .alphaMode = alphaModeNamed(lowerCase(trimmed(source["alphaMode"].text()))),
                    .alphaCutoff = static_cast<float>(std::clamp(source["alphaCutoff"].number(0.5), 0.0, 2.0)),
                    .transmission = transmissionOf(source)};
  if (factor || material.texture) material.color = clampedColor(factor.numbers(Vec4(1)));
  if (material.alphaMode == AlphaMode::Opaque) material.color.a = 1;

  known->second = mappingOf(texture);
  known->second.id = idAt<MaterialId>(draft_.materials.size());
  draft_.materials.push_back(std::move(material));
  return known->second;
}

}  // namespace sightline::gltf
