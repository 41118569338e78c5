#pragma once

#include <unordered_map>
#include <vector>

#include "core/geometry/vector.h"
#include "core/io/gltf/document.h"

namespace sightline::gltf {

/// An array of scalars, vectors or matrices, whose whole range has been checked against its buffer.
class Accessor {
 public:
  /// Throws `FormatError`.
  Accessor(Document& document, const Json& index);
  /// Holds decoded values, `width` to an element.
  Accessor(std::vector<double> values, std::size_t width);

  std::size_t size() const { return size_; }
  std::size_t width() const { return width_; }
  /// The size, for making that many things. Throws `FormatError` where the file only claims so many elements.
  std::size_t believableSize() const;

  double at(std::size_t element, std::size_t component = 0) const;
  /// Components that the element lacks come from `rest`.
  glm::dvec4 vectorAt(std::size_t element, glm::dvec4 rest = glm::dvec4(0)) const;

 private:
  Accessor() = default;
  void bind(Document& document, const Json& source);
  void applySparse(Document& document, const Json& sparse);

  std::size_t size_ = 0;
  std::size_t width_ = 1;
  std::size_t componentType_ = 0;
  std::size_t componentSize_ = 0;
  bool normalized_ = false;
  std::string_view bytes_;
  std::size_t stride_ = 0;
  std::vector<double> values_;  ///< used instead of the bytes, unless empty; with neither, elements are zero
  std::unordered_map<std::size_t, std::size_t> changes_;  ///< where a sparse element starts in `changedValues_`
  std::vector<double> changedValues_;
};

}  // namespace sightline::gltf
