#include "tests/support/test_scenes.h"

namespace sightline::test {

Soup quad(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) { return {a, b, c, a, c, d}; }

Soup box(const Vec3& low, const Vec3& high) {
  const Box bounds{low, high};
  const auto side = [&](unsigned a, unsigned b, unsigned c, unsigned d) {
    return quad(bounds.corner(a), bounds.corner(b), bounds.corner(c), bounds.corner(d));
  };
  return side(0, 2, 3, 1) + side(4, 5, 7, 6) + side(0, 4, 6, 2) + side(1, 3, 7, 5) + side(0, 1, 5, 4) +
         side(2, 6, 7, 3);
}

Soup cube(const Vec3& center, float size) { return box(center - size / 2, center + size / 2); }

Soup operator+(Soup first, const Soup& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

SceneMaker& SceneMaker::add(std::string name, const Soup& soup, const Material& material) {
  Mesh mesh{.positions = soup};
  for (std::uint32_t i = 0; i < soup.size(); i += 3) mesh.triangles.push_back({i, i + 1, i + 2});
  mesh.parts = {{0, static_cast<std::uint32_t>(mesh.triangles.size()), idAt<MaterialId>(draft_.materials.size())}};
  draft_.materials.push_back(material);
  draft_.meshes.push_back(std::move(mesh));
  return addInstance(std::move(name), DTransform(1));
}

SceneMaker& SceneMaker::addInstance(std::string name, const DTransform& transform) {
  draft_.instances.push_back({std::move(name), idAt<MeshId>(draft_.meshes.size() - 1), transform});
  return *this;
}

SceneMaker& SceneMaker::addMover(std::string name, const Soup& soup, Route route, float start) {
  add(std::move(name), soup);
  draft_.instances.back().motion = RoutePlace{static_cast<std::uint32_t>(draft_.routes.size()), start};
  draft_.routes.push_back(std::move(route));
  return *this;
}

}  // namespace sightline::test
