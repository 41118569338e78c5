#pragma once

#include <optional>
#include <string>

#include "core/io/format_error.h"
#include "core/scene/scene_builder.h"

/// One reader for each format. `file` is the scene's path, beside which they look for the files that it names.
namespace sightline {

inline constexpr std::string_view kReadingStage = "Reading the file";

/// A file's content, along its own axes.
struct Reading {
  SceneDraft draft;
  std::optional<char> up;  ///< 'y' or 'z', if the format or the file says
  bool isHollow = false;   ///< its buildings are as a rule mere shells, with nothing to see inside
  /// For a file whose up is X or a negative axis: the turn that makes it `up`.
  std::optional<DTransform> righting;
};

/// Takes both the text and the binary form.
Reading readGltf(const std::string& file, std::string bytes, const Progress& progress);
Reading readObj(const std::string& file, std::string bytes, const Progress& progress);
/// Goes by the content, in any encoding and with the keys in any order.
bool isCityJson(std::string_view bytes);
/// Takes CityJSONSeq too.
Reading readCityJson(std::string bytes, const Progress& progress);
Reading readPly(const std::string& file, std::string bytes, const Progress& progress);
Reading readStl(const std::string& file, std::string bytes, const Progress& progress);
/// Any other format. Assimp runs in a process of its own.
Reading readWithAssimp(const std::string& file, std::string bytes, const Progress& progress);

}  // namespace sightline
