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

/// ASCII text as other systems and editors would have saved it.
inline std::vector<std::string> savedForms(const std::string& text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  return {"\xEF\xBB\xBF" + text, wide, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          replaced(text, "\n", " \n\n\t")};
}

inline void expectBounds(const Scene& scene, const DVec3& low, const DVec3& high, double tolerance = 1e-3) {
  for (int axis = 0; axis < 3; ++axis) {
    EXPECT_NEAR(scene.origin[axis] + scene.bounds.min[axis], low[axis], tolerance) << "axis " << axis;
    EXPECT_NEAR(scene.origin[axis] + scene.bounds.max[axis], high[axis], tolerance) << "axis " << axis;
  }
}

}  // namespace sightline::test
