#include "tests/support/street_scene.h"

#include <fmt/core.h>

#include "tests/support/test_scenes.h"

namespace sightline::test::street {

std::string write(const ScratchFolder& folder, const std::string& name, const std::string& houseName) {
  const Soup block = box({-0.5, 0, -0.5}, {0.5, 1, 0.5});
  const std::string_view bytes(reinterpret_cast<const char*>(block.data()), block.size() * sizeof(Vec3));
  folder.write("block.bin", bytes);
  return folder.write(name + ".gltf", fmt::format(R"({{
    "asset": {{"version": "2.0", "copyright": "The tests"}},
    "scene": 0, "scenes": [{{"nodes": [0, 1, 2, 3]}}],
    "nodes": [{{"name": "Ground", "mesh": 0, "translation": [0, -1, -10], "scale": [60, 1, 70]}},
              {{"name": "Terrace", "mesh": 0, "translation": [0, -0.5, -12], "scale": [40, 12, 4]}},
              {{"name": "{0}", "mesh": 0, "translation": [0, 0, -30], "scale": [8, 6, 8]}},
              {{"name": "Kiosk", "mesh": 0, "translation": [8, 0, 20], "scale": [2, 3, 2]}}],
    "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}]}}],
    "accessors": [{{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": {1},
                    "min": [-0.5, 0, -0.5], "max": [0.5, 1, 0.5]}}],
    "bufferViews": [{{"buffer": 0, "byteLength": {2}}}],
    "buffers": [{{"uri": "block.bin", "byteLength": {2}}}]}})",
                                                  houseName, block.size(), bytes.size()));
}

}  // namespace sightline::test::street
