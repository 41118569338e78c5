#include "core/io/gltf/accessor.h"

#include <fmt/core.h>

#include "core/io/format_error.h"
#include "core/io/gltf/format.h"
#include "core/io/raw_values.h"
#include "core/support/text.h"

namespace sightline::gltf {
namespace {

/// An accessor without a buffer view is all zeros, and nothing else limits its size.
constexpr std::size_t kMostImplicitElements = 1U << 20U;

std::size_t widthOf(std::string_view type) {
  if (type == "SCALAR") return 1;
  if (type == "VEC2") return 2;
  if (type == "VEC3") return 3;
  if (type == "VEC4") return 4;
  if (type == "MAT4") return 16;
  throw FormatError("an accessor has the unexpected type " + excerpt(type));
}

std::size_t sizeOfComponent(std::size_t type) {
  if (type == kInt8 || type == kUint8) return 1;
  if (type == kInt16 || type == kUint16) return 2;
  if (type == kUint32 || type == kFloat) return 4;
  throw FormatError(fmt::format("an accessor has the unknown component type {}", type));
}

template <class Integer>
double integerAt(std::string_view bytes, std::size_t at, bool normalized) {
  const auto value = static_cast<double>(valueAt<Integer>(bytes, at));
  return normalized ? std::max(value / std::numeric_limits<Integer>::max(), -1.0) : value;
}

}  // namespace

Accessor::Accessor(Document& document, const Json& index) {
  const Json accessor = document.entry("accessors", index);
  size_ = accessor["count"].count();
  width_ = widthOf(accessor["type"].text());
  componentType_ = accessor["componentType"].count();
  normalized_ = accessor["normalized"].isTrue();
  if (accessor["bufferView"]) bind(document, accessor);
  if (accessor["sparse"]) applySparse(document, accessor["sparse"]);
}

Accessor::Accessor(std::vector<double> values, std::size_t width)
    : size_(values.size() / width), width_(width), values_(std::move(values)) {}

void Accessor::bind(Document& document, const Json& source) {
  const std::string_view view = document.view(source["bufferView"]);
  const std::size_t offset = byteCount(source["byteOffset"]);
  componentSize_ = sizeOfComponent(componentType_);
  const std::size_t elementSize = width_ * componentSize_;
  stride_ = document.entry("bufferViews", source["bufferView"])["byteStride"].count(0);
  if (stride_ == 0) stride_ = elementSize;
  if (stride_ < elementSize) throw FormatError("a buffer view's stride is less than the size of its elements");
  if (size_ == 0) return;
  if (offset + elementSize > view.size() || size_ - 1 > (view.size() - offset - elementSize) / stride_)
    throw FormatError(fmt::format("an accessor claims {} elements, which is more than its buffer view holds", size_));
  bytes_ = view.substr(offset);
}

void Accessor::applySparse(Document& document, const Json& sparse) {
  Accessor places;
  places.size_ = sparse["count"].count();
  places.componentType_ = sparse["indices"]["componentType"].count();
  places.bind(document, sparse["indices"]);
  Accessor changes = places;
  changes.width_ = width_;
  changes.componentType_ = componentType_;
  changes.normalized_ = normalized_;
  changes.bind(document, sparse["values"]);

  for (std::size_t i = 0; i < places.size(); ++i) {
    const double place = places.at(i);
    const bool exists = place >= 0 && place < static_cast<double>(size_);
    if (!exists) throw FormatError("a sparse accessor changes an element that does not exist");
    changes_[static_cast<std::size_t>(place)] = changedValues_.size();
    for (std::size_t c = 0; c < width_; ++c) changedValues_.push_back(changes.at(i, c));
  }
}

std::size_t Accessor::believableSize() const {
  if (bytes_.empty() && values_.empty() && size_ > changes_.size() + kMostImplicitElements)
    throw FormatError(fmt::format("an accessor claims {} elements, but has data for {}", size_, changes_.size()));
  return size_;
}

double Accessor::at(std::size_t element, std::size_t component) const {
  if (!changes_.empty())
    if (const auto change = changes_.find(element); change != changes_.end())
      return changedValues_[change->second + component];
  if (!values_.empty()) return values_[element * width_ + component];
  if (bytes_.empty()) return 0;
  const std::size_t offset = element * stride_ + component * componentSize_;
  switch (componentType_) {
    case kInt8:
      return integerAt<std::int8_t>(bytes_, offset, normalized_);
    case kUint8:
      return integerAt<std::uint8_t>(bytes_, offset, normalized_);
    case kInt16:
      return integerAt<std::int16_t>(bytes_, offset, normalized_);
    case kUint16:
      return integerAt<std::uint16_t>(bytes_, offset, normalized_);
    case kUint32:
      return integerAt<std::uint32_t>(bytes_, offset, normalized_);
    default:
      return valueAt<float>(bytes_, offset);
  }
}

glm::dvec4 Accessor::vectorAt(std::size_t element, glm::dvec4 rest) const {
  for (std::size_t i = 0; i < std::min<std::size_t>(width_, 4); ++i) rest[static_cast<int>(i)] = at(element, i);
  return rest;
}

}  // namespace sightline::gltf
