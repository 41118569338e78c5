#pragma once

#include <glm/mat3x3.hpp>

#include "core/io/cityjson/ground.h"
#include "core/io/cityjson/records.h"
#include "core/io/cityjson/surfaces.h"

namespace sightline::cityjson {

/// Adds the city objects of one record after another to a draft.
class ObjectReader {
 public:
  /// The records' vertices must be in metres from `offset`. `templateAxes` turns a template's units into metres.
  ObjectReader(SceneDraft& draft, const DVec3& offset, const glm::dmat3& templateAxes)
      : draft_(draft), palette_(draft.materials), offset_(offset), templateAxes_(templateAxes) {}

  /// A record that is not a feature must last until those that follow it have been read.
  void read(const Record& record, const Progress& progress);
  /// Puts the objects in order, lays any missing ground, and sums up in the draft's warnings what could not be read.
  void finish();

 private:
  struct Template {
    MeshId mesh{};
    Box bounds;
  };

  void startFile(const Record& record);
  CityObject readObject(const std::string& id, Scanner& scanner, const Sources& sources);
  void drawFinest(CityObject& object, const Json& geometries, const Sources& sources);
  void draw(CityObject& object, std::span<const Json> geometries, const Sources& sources);
  void drawInstance(CityObject& object, const Json& geometry, const Sources& sources);
  const Template& templateFor(const Json& geometry, const std::string& objectType);
  MeshId keep(Mesh mesh);
  Instance placed(const std::string& name, Mesh mesh);
  void warn() const;

  SceneDraft& draft_;
  Palette palette_;
  DVec3 offset_;
  glm::dmat3 templateAxes_;
  Json templates_;
  std::vector<DVec3> templateVertices_;
  Json fileAppearance_;
  std::map<std::size_t, Template> madeTemplates_;
  MissingGround ground_;
  Flaws flaws_;
  std::vector<std::string> undrawn_;  ///< the ids of objects that have geometry but no surface
  std::size_t triangleCount_ = 0;
};

}  // namespace sightline::cityjson
