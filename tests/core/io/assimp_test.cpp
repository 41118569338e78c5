#include <sys/stat.h>

#include "tests/core/io/loading.h"
#include "tests/core/io/samples.h"

/// FBX and 3DS. Each sample holds the triangle (0, 0, 0), (1, 0, 0), (0, 4, 2).
namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using AssimpFormats = Loading;

constexpr Vec3 kSizeWithYUp{1, 4, 2};
constexpr Vec3 kSizeWithZUp{1, 2, 4};

const std::string kPackedCorners = packed(0.0F, 0.0F, 0.0F, 1.0F, 0.0F, 0.0F, 0.0F, 4.0F, 2.0F);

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

std::string fbx(const std::string& upAxis, const std::string& centimetres, const std::string& sign = "1") {
  std::string settings = R"(P: "UpAxis", "int", "Integer", "", )" + upAxis + '\n';
  settings += R"(P: "UpAxisSign", "int", "Integer", "", )" + sign + '\n';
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
  const std::string mesh = chunk(0x4100, chunk(0x4110, words(3) + kPackedCorners) + chunk(0x4120, faces));
  const std::string mast = std::string("mast") + '\0';
  const std::string hierarchy = chunk(0xB000, chunk(0xB002, chunk(0xB010, mast + words(0, 0, 0xFFFF))));
  return chunk(0x4D4D, chunk(0x3D3D, chunk(0xAFFF, material) + chunk(0x4000, mast + mesh)) + hierarchy);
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

TEST_F(AssimpFormats, FbxStandsUprightWhicheverWayIsUp) {
  const Vec3 reach(1, 4, 2);
  for (int axis = 0; axis < 3; ++axis) {
    const Box above = load("a.fbx", fbx(std::to_string(axis), "100")).bounds;
    const Box below = load("a.fbx", fbx(std::to_string(axis), "100", "-1")).bounds;
    EXPECT_EQ(Vec2(above.min.y, above.max.y), Vec2(0, reach[axis]));
    EXPECT_EQ(Vec2(below.min.y, below.max.y), Vec2(-reach[axis], 0));
  }
  EXPECT_EQ(loadScene({folder.write("a.fbx", fbx("0", "100", "-1")), 'y'}).bounds.max, reach);
}

TEST_F(AssimpFormats, FbxTurnsAboutItsPivotInCentimetres) {
  const Scene scene = load("a.fbx", replaced(fbx("1", "1"), "Version: 232", R"(Properties70: {
    P: "RotationPivot", "Vector3D", "Vector", "", 100, 0, 0
    P: "Lcl Rotation", "Lcl Rotation", "", "A", 0, 0, 180
    P: "GeometricTranslation", "Vector3D", "Vector", "", 0, 0, 50
  })"));
  EXPECT_THAT(labelsOf(scene), ElementsAre("mast"));
  expectBounds(scene, {1.99, -0.04, 0.5}, {2, 0, 0.52});
}

TEST_F(AssimpFormats, TextFbxOpensHoweverItWasSaved) {
  for (const std::string& text : savedForms(fbx("1", "100"))) expectBlueGlassMast(load("A.FBX", text), kSizeWithYUp);
}

TEST_F(AssimpFormats, FbxThatClaimsTooMuchIsRefused) {
  EXPECT_THAT(refusal("a.fbx", replaced(fbx("1", "100"), "*9", "*2000000000")),
              testing::AnyOf(HasSubstr("left out"), HasSubstr("memory allowed")));
  EXPECT_THAT(refusal("a.fbx", replaced(fbx("1", "100"), "7400", "6100")), HasSubstr("FBX 6"));
}

TEST_F(AssimpFormats, APipeNamedAsASideFileIsNotOpened) {
  ASSERT_EQ(mkfifo(folder.path("pipe.lwo").c_str(), 0600), 0);
  const std::string scene = "LWSC\n3\n\nLoadObjectLayer 1 " + folder.path("pipe.lwo") + '\n';
  EXPECT_THAT(refusal("a.lws", scene), HasSubstr("no triangles"));
}

}  // namespace
}  // namespace sightline::test
