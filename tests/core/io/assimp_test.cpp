#include "tests/core/io/loading.h"

/// FBX, 3DS, STL and PLY. Each sample holds the triangle (0, 0, 0), (1, 0, 0), (0, 4, 2).
namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using AssimpFormats = Loading;

constexpr Vec3 kSizeWithYUp{1, 4, 2};
constexpr Vec3 kSizeWithZUp{1, 2, 4};

template <class... Values>
std::string packed(Values... values) {
  return (std::string(reinterpret_cast<const char*>(&values), sizeof(values)) + ...);
}

const std::string kCorners = packed(0.0F, 0.0F, 0.0F, 1.0F, 0.0F, 0.0F, 0.0F, 4.0F, 2.0F);
const std::string kTextStl =
    "solid mast\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 4 2\nendloop\nendfacet\nendsolid";

const std::string kFbxContent = R"(
Objects: {
  Geometry: 1, "Geometry::", "Mesh" {
    Vertices: *9 { a: 0,0,0,1,0,0,0,4,2 }
    PolygonVertexIndex: *3 { a: 0,1,-3 }
    LayerElementMaterial: 0 {
      MappingInformationType: "AllSame"
      ReferenceInformationType: "IndexToDirect"
      Materials: *1 { a: 0 }
    }
    Layer: 0 { LayerElement: {
      Type: "LayerElementMaterial"
      TypedIndex: 0
    } }
  }
  Model: 2, "Model::mast", "Mesh" { Version: 232
  }
  Material: 3, "Material::glass", "" { Properties70: {
    P: "DiffuseColor", "Color", "", "A", 0, 0, 1
    P: "Opacity", "double", "Number", "", 0.5
  } }
}
Connections: {
  C: "OO", 2, 0
  C: "OO", 1, 2
  C: "OO", 3, 2
}
)";

std::string fbx(const std::string& upAxis, const std::string& centimetres) {
  std::string settings = R"(P: "UpAxis", "int", "Integer", "", )" + upAxis + '\n';
  settings += R"(P: "UnitScaleFactor", "double", "Number", "", )" + centimetres + '\n';
  return "FBXHeaderExtension: { FBXVersion: 7400\n}\nGlobalSettings: { Properties70: {\n" + settings + "} }" +
         kFbxContent;
}

std::string chunk(std::uint16_t id, const std::string& content) {
  return packed(id, static_cast<std::uint32_t>(content.size() + 6)) + content;
}

std::string threeDs() {
  const auto words = [](auto... values) { return packed(static_cast<std::uint16_t>(values)...); };
  const std::string glass = std::string("glass") + '\0';
  const std::string material = chunk(0xA000, glass) + chunk(0xA020, chunk(0x0010, packed(0.0F, 0.0F, 1.0F))) +
                               chunk(0xA050, chunk(0x0030, words(50)));
  const std::string faces = words(1, 0, 1, 2, 0) + chunk(0x4130, glass + words(1, 0));
  const std::string mesh = chunk(0x4100, chunk(0x4110, words(3) + kCorners) + chunk(0x4120, faces));
  const std::string mast = std::string("mast") + '\0';
  const std::string hierarchy = chunk(0xB000, chunk(0xB002, chunk(0xB010, mast + words(0, 0, 0xFFFF))));
  return chunk(0x4D4D, chunk(0x3D3D, chunk(0xAFFF, material) + chunk(0x4000, mast + mesh)) + hierarchy);
}

std::string ply(const std::string& format, const std::string& data) {
  return "ply\nformat " + format + " 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
         "element face 2\nproperty list uchar int vertex_indices\nend_header\n" + data;
}

void expectBlueGlassMast(const Scene& scene, const Vec3& size) {
  EXPECT_THAT(labelsOf(scene), ElementsAre("mast"));
  EXPECT_LT(glm::distance(scene.bounds.size(), size), 1e-4);
  const Material& material = firstMaterialOf(scene);
  EXPECT_EQ(material.name, "glass");
  EXPECT_LT(glm::distance(material.color, Vec4(0, 0, 1, 0.5F)), 0.01);
  EXPECT_FALSE(material.blocksSight());
}

TEST_F(AssimpFormats, FbxKeepsItsAxisUnitsNamesAndMaterials) {
  expectBlueGlassMast(load("y.fbx", fbx("1", "100")), kSizeWithYUp);
  expectBlueGlassMast(load("z.fbx", fbx("2", "50")), kSizeWithZUp / 2.0F);
}

TEST_F(AssimpFormats, ThreeDsIsTurnedUpright) { expectBlueGlassMast(load("a.3ds", threeDs()), kSizeWithZUp); }

TEST_F(AssimpFormats, StlIsReadAsTextAndAsBinary) {
  const std::string header = "solid, as some exporters start even a binary file";
  const std::string binary =
      header + std::string(80 - header.size(), ' ') + packed(1, 0.0F, 0.0F, 0.0F) + kCorners + std::string(2, '\0');
  for (const Scene& scene : {load("text.stl", kTextStl), load("mast.stl", binary)}) {
    EXPECT_THAT(labelsOf(scene), ElementsAre("mast"));
    EXPECT_EQ(scene.bounds.size(), kSizeWithYUp);
    EXPECT_TRUE(firstMaterialOf(scene).blocksSight());
  }
}

TEST_F(AssimpFormats, AreRefusedWhereverTheyAreCut) {
  const std::string binary = ply("binary_little_endian", kCorners + packed('\3', 0, 1, 2, '\3', 2, 1, 0));
  EXPECT_EQ(load("a.ply", binary).triangleCount, 2);
  for (std::size_t size = 4; size < binary.size(); ++size)
    EXPECT_THAT(refusal("a.ply", binary.substr(0, size)), HasSubstr("cut short")) << size;
  const std::string text = ply("ascii", "0 0 0\n1 0 0\n0 4 2\n3 0 1 2\n");
  EXPECT_EQ(load("a.ply", text + "3 2 1 0\n").triangleCount, 2);
  EXPECT_THAT(refusal("a.ply", text), HasSubstr("cut short"));
  EXPECT_THAT(refusal("a.stl", kTextStl.substr(0, kTextStl.find("endsolid"))), HasSubstr("cut short"));
}

}  // namespace
}  // namespace sightline::test
