#include "core/io/ifc/step_file.h"
#include "tests/core/io/samples.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// A wall that runs 4 along X from the origin, and is 0.2 thick and 3 high.
const std::string kHouse = R"(ISO-10303-21;
HEADER;
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCPROJECT('p',$,$,$,$,$,$,(#2),#3);
#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#6,$);
#3=IFCUNITASSIGNMENT((#4));
#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#5=IFCCARTESIANPOINT((0.,0.,0.));
#6=IFCAXIS2PLACEMENT3D(#5,$,$);
#7=IFCDIRECTION((0.,0.,1.));
#10=IFCSITE('s',$,$,$,$,#11,$,$,$,$,$,$,$,$);
#11=IFCLOCALPLACEMENT($,#6);
#12=IFCRELAGGREGATES('a',$,$,$,#1,(#10));
#13=IFCRELCONTAINEDINSPATIALSTRUCTURE('c',$,$,$,(#20),#10);
#20=IFCWALL('w',$,'South wall',$,$,#21,#22,$,$);
#21=IFCLOCALPLACEMENT(#11,#6);
#22=IFCPRODUCTDEFINITIONSHAPE($,$,(#23));
#23=IFCSHAPEREPRESENTATION(#2,'Body','SweptSolid',(#24));
#24=IFCEXTRUDEDAREASOLID(#25,$,#7,3.);
#25=IFCRECTANGLEPROFILEDEF(.AREA.,$,#26,4.,0.2);
#26=IFCAXIS2PLACEMENT2D(#27,$);
#27=IFCCARTESIANPOINT((2.,0.1));
ENDSEC;
END-ISO-10303-21;
)";
constexpr double kWallArea = 2 * (12 + 0.8 + 0.6);

/// A hole 1 by 1, exactly as deep as the wall.
const std::string kOpening = R"(#30=IFCOPENINGELEMENT('o',$,$,$,$,#21,#31,$,$);
#31=IFCPRODUCTDEFINITIONSHAPE($,$,(#32));
#32=IFCSHAPEREPRESENTATION(#2,'Body','SweptSolid',(#33));
#33=IFCEXTRUDEDAREASOLID(#34,#35,#7,1.);
#34=IFCRECTANGLEPROFILEDEF(.AREA.,$,#26,1.,0.2);
#35=IFCAXIS2PLACEMENT3D(#36,$,$);
#36=IFCCARTESIANPOINT((0.,0.,1.));
#37=IFCRELVOIDSELEMENT('v',$,$,$,#20,#30);
)";

const std::string kWallAsFaces = R"(#24=IFCPOLYGONALFACESET(#40,$,(#41,#42,#43,#44,#45,#46),$);
#40=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(4.,0.,0.),(4.,0.2,0.),(0.,0.2,0.),(0.,0.,3.),(4.,0.,3.),(4.,0.2,3.),(0.,0.2,3.),
  (1.,0.,1.),(2.,0.,1.),(2.,0.,2.)));
#41=IFCINDEXEDPOLYGONALFACE((1,2,6,5));#42=IFCINDEXEDPOLYGONALFACE((2,3,7,6));#43=IFCINDEXEDPOLYGONALFACE((3,4,8,7));
#44=IFCINDEXEDPOLYGONALFACE((4,1,5,8));#45=IFCINDEXEDPOLYGONALFACE((4,3,2,1));#46=IFCINDEXEDPOLYGONALFACE((5,6,7,8));
)";

/// The house with more entities. The first takes the place of one with its number.
std::string houseWith(const std::string& entities, std::string house = kHouse) {
  if (const std::size_t old = house.find('\n' + entities.substr(0, entities.find('=') + 1)); old != std::string::npos)
    house.erase(old, house.find('\n', old + 1) - old);
  return replaced(house, "ENDSEC;\nEND", entities + "\nENDSEC;\nEND");
}

class Ifc : public Loading {
 protected:
  Scene open(const std::string& text) const { return load("a.ifc", text); }
  bool hides(const std::string& text) const { return firstMaterialOf(open(text)).blocksSight(); }
};

TEST_F(Ifc, KnowsItsDoorsAndTheHeightsOfItsStoreys) {
  EXPECT_FALSE(open(kHouse).objects.front().isDoor);
  EXPECT_TRUE(open(replaced(kHouse, "IFCWALL", "IFCDOOR")).objects.front().isDoor);

  const std::string placed = houseWith(R"(#50=IFCBUILDINGSTOREY('g',$,$,$,$,#21,$,$,.ELEMENT.,0.);
#51=IFCBUILDINGSTOREY('u',$,$,$,$,#52,$,$,.ELEMENT.,2800.);#52=IFCLOCALPLACEMENT(#11,#53);
#53=IFCAXIS2PLACEMENT3D(#54,$,$);#54=IFCCARTESIANPOINT((0.,0.,3000.));)",
                                       replaced(kHouse, "$,.METRE.", ".MILLI.,.METRE."));
  EXPECT_THAT(open(placed).notes.storeys, ElementsAre(0, testing::DoubleNear(3, 1e-6)));
  EXPECT_THAT(open(replaced(placed, "3000.", "0.")).notes.storeys, ElementsAre(0, testing::DoubleNear(2.8, 1e-6)));
}

TEST_F(Ifc, OpensHoweverItWasSaved) {
  std::vector<std::string> forms = savedForms(kHouse);
  forms.insert(forms.end(), {replaced(kHouse, "\n", ""), replaced(kHouse, ",", ", /* it's; */\n")});
  for (const std::string& text : forms) {
    const Scene scene = load("A.IFC", text);
    EXPECT_THAT(labelsOf(scene), ElementsAre("South wall"));
    EXPECT_THAT(scene.notes.warnings, IsEmpty());
    expectBounds(scene, {0, 0, -0.2}, {4, 3, 0});
  }
}

TEST_F(Ifc, AppliesMetricAndImperialUnits) {
  expectBounds(open(replaced(kHouse, "$,.METRE.", ".MILLI.,.METRE.")), {0, 0, -2e-4}, {4e-3, 3e-3, 0}, 1e-6);
  const std::string feet = R"(#4=IFCCONVERSIONBASEDUNIT(*,.LENGTHUNIT.,'FOOT',#40);
#40=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(304.8),#41);#41=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);)";
  expectBounds(open(houseWith(feet)), DVec3(0, 0, -0.2) * 0.3048, DVec3(4, 3, 0) * 0.3048);
}

TEST_F(Ifc, KeepsMillimetresOnAFarSite) {
  const std::string site =
      "#11=IFCLOCALPLACEMENT($,#40);#40=IFCAXIS2PLACEMENT3D(#41,$,$);"
      "#41=IFCCARTESIANPOINT((691000.071,5336000.113,519.));";
  expectBounds(open(houseWith(site)), {691000.071, 519, -5336000.313}, {691004.071, 522, -5336000.113}, 1e-4);
}

TEST(IfcText, HasItsEscapesResolved) {
  EXPECT_EQ(ifc::textIn(R"('T\X2\00FC\X0\r \X\E4\S\_ it''s \\ \X2\D83CDFE0\X0\\X4\0001F3E0\X0\')"),
            "Tür äß it's \\ 🏠🏠");
}

TEST_F(Ifc, FindsElementsOfAnyClassAnywhereButNotSpaces) {
  const Scene scene =
      open(houseWith("#40=IFCSPACE('r',$,'Room',$,$,#21,#22,$,$,$,$);"
                     "#41=IFCCHIMNEY('x',$,$,$,$,#21,#22,$,$);"));
  EXPECT_THAT(labelsOf(scene), ElementsAre("South wall", "IFCCHIMNEY x"));
}

TEST_F(Ifc, CutsOpeningsInAnyKindOfSolid) {
  // Extruded across the wall, as most programs write it.
  std::string across = replaced(kOpening, "#34,#35,#7,1.", "#34,#35,#7,0.2");
  across = replaced(replaced(across, "#26,1.,0.2", "$,1.,1."), "((0.,0.,1.));", "((2.,0.,1.5));");
  across = replaced(across, "(#36,$,$);", "(#36,#38,$);#38=IFCDIRECTION((0.,1.,0.));");
  for (const std::string& house :
       {houseWith(across), houseWith(across, houseWith(kWallAsFaces)), houseWith(kOpening, houseWith(kWallAsFaces))}) {
    const Scene scene = open(house);
    EXPECT_THAT(labelsOf(scene), ElementsAre("South wall"));
    EXPECT_NEAR(areaOf(scene), kWallArea - 2 + 4 * 0.2, 2e-3);
  }
}

TEST_F(Ifc, WarnsOfAnOpeningThatIsNotConvex) {
  const std::string notched =
      replaced(kOpening, "IFCRECTANGLEPROFILEDEF(.AREA.,$,#26,1.,0.2);",
               "IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#50);#50=IFCPOLYLINE((#51,#52,#53,#54,#51));"
               "#51=IFCCARTESIANPOINT((1.,-1.));#52=IFCCARTESIANPOINT((2.,-0.5));"
               "#53=IFCCARTESIANPOINT((3.,-1.));#54=IFCCARTESIANPOINT((2.,1.));");
  EXPECT_THAT(open(houseWith(notched)).notes.warnings, ElementsAre(testing::HasSubstr("not convex")));
  EXPECT_THAT(open(houseWith(kOpening)).notes.warnings, testing::IsEmpty());
}

TEST_F(Ifc, KeepsTheVoidsOfAProfile) {
  const std::string halfPipe = R"(#25=IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,#40,(#41));
#40=IFCCIRCLE(#26,2.);#41=IFCCOMPOSITECURVE((#42,#43),.F.);#42=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#44);
#43=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,#46);#45=IFCCIRCLE(#26,1.);#46=IFCPOLYLINE((#47,#48));
#44=IFCTRIMMEDCURVE(#45,(#47),(IFCPARAMETERVALUE(1.570796)),.T.,.PARAMETER.);
#47=IFCCARTESIANPOINT((2.,-0.9));#48=IFCCARTESIANPOINT((2.,1.1));)";
  const double pi = std::acos(-1.0);
  EXPECT_NEAR(areaOf(open(houseWith(halfPipe))), 2 * 3.5 * pi + 3 * (5 * pi + 2), 0.3);
}

TEST_F(Ifc, WindowsAndGlazedPlatesHideNothing) {
  EXPECT_TRUE(hides(kHouse));
  EXPECT_FALSE(hides(replaced(kHouse, "IFCWALL", "IFCWINDOW")));
  const std::string plate = replaced(kHouse, "IFCWALL", "IFCPLATE");
  const std::string material = "#40=IFCMATERIAL('Glass');#41=IFCRELASSOCIATESMATERIAL('m',$,$,$,(#20),#40);";
  EXPECT_TRUE(hides(plate));
  EXPECT_FALSE(hides(houseWith(material, plate)));
  const std::string inCurtainWall =
      houseWith("#13=IFCRELAGGREGATES('c',$,$,$,#50,(#20));#50=IFCCURTAINWALL('u',$,$,$,$,#21,$,$);", plate);
  EXPECT_FALSE(hides(inCurtainWall));
  EXPECT_TRUE(hides(houseWith(replaced(material, "Glass", "Steel"), inCurtainWall)));
  EXPECT_FALSE(
      hides(houseWith("#40=IFCSTYLEDITEM(#24,(#41),$);#41=IFCSURFACESTYLE($,.BOTH.,(#42));"
                      "#42=IFCSURFACESTYLESHADING(#43,0.5);#43=IFCCOLOURRGB($,0.,0.,1.);")));
}

TEST_F(Ifc, ReadsFaceSets) {
  const std::string faces = houseWith(kWallAsFaces);
  const std::string pierced = replaced(faces, "FACE((1,2,6,5))", "FACEWITHVOIDS((1,2,6,5),((9,10,11)))");
  const std::string renumbered = houseWith("#24=IFCTRIANGULATEDFACESET(#40,$,$,((1,2,3)),(1,2,6));", faces);
  EXPECT_NEAR(areaOf(open(faces)), kWallArea, 1e-4);
  EXPECT_NEAR(areaOf(open(pierced)), kWallArea - 0.5, 1e-4);
  EXPECT_NEAR(areaOf(open(renumbered)), 6, 1e-4);
}

TEST_F(Ifc, ReadsArcsAndSteelProfiles) {
  const std::string profile = "#25=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#40);";
  const std::string indexed =
      "#40=IFCINDEXEDPOLYCURVE(#41,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),$);"
      "#41=IFCCARTESIANPOINTLIST2D(((1.,0.),(0.,1.),(-1.,0.)));";
  const std::string trimmed =
      "#40=IFCTRIMMEDCURVE(#41,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3.14159)),.T.,.PARAMETER.);"
      "#41=IFCCIRCLE(#42,1.);#42=IFCAXIS2PLACEMENT2D(#5,$);";
  for (const std::string& halfCircle : {indexed, trimmed})
    expectBounds(open(houseWith(profile + halfCircle)), {-1, 0, -1}, {1, 3, 0}, 0.02);
  EXPECT_NEAR(areaOf(open(houseWith("#25=IFCLSHAPEPROFILEDEF(.AREA.,$,$,2.,1.,0.1,$,$,$);"))), 6 * 3 + 2 * 0.29, 1e-4);
  EXPECT_NEAR(areaOf(open(houseWith("#25=IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,2.,1.,0.1,$,$);"))),
              (6 + 5.2) * 3 + 2 * 0.56, 1e-3);
}

TEST_F(Ifc, NamesWhatItCannotRead) {
  const std::string advanced = houseWith("#40=IFCADVANCEDBREP($);");
  EXPECT_THAT(open(replaced(advanced, "(#24)", "(#24,#40)")).notes.warnings, ElementsAre(HasSubstr("IFCADVANCEDBREP")));
  EXPECT_THAT(refusal("a.ifc", replaced(advanced, "(#24)", "(#40)")), HasSubstr("IFCADVANCEDBREP"));
  EXPECT_THAT(refusal("a.stp", replaced(kHouse, "IFC4", "AUTOMOTIVE_DESIGN")), HasSubstr("AUTOMOTIVE_DESIGN"));
  EXPECT_THAT(refusal("a.ifc", kHouse.substr(0, kHouse.find("#27="))), HasSubstr("cut short"));
  EXPECT_THAT(refusal("a.ifc", houseWith("#11=IFCLOCALPLACEMENT(#21,#6);")), HasSubstr("nest"));
  for (const std::string point : {"0", "12"})
    EXPECT_THAT(refusal("a.ifc", houseWith(replaced(kWallAsFaces, "(1,2,6,5)", "(1,2,6," + point + ')'))),
                HasSubstr("uses point \"" + point));
}

}  // namespace
}  // namespace sightline::test
