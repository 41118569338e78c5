#include "core/io/completeness.h"

#include <algorithm>
#include <charconv>

#include "core/io/reader.h"
#include "core/io/text.h"

namespace sightline {
namespace {

void require(bool isComplete) {
  if (!isComplete) throw FormatError("the file is cut short");
}

/// One property of a PLY element, by its sizes in bytes.
struct Property {
  std::size_t lengthSize = 0;  ///< 0 unless it is a list
  std::size_t valueSize = 0;
};

struct Element {
  std::uint64_t count = 0;
  std::vector<Property> properties;
};

struct PlyHeader {
  std::string format;
  std::vector<Element> elements;
};

std::size_t sizeOfType(std::string_view type) {
  if (type.ends_with("char") || type.ends_with('8')) return 1;
  if (type.ends_with("short") || type.ends_with("16")) return 2;
  return type == "double" || type.ends_with("64") ? 8 : 4;
}

Element elementFrom(std::string_view words) {
  takeWord(words);
  const std::string_view digits = takeWord(words);
  Element element;
  std::from_chars(std::to_address(digits.begin()), std::to_address(digits.end()), element.count);
  return element;
}

Property propertyFrom(std::string_view words) {
  const std::string_view type = takeWord(words);
  if (type != "list") return {0, sizeOfType(type)};
  return {sizeOfType(takeWord(words)), sizeOfType(takeWord(words))};
}

PlyHeader parseHeader(std::string_view text) {
  PlyHeader header;
  while (!text.empty()) {
    std::string_view line = takeLine(text);
    const std::string_view keyword = takeWord(line);
    if (keyword == "format") header.format = takeWord(line);
    if (keyword == "element") header.elements.push_back(elementFrom(line));
    if (keyword == "property" && !header.elements.empty())
      header.elements.back().properties.push_back(propertyFrom(line));
  }
  return header;
}

void skipLine(std::string_view& data) {
  const std::size_t start = data.find_first_not_of(" \t\r\n");
  require(start != std::string_view::npos);
  data.remove_prefix(std::min(data.find_first_of("\r\n", start), data.size()));
}

void skipProperty(std::string_view& data, const Property& property, bool bigEndian) {
  require(property.lengthSize <= data.size());
  std::uint64_t length = property.lengthSize == 0 ? 1 : 0;
  for (std::size_t i = 0; i < property.lengthSize; ++i)
    length = length << 8U | static_cast<unsigned char>(data[bigEndian ? i : property.lengthSize - 1 - i]);
  require(length <= (data.size() - property.lengthSize) / property.valueSize);
  data.remove_prefix(property.lengthSize + length * property.valueSize);
}

void checkPly(std::string_view bytes) {
  const std::size_t headerSize = bytes.find("end_header");
  const std::size_t lineEnd = bytes.find_first_of("\r\n", headerSize);
  require(lineEnd != std::string_view::npos);
  const PlyHeader header = parseHeader(decodeText(std::string(bytes.substr(0, headerSize))).utf8);
  const bool isText = header.format == "ascii";
  const bool bigEndian = header.format == "binary_big_endian";
  std::string_view data = bytes.substr(lineEnd + (bytes.substr(lineEnd).starts_with("\r\n") ? 2 : 1));
  for (const auto& [count, properties] : header.elements) {
    for (std::uint64_t i = 0; i < count && !properties.empty(); ++i) {
      if (isText)
        skipLine(data);
      else
        for (const Property& property : properties) skipProperty(data, property, bigEndian);
    }
  }
}

/// A binary STL file may start with "solid" too, but has no such lines.
void checkStl(std::string_view bytes) {
  const std::size_t lastLoop = bytes.rfind("outer loop");
  require(lastLoop == std::string_view::npos || bytes.find("endsolid", lastLoop) != std::string_view::npos);
}

}  // namespace

void checkComplete(std::string_view bytes) {
  if (lowerCase(bytes.substr(0, 4)) == "ply\n" || lowerCase(bytes.substr(0, 4)) == "ply\r") checkPly(bytes);
  if (bytes.starts_with("solid")) checkStl(bytes);
}

}  // namespace sightline
