#pragma once

#include <string>
#include <vector>

#include "core/io/vertex_list.h"

/// The syntax of PLY: a header that declares elements, and then their records as text or in binary.
namespace sightline::ply {

struct Type {
  enum class Kind : std::uint8_t { Signed, Unsigned, Real };
  Kind kind = Kind::Real;
  std::size_t size = 4;  ///< in bytes
};

struct Property {
  std::string name;  ///< in lower case
  Type type;
  std::optional<Type> lengthType;  ///< set for a list
};

struct Element {
  std::string name;  ///< in lower case
  std::uint64_t count = 0;
  std::vector<Property> properties;
};

/// The values of each property: one, or any number for a list.
using Record = std::vector<std::vector<Coordinate>>;

/// Hands out a file's records in order. Throws `FormatError` where they are not as the header declares.
class Records {
 public:
  explicit Records(std::string bytes);
  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;

  const std::vector<Element>& elements() const { return elements_; }
  /// From a "comment TextureFile" line, or empty.
  const std::string& texture() const { return texture_; }

  /// The next record, which must be one of this element. It is valid until the next call.
  const Record& next(const Element& element);
  double fractionRead() const { return 1 - static_cast<double>(rest_.size()) / static_cast<double>(bytes_.size()); }
  /// Whether no more than blank space is left.
  bool isAtEnd() const;

 private:
  void readHeader();
  void declare(const std::string& keyword, std::string_view words);
  Coordinate nextText(const Type& type);
  Coordinate nextBinary(const Type& type);
  Coordinate nextValue(const Type& type) { return isText_ ? nextText(type) : nextBinary(type); }
  [[noreturn]] void fail(const std::string& cause) const;

  std::string bytes_;
  std::string_view rest_;
  std::string_view line_;
  std::size_t lineNumber_ = 0;
  bool isText_ = true;
  bool isBigEndian_ = false;
  bool isInHeader_ = true;
  std::vector<Element> elements_;
  std::string texture_;
  Record record_;
};

}  // namespace sightline::ply
