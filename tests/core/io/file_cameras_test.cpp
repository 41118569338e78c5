#include <fmt/core.h>

#include <numbers>

#include "core/scene/scene_hash.h"
#include "tests/core/io/samples.h"

namespace sightline::test {
namespace {

class FileCameras : public Loading {
 protected:
  /// A triangle round the origin of the node "rig", whose other children are these nodes.
  std::string gltfWith(const std::string& nodes, const std::string& children, const std::string& cameras,
                       const std::string& rigPlace = "0, 0, 0") const {
    folder.write("a.bin", packed(-1.0F, -1.0F, 0.0F, 1.0F, -1.0F, 0.0F, 0.0F, 1.0F, 0.0F));
    return folder.write("a.gltf", fmt::format(R"({{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}],
      "nodes": [{{"translation": [{}], "children": [1{}]}}, {{"mesh": 0}}{}], "cameras": {},
      "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}]}}],
      "accessors": [{{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3}}],
      "bufferViews": [{{"buffer": 0, "byteLength": 36}}], "buffers": [{{"uri": "a.bin", "byteLength": 36}}]}})",
                                              rigPlace, children, nodes, cameras));
  }

  /// In centimetres with Z up. The camera is 5 m along -Y and 2 m up, and turned to look along +Y.
  Scene colladaWith(const std::string& optics) const {
    return load("a.dae", R"(<COLLADA version="1.4.1"><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
      <library_cameras><camera id="c"><optics><technique_common>)" +
                             optics + R"(</technique_common></optics></camera>
      </library_cameras><library_geometries><geometry id="g"><mesh><source id="p">
      <float_array id="a" count="9">0 0 0 400 0 0 0 0 300</float_array>
      <technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/>
      <param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
      <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
      <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
      </mesh></geometry></library_geometries><library_visual_scenes><visual_scene id="s">
      <node name="wall"><instance_geometry url="#g"/></node>
      <node name="front door"><translate>0 -500 200</translate><rotate>1 0 0 90</rotate><instance_camera url="#c"/></node>
      </visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)");
  }

  static void expectOnly(const Scene& scene, const std::string& name, const DVec3& eye, const DVec3& ahead,
                         double fovDegrees) {
    ASSERT_EQ(scene.notes.cameras.size(), 1U);
    const FileCamera& own = scene.notes.cameras.front();
    EXPECT_EQ(own.name, name);
    EXPECT_LT(glm::distance(own.camera.eye + scene.origin, eye), 1e-4);
    EXPECT_LT(glm::distance(own.camera.axes().ahead, ahead), 1e-4);
    EXPECT_NEAR(own.camera.fovDegrees, fovDegrees, 1e-3);
  }

  static double degreesSpanning(double halfHeight, double distance) {
    return std::atan(halfHeight / distance) * 360 / std::numbers::pi;
  }

  const std::string halfRadianLens = R"([{"name": "lens", "type": "perspective", "perspective": {"yfov": 0.5}}])";
  const double halfRadian = 90 / std::numbers::pi;
};

TEST_F(FileCameras, AGltfCameraFollowsItsNodeTheUpAxisTheScaleAndTheOrigin) {
  // A quarter turn about +Y takes -Z to -X.
  const std::string file = gltfWith(R"(, {"name": "Tür ##", "camera": 0, "translation": [1, 2, 3], "scale": [5, 5, 5],
                                          "rotation": [0, 0.70710678, 0, 0.70710678]})",
                                    ", 2", halfRadianLens, "500000, 0, 10");
  const Scene scene = loadScene({file});
  EXPECT_EQ(scene.origin.x, 500000);
  expectOnly(scene, "Tür ##", {500001, 2, 13}, {-1, 0, 0}, halfRadian);
  expectOnly(loadScene({file, 'z', 2}), "Tür ##", {1000002, 26, -4}, {-1, 0, 0}, halfRadian);
  expectOnly(loadScene({gltfWith(R"(, {"camera": 0})", ", 2", halfRadianLens), 'z'}), "lens", {0, 0, 0}, {0, -1, 0},
             halfRadian);
}

TEST_F(FileCameras, AnOrthographicCameraShowsAsMuchAtTheScenesMiddle) {
  const std::string lens = R"([{"type": "orthographic", "orthographic": {"xmag": 9, "ymag": 2}}])";
  const std::string far = gltfWith(R"(, {"camera": 0, "translation": [0, 0, 20], "scale": [3, 3, 3]})", ", 2", lens);
  expectOnly(loadScene({far}), "Camera 1", {0, 0, 20}, {0, 0, -1}, degreesSpanning(2, 20));
  expectOnly(loadScene({.name = far, .scale = 10}), "Camera 1", {0, 0, 200}, {0, 0, -1}, degreesSpanning(2, 20));
  expectOnly(loadScene({gltfWith(R"(, {"camera": 0, "translation": [0, 0, 1]})", ", 2", lens)}), "Camera 1",
             {0, 0, 2 * std::numbers::sqrt3}, {0, 0, -1}, 60);
}

TEST_F(FileCameras, ABadGltfCameraCostsOnlyAWarning) {
  const Scene plain = loadScene({gltfWith(R"(, {"camera": 0})", "", halfRadianLens)});
  EXPECT_TRUE(plain.notes.cameras.empty()) << "its node is not in the scene";
  const std::vector<std::pair<std::string, std::string>> faults{
      {R"("camera": 7)", halfRadianLens},
      {R"("camera": "main")", halfRadianLens},
      {R"("camera": 0, "scale": [0, 0, 0])", halfRadianLens},
      {R"("camera": 0, "translation": [1e300, 0, 0])", halfRadianLens},
      {R"("camera": 0)", "{}"},
      {R"("camera": 0)", "[3]"},
      {R"("camera": 0)", R"([{"type": "perspective"}])"},
      {R"("camera": 0)", R"([{"type": "perspective", "perspective": {"yfov": 45}}])"},
      {R"("camera": 0)", R"([{"type": "orthographic", "orthographic": {"ymag": 0}}])"},
      {R"("camera": 0)", R"([{"type": "orthographic", "orthographic": {"ymag": 1e300}}])"}};
  for (const auto& [node, cameras] : faults) {
    SCOPED_TRACE(node + cameras);
    const Scene scene = loadScene({gltfWith(", {" + node + "}", ", 2", cameras)});
    EXPECT_TRUE(scene.notes.cameras.empty());
    EXPECT_THAT(scene.notes.warnings, testing::ElementsAre(testing::HasSubstr("left out 1 camera")));
    EXPECT_EQ(hashScene(scene), hashScene(plain));
  }
}

TEST_F(FileCameras, AColladaLensMayBeGivenInAnyOfItsForms) {
  const double halfAsHigh = degreesSpanning(1, 2);
  for (const auto& [lens, fovDegrees] :
       std::vector<std::pair<std::string, double>>{{"<yfov>40</yfov>", 40},
                                                   {"<yfov>40</yfov><znear>9</znear><zfar>1</zfar>", 40},
                                                   {"<yfov>40</yfov><aspect_ratio>2</aspect_ratio>", 40},
                                                   {"<xfov>80</xfov><yfov>40</yfov>", 40},
                                                   {"<xfov>90</xfov><aspect_ratio>2</aspect_ratio>", halfAsHigh},
                                                   {"<xfov>90</xfov>", degreesSpanning(9, 16)}}) {
    SCOPED_TRACE(lens);
    expectOnly(colladaWith("<perspective>" + lens + "</perspective>"), "front door", {0, 2, 5}, {0, 0, -1}, fovDegrees);
  }
  expectOnly(colladaWith("<orthographic><xmag>200</xmag><aspect_ratio>2</aspect_ratio></orthographic>"), "front door",
             {0, 2, 5}, {0, 0, -1}, degreesSpanning(1, 5));
  for (const char* bad : {"<perspective><yfov>400</yfov></perspective>", "<perspective><yfov>nan</yfov></perspective>",
                          "<orthographic><xmag>1</xmag><aspect_ratio>0</aspect_ratio></orthographic>"})
    EXPECT_TRUE(colladaWith(bad).notes.cameras.empty()) << bad;
}

TEST_F(FileCameras, AnFbxCameraLooksAlongItsNodesX) {
  const std::string file = R"(FBXHeaderExtension: { FBXVersion: 7400
    }
    GlobalSettings: { Properties70: {
      P: "UpAxis", "int", "Integer", "", 1
      P: "UpAxisSign", "int", "Integer", "", 1
      P: "UnitScaleFactor", "double", "Number", "", 1
    } }
    Objects: {
      Geometry: 1, "Geometry::", "Mesh" {
        Vertices: *9 { a: 0,0,0,100,0,0,0,400,200 }
        PolygonVertexIndex: *3 { a: 0,1,-3 }
      }
      Model: 2, "Model::mast", "Mesh" { Version: 232
      }
      Model: 3, "Model::crane", "Camera" { Properties70: {
        P: "Lcl Translation", "Lcl Translation", "", "A", 100, 200, 900
        P: "Lcl Rotation", "Lcl Rotation", "", "A", 0, 90, 0
      } }
      NodeAttribute: 4, "NodeAttribute::lens", "Camera" { Properties70: {
        P: "FieldOfView", "FieldOfView", "", "A", 90
        P: "AspectWidth", "double", "Number", "", 2000
        P: "AspectHeight", "double", "Number", "", 1000
      } }
    }
    Connections: {
      C: "OO", 2, 0
      C: "OO", 1, 2
      C: "OO", 3, 0
      C: "OO", 4, 3
    })";
  expectOnly(load("a.fbx", file), "crane", {1, 2, 9}, {0, 0, -1}, degreesSpanning(1, 2));
  expectOnly(load("a.fbx", replaced(file, R"("Integer", "", 1
      P: "Unit)",
                                    R"("Integer", "", -1
      P: "Unit)")),
             "crane", {1, -2, -9}, {0, 0, 1}, degreesSpanning(1, 2));
  expectOnly(load("a.fbx", replaced(file, "FieldOfView", "FocalLength")), "crane", {1, 2, 9}, {0, 0, -1}, 60);
}

}  // namespace
}  // namespace sightline::test
