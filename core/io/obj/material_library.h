#pragma once

#include <map>
#include <span>

#include "core/io/texture_store.h"
#include "core/support/tally.h"

namespace sightline::obj {

/// The MTL files of one OBJ file. Only the materials in use are added to the draft, and only their textures are read.
class MaterialLibrary {
 public:
  /// `references` are what follows each `mtllib`.
  MaterialLibrary(const std::string& objFile, std::span<const std::string> references, SceneDraft& draft);

  /// An unknown name gets a plain grey material.
  MaterialId use(const std::string& name);
  /// Sums up in the draft's warnings what could not be had.
  void warn() const;

  /// What an MTL file says about one material.
  struct Entry {
    std::string file;
    std::optional<Vec3> diffuse;
    std::optional<Vec3> filter;         ///< Tf
    std::optional<float> dissolve;      ///< d
    std::optional<float> transparency;  ///< Tr
    float illumination = 2;
    bool hasUnreadableOpacity = false;
    std::string colorMap;
    std::string opacityMap;
  };

 private:
  bool tryToRead(const std::string& objFile, std::string_view reference);
  void parse(const std::string& file);
  const Entry* entryFor(const std::string& name) const;
  Material materialFrom(const Entry& entry);

  SceneDraft& draft_;
  TextureStore textures_;
  SideFiles files_;
  std::map<std::string, Entry> entries_;
  std::map<std::string, const Entry*> entriesByLooseName_;
  std::map<std::string, MaterialId> used_;
  Tally unknown_{"materials that no material file defines count as opaque"};
  bool isComplete_ = true;
};

}  // namespace sightline::obj
