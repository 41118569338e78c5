#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/io/glb_writer.h"
#include "core/io/limits.h"
#include "core/scene/scene_hash.h"
#include "core/support/files.h"
#include "core/support/random.h"
#include "tests/core/io/loading.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;

const std::vector<Vec3> kTriangle{{0, 0, 0}, {4, 0, 0}, {0, 3, 0}};

template <class Item>
std::string bytesOf(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

/// Starts as one node with one triangle.
class Gltf : public Loading {
 protected:
  Gltf() { addAccessor(bytesOf(kTriangle), 3, "VEC3"); }

  /// Returns the new view's index, which is also its buffer's.
  std::size_t addView(const std::string& bytes) {
    const std::string index = std::to_string(file["buffers"].size());
    folder.write("data " + index + ".bin", bytes);
    file["bufferViews"].push_back({{"buffer", file["buffers"].size()}, {"byteLength", bytes.size()}});
    file["buffers"].push_back({{"uri", "data%20" + index + ".bin"}, {"byteLength", bytes.size()}});
    return file["buffers"].size() - 1;
  }

  std::size_t addAccessor(const std::string& bytes, int count, const char* type, int component = 5126) {
    const json accessor{{"bufferView", addView(bytes)}, {"count", count}, {"type", type}, {"componentType", component}};
    file["accessors"].push_back(accessor);
    return file["accessors"].size() - 1;
  }

  json& primitive() { return file["meshes"][0]["primitives"][0]; }
  Scene loaded() const { return load("a.gltf", file.dump()); }

  /// The file with these changes, each a JSON pointer and its new value.
  std::string changed(const char* changes) const {
    json copy = file;
    const json parsed = json::parse(changes);
    for (const auto& [pointer, value] : parsed.items()) copy[json::json_pointer(pointer)] = value;
    return copy.dump();
  }

  json file = json::parse(R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
                              "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]})");
};

TEST_F(Gltf, EachNodeIsOneObjectAndSharesItsMesh) {
  file["meshes"][0]["primitives"].push_back(json(primitive()));
  file["nodes"] = json::parse(R"([{"name": "street", "children": [2, 1], "translation": [10, 0, 0], "scale": [2, 2, 2]},
      {"mesh": 0, "rotation": [0, 0, 1, 0]}, {"name": "%s \"#", "mesh": 0, "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,5,1]},
      {"name": "not in the scene", "mesh": 0}])");
  const Scene scene = loaded();
  ASSERT_THAT(labelsOf(scene), ElementsAre("%s \"#", "street"));
  EXPECT_EQ(scene.meshes.size(), 1);
  EXPECT_EQ(scene.triangleCount, 4);
  EXPECT_EQ(scene.objects[0].bounds.max, Vec3(18, 6, 10));
  EXPECT_EQ(scene.objects[1].bounds.min, Vec3(2, -6, 0));
}

TEST_F(Gltf, OnlyCertainlyOpaqueMaterialsBlockSight) {
  primitive()["material"] = 0;
  const auto blocks = [&](const char* material) {
    file["materials"][0] = json::parse(material);
    return firstMaterialOf(loaded()).blocksSight();
  };
  EXPECT_TRUE(blocks("{}"));
  EXPECT_TRUE(blocks(R"({"pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.5]}})"));
  EXPECT_TRUE(blocks(R"({"extensions": {"KHR_materials_transmission": {}}})"));
  EXPECT_TRUE(blocks(R"({"alphaMode": " Opaque "})"));
  EXPECT_FALSE(blocks(R"({"alphaMode": "MASK"})"));
  EXPECT_FALSE(blocks(R"({"alphaMode": "BLEND"})"));
  EXPECT_FALSE(blocks(R"({"alphaMode": "HASHED"})"));
  EXPECT_FALSE(blocks(R"({"extensions": {"KHR_materials_transmission": {"transmissionFactor": 0.01}}})"));
}

TEST_F(Gltf, ReadsEmbeddedQuantizedAndSparseData) {
  const Scene embedded = load("a.gltf", changed(R"({"/buffers/0/uri":
      "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAQAAAAAAAAAAAAAAAAAAAQEAAAAAA"})"));
  EXPECT_EQ(embedded.meshes[0].positions, kTriangle);

  primitive()["attributes"]["POSITION"] =
      addAccessor(bytesOf<std::int16_t>({0, 0, 0, 9, -32768, 0, 0, 9, 0, 32767, 0, 9}), 3, "VEC3", 5122);
  file["bufferViews"][1]["byteStride"] = 8;
  file["accessors"][1]["normalized"] = true;
  EXPECT_THAT(loaded().meshes[0].positions, ElementsAre(Vec3(0), Vec3(-1, 0, 0), Vec3(0, 1, 0)));

  const json sparse{{"count", 1},
                    {"indices", {{"bufferView", addView("\2")}, {"componentType", 5121}}},
                    {"values", {{"bufferView", addView(bytesOf<std::int16_t>({0, 0, 32767}))}}}};
  file["accessors"][1]["sparse"] = sparse;
  EXPECT_THAT(loaded().meshes[0].positions, ElementsAre(Vec3(0), Vec3(-1, 0, 0), Vec3(0, 0, 1)));
}

TEST_F(Gltf, ReadsStripsAndFans) {
  primitive()["attributes"]["POSITION"] =
      addAccessor(bytesOf<Vec3>({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}), 4, "VEC3");
  primitive()["mode"] = 5;
  EXPECT_THAT(loaded().meshes[0].triangles, ElementsAre(Triangle{0, 1, 2}, Triangle{1, 3, 2}));
  primitive()["mode"] = 6;
  primitive()["indices"] = addAccessor(bytesOf<std::uint16_t>({0, 1, 3, 2}), 4, "SCALAR", 5123);
  EXPECT_THAT(loaded().meshes[0].triangles, ElementsAre(Triangle{0, 1, 3}, Triangle{0, 3, 2}));
}

TEST_F(Gltf, ReadsDraco) {
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(1);
  const int id = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  builder.SetAttributeValuesForFace(id, draco::FaceIndex(0), kTriangle.data(), &kTriangle[1], &kTriangle[2]);
  draco::EncoderBuffer buffer;
  ASSERT_TRUE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok());
  file["accessors"][0].erase("bufferView");
  const std::size_t view = addView({buffer.data(), buffer.size()});
  primitive()["extensions"]["KHR_draco_mesh_compression"] = {{"bufferView", view}, {"attributes", {{"POSITION", id}}}};
  EXPECT_THAT(loaded().meshes[0].positions, testing::UnorderedElementsAreArray(kTriangle));
  EXPECT_THAT(refusal("a.gltf", changed(R"({"/bufferViews/1/byteLength": 12})")), HasSubstr("Draco"));
}

TEST_F(Gltf, ReadsMeshopt) {
  std::vector<unsigned char> packed(meshopt_encodeVertexBufferBound(3, sizeof(Vec3)));
  packed.resize(meshopt_encodeVertexBuffer(packed.data(), packed.size(), kTriangle.data(), 3, sizeof(Vec3)));
  const std::size_t buffer = addView(bytesOf(packed));
  file["buffers"][0].erase("uri");
  file["bufferViews"][0]["extensions"]["EXT_meshopt_compression"] = {
      {"buffer", buffer}, {"byteLength", packed.size()}, {"byteStride", 12}, {"count", 3}, {"mode", "ATTRIBUTES"}};
  EXPECT_EQ(loaded().meshes[0].positions, kTriangle);
}

TEST_F(Gltf, PlacesGpuInstancesWithinTheirNode) {
  file["nodes"][0]["scale"] = {2, 2, 2};
  file["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] = 0;
  const Scene scene = loaded();
  ASSERT_EQ(scene.objects.size(), 3);
  EXPECT_EQ(scene.objects[2].bounds.min, Vec3(0, 6, 0));
}

TEST_F(Gltf, ShowsMorphsAndSkinsInTheirSavedPose) {
  primitive()["targets"][0]["POSITION"] = 0;
  file["meshes"][0]["weights"][0] = 0.5;
  EXPECT_EQ(loaded().bounds.max, Vec3(6, 4.5, 0));

  primitive()["attributes"]["JOINTS_0"] = addAccessor(std::string(12, '\0'), 3, "VEC4", 5121);
  primitive()["attributes"]["WEIGHTS_0"] = addAccessor(bytesOf(std::vector(3, Vec4(1, 0, 0, 0))), 3, "VEC4");
  file["skins"][0]["joints"][0] = 1;
  file["nodes"] = json::parse(R"([{"mesh": 0, "skin": 0, "translation": [99, 0, 0]}, {"translation": [0, 0, 7]}])");
  file["scenes"][0]["nodes"] = {0, 1};
  EXPECT_EQ(loaded().bounds.max, Vec3(6, 4.5, 7));
}

TEST_F(Gltf, ASkinWhoseJointsAreNotInTheSceneRestsAsItWasBound) {
  primitive()["attributes"]["JOINTS_0"] = addAccessor(std::string(12, '\0'), 3, "VEC4", 5121);
  primitive()["attributes"]["WEIGHTS_0"] = addAccessor(bytesOf(std::vector(3, Vec4(1, 0, 0, 0))), 3, "VEC4");
  const std::vector<Vec4> unbind{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, -7, 1}};
  file["skins"][0] = {{"joints", {1}}, {"inverseBindMatrices", addAccessor(bytesOf(unbind), 1, "MAT4")}};
  file["nodes"] = json::parse(R"([{"mesh": 0, "skin": 0}, {"translation": [0, 0, 7]}])");
  EXPECT_EQ(loaded().bounds.max, Vec3(4, 3, 0));
}

TEST_F(Gltf, AMirroredNodeKeepsItsPlace) {
  const Scene scene = load("a.gltf", changed(R"({"/nodes/0/scale": [-2, 1, 1]})"));
  EXPECT_EQ(scene.bounds.min, Vec3(-8, 0, 0));
  EXPECT_DOUBLE_EQ(areaOf(scene), 12);
}

TEST_F(Gltf, NestsUpToTheLimit) {
  const auto nested = [&](std::size_t depth) {
    file["nodes"] = json::array();
    for (std::size_t i = 0; i < depth; ++i) file["nodes"].push_back({{"children", {i + 1}}});
    file["nodes"].push_back({{"mesh", 0}});
    return file.dump();
  };
  EXPECT_EQ(load("a.gltf", nested(kDeepestNesting)).triangleCount, 1);
  EXPECT_THAT(refusal("a.gltf", nested(kDeepestNesting + 1)), HasSubstr("nest over 10000"));
}

TEST_F(Gltf, RefusesCountsThatNoDataBacks) {
  file["accessors"][1] = {{"count", 20'000'000}, {"type", "VEC3"}, {"componentType", 5126}};
  file["accessors"][2] = file["accessors"][1];
  file["accessors"][2]["sparse"] = {
      {"count", 1}, {"indices", {{"bufferView", 0}, {"componentType", 5121}}}, {"values", {{"bufferView", 0}}}};
  for (const char* change :
       {R"({"/meshes/0/primitives/0/attributes/POSITION": 1})", R"({"/meshes/0/primitives/0/attributes/POSITION": 2})",
        R"({"/meshes/0/primitives/0/indices": 1})",
        R"({"/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE": 2})"})
    EXPECT_THAT(refusal("a.gltf", changed(change)), HasSubstr("claims 20000000 elements")) << change;
  EXPECT_THAT(refusal("a.gltf", changed(R"({"/bufferViews/0/extensions/EXT_meshopt_compression":
      {"buffer": 0, "byteLength": 36, "byteStride": 12, "count": 300000000, "mode": "ATTRIBUTES"}})")),
              HasSubstr("meshopt"));

  // Version 2.2 with edge breaking, and then 2^28 vertices and triangles.
  using namespace std::string_literals;
  const std::size_t view = addView("DRACO\2\2\1\1\0\0\0\x80\x80\x80\x80\1\x80\x80\x80\x80\1"s);
  primitive()["extensions"]["KHR_draco_mesh_compression"] = {{"bufferView", view}};
  EXPECT_THAT(refusal("a.gltf", file.dump()), HasSubstr("claim to hold 268435456 triangles"));
}

TEST_F(Gltf, RefusesToUseItsDataOverAndOverBeyondTheLimits) {
  const std::size_t many = addAccessor(std::string(900'000, '\0'), 300'000, "VEC3", 5121);
  json node{{"mesh", 0}};
  node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] = many;
  file.erase("scenes");
  file["nodes"] = std::vector(100, node);
  EXPECT_THAT(refusal("a.gltf", file.dump()), HasSubstr("more objects than the limit"));

  primitive() = {{"attributes", {{"POSITION", many}}}, {"mode", 5}};
  file["nodes"] = std::vector(4000, json{{"mesh", 0}, {"weights", {1}}});
  EXPECT_THAT(refusal("a.gltf", file.dump()), HasSubstr("more triangles than the limit"));
}

TEST_F(Gltf, OffsetsMayNeedMoreThan32Bits) {
  constexpr std::size_t kFar = 5'000'000'000;
  std::filesystem::resize_file(folder.write("data 0.bin", ""), kFar);
  std::ofstream(folder.path("data 0.bin"), std::ios::app) << bytesOf(kTriangle);
  file["bufferViews"][0]["byteOffset"] = kFar;
  EXPECT_EQ(loaded().meshes[0].positions, kTriangle);
  EXPECT_THAT(refusal("a.gltf", changed(R"({"/accessors/0/byteOffset": 4294967296})")), HasSubstr("more than its"));
  EXPECT_THAT(refusal("a.gltf", changed(R"({"/bufferViews/0/byteOffset": 1e30})")), HasSubstr("too large"));
}

TEST_F(Gltf, ViewsOfADataFileMayOverlap) {
  folder.write("data 0.bin", bytesOf<Vec3>({{0, 0, 0}, {4, 0, 0}, {0, 3, 0}, {0, 0, 2}}));
  const Scene scene = load("a.gltf", changed(R"({"/bufferViews/1": {"buffer": 0, "byteOffset": 12, "byteLength": 36},
      "/accessors/1": {"bufferView": 1, "count": 3, "type": "VEC3", "componentType": 5126},
      "/meshes/0/primitives/1/attributes/POSITION": 1})"));
  EXPECT_THAT(scene.meshes[0].corners(0), testing::ElementsAreArray(kTriangle));
  EXPECT_THAT(scene.meshes[0].corners(1), ElementsAre(kTriangle[1], kTriangle[2], Vec3(0, 0, 2)));
}

TEST_F(Gltf, ADataFileBeyondTheLimitIsNotRead) {
  std::filesystem::resize_file(folder.path("data 0.bin"), kLargestFile + 1);
  EXPECT_THAT(refusal("a.gltf", file.dump()), HasSubstr("data 0.bin: is larger than the limit"));
}

TEST_F(Gltf, RefusesBrokenFilesWithTheCause) {
  for (const auto& [change, cause] : std::vector<std::pair<const char*, const char*>>{
           {R"({"/asset/version": "1.0"})", "only glTF 2"},
           {R"({"/extensionsRequired": ["ACME_voxels"]})", "ACME_voxels"},
           {R"({"/buffers/0/uri": "gone.bin"})", "gone.bin"},
           {R"({"/bufferViews/0/byteOffset": 4})", "40 are needed"},
           {R"({"/accessors/0/count": 4000000000})", "4000000000 elements"},
           {R"({"/accessors/0/count": "3"})", "\"count\" must be a number"},
           {R"({"/nodes/0/mesh": 5})", "\"meshes\" has no entry 5"},
           {R"({"/nodes/0/children": [0]})", "contains itself"},
           {R"({"/nodes/0/scale": [1, 1]})", "3 numbers"},
           {R"({"/meshes/0/primitives/0/mode": 1})", "no triangles"}})
    EXPECT_THAT(refusal("a.gltf", changed(change)), HasSubstr(cause)) << change;
  EXPECT_THAT(refusal("a.gltf", file.dump().substr(0, 99)), HasSubstr("cut short"));
  primitive()["indices"] = addAccessor(bytesOf<std::uint8_t>({0, 1, 3}), 3, "SCALAR", 5121);
  EXPECT_THAT(refusal("a.gltf", file.dump()), HasSubstr("vertex 3"));
}

Scene variedScene() {
  SceneMaker maker;
  maker.add("wall \"1\"\n", box({0, 0, 0}, {1.1F, 2.2F, 0.3F}), {.texture = TextureId{0}})
      .addInstance("mirrored ü", DTransform({-0.6, 0, 0.8}, {0, 1.7, 0}, {0.8, 0, 0.6}, {100.1, 0, 1e-7}))
      .add("leaf", cube({5, 0, 0}), {.alphaMode = AlphaMode::Mask, .alphaCutoff = 0.25F})
      .add("pane", cube({7, 0, 0}), {.color = {1, 0, 0, 0.5F}, .alphaMode = AlphaMode::Blend})
      .add("lens", cube({9, 0, 0}), {.transmission = 0.75F});
  maker.draft().textures.push_back({2, 1, {1, 2, 3, 255, 4, 5, 6, 7}});
  maker.draft().meshes[0].colors.assign(36, Rgba8{1, 2, 3, 255});
  return maker.build();
}

TEST_F(Gltf, AnExportedSceneComesBackTheSame) {
  const Scene scene = variedScene();
  writeGlb(scene, folder.path("out.glb"));
  const Scene back = loadScene({folder.path("out.glb")});
  EXPECT_EQ(hashScene(back), hashScene(scene));
  EXPECT_THAT(labelsOf(back), ElementsAre("0 wall \"1\"", "1 mirrored ü", "2 leaf", "3 pane", "4 lens"));
  ASSERT_EQ(back.meshes.size(), 4);
  EXPECT_EQ(back.meshes[0].colors, scene.meshes[0].colors);
  EXPECT_EQ(back.textures.at(0).rgba, scene.textures[0].rgba);
  EXPECT_EQ(back.materials.at(1).alphaCutoff, 0.25F);
  EXPECT_EQ(back.materials.at(2).color, Vec4(1, 0, 0, 0.5F));
  EXPECT_EQ(back.materials.at(3).transmission, 0.75F);
}

TEST_F(Gltf, ADamagedFileIsRefusedOrGivesASoundScene) {
  writeGlb(variedScene(), folder.path("out.glb"));
  const std::string whole = folder.read("out.glb");
  EXPECT_THAT(refusal("a.glb", whole.substr(0, whole.size() - 1)), HasSubstr("cut short"));
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    std::string bytes = whole;
    char& victim = bytes[random.below(bytes.size())];
    const bool isDigit = victim >= '0' && victim <= '9';  // another digit keeps the JSON valid, and goes deeper
    victim = static_cast<char>(isDigit ? '0' + random.below(10) : random.below(256));
    try {
      EXPECT_TRUE(std::isfinite(areaOf(load("a.glb", bytes)))) << "seed " << seed;
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr("a.glb: ")) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace sightline::test
