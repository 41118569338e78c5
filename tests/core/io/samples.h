#pragma once

#include "tests/core/io/loading.h"

/// Helps to write small scene files by hand.
namespace sightline::test {

template <class... Values>
std::string packed(Values... values) {
  return (std::string(reinterpret_cast<const char*>(&values), sizeof(values)) + ...);
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  EXPECT_THAT(text, testing::HasSubstr(std::string(from)));
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

/// Latin-1 as UTF-16 or UTF-32: each byte gets zeros round it.
inline std::string widened(std::string_view latin1, std::size_t before, std::size_t after) {
  std::string wide;
  for (const char byte : latin1) wide += std::string(before, '\0') + byte + std::string(after, '\0');
  return wide;
}

/// Latin-1 as Windows saves "Unicode".
inline std::string asUtf16(std::string_view latin1) { return "\xFF\xFE" + widened(latin1, 0, 1); }

/// ASCII text as other systems and editors would have saved it.
inline std::vector<std::string> savedForms(const std::string& text) {
  return {"\xEF\xBB\xBF" + text, asUtf16(text), replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          replaced(text, "\n", " \n\n\t")};
}

inline void expectBounds(const Scene& scene, const DVec3& low, const DVec3& high, double tolerance = 1e-3) {
  for (int axis = 0; axis < 3; ++axis) {
    EXPECT_NEAR(scene.origin[axis] + scene.bounds.min[axis], low[axis], tolerance) << "axis " << axis;
    EXPECT_NEAR(scene.origin[axis] + scene.bounds.max[axis], high[axis], tolerance) << "axis " << axis;
  }
}

}  // namespace sightline::test
