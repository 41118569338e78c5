#include "core/io/limits.h"

#include <sys/stat.h>

#include <filesystem>

#include "core/io/format_error.h"
#include "core/io/images.h"
#include "core/support/files.h"
#include "tests/core/io/loading.h"
#include "tests/support/fails_with.h"

namespace sightline::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using Limits = Loading;

const std::string kOneFace = "v 0 0 0\nv 4 0 0\nv 0 3 0\nf 1 2 3\n";

TEST_F(Limits, AFileThatOnlyClaimsItsSizeIsNotRead) {
  const std::string file = folder.write("a.obj", kOneFace);
  for (const auto& [size, cause] :
       {std::pair(kLargestFile + 1, "a.obj: is larger than the limit of 16 GiB"), {kLargestFile, "never written"}}) {
    std::filesystem::resize_file(file, size);
    EXPECT_THAT([&] { loadScene({file}); }, failsWith(cause));
  }
}

TEST_F(Limits, SideFilesThatCannotBeReadCostOnlyAWarning) {
  ASSERT_EQ(mkfifo(folder.path("pipe").c_str(), S_IRWXU), 0);
  std::filesystem::resize_file(folder.write("huge", ""), kLargestFile + 1);
  std::string longWay;
  for (int i = 0; i < 2000; ++i) longWay += "./";
  for (const std::string& name : {"pipe"s, "/dev/zero"s, "huge"s, longWay + "gone"}) {
    folder.write("m.mtl", "newmtl a\nmap_Kd " + name);
    const Scene scene = load("a.obj", ("mtllib m.mtl\nusemtl a\n" + kOneFace).append("mtllib ").append(name));
    EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr(name), HasSubstr(name)));
  }
}

TEST_F(Limits, HugeIndicesAreRefusedByTheirLine) {
  for (const char* index : {"2147483647", "2147483648", "4294967297", "-2147483648", "99999999999999999999"})
    EXPECT_THAT(refusal("a.obj", kOneFace + "f 1 2 " + index), testing::AllOf(HasSubstr("line 5"), HasSubstr(index)));
}

TEST_F(Limits, AnImageMustBeAbleToHoldItsPixels) {
  EXPECT_FALSE(decodeImage("\0\0\2\0\0\0\0\0\0\0\0\0\0\x40\0\x40\x20\0 a TGA of 16,384 pixels a side"s));
  EXPECT_FALSE(decodeImage("P6 16384 16384 255\nabc"));
  EXPECT_FALSE(decodeImage("P5 16385 1 255\n" + std::string(16385, 'x')));
  EXPECT_TRUE(decodeImage("P5 16384 1 255\n" + std::string(16384, 'x')));
  EXPECT_TRUE(decodeImage(encodePng({256, 256, std::vector<std::uint8_t>(std::size_t{4} * 256 * 256)})));
}

TEST_F(Limits, TwoStripsDoNotMakeAHugeTexture) {
  const std::vector<std::uint8_t> pixels(std::size_t{4} * 16384);
  EXPECT_EQ(withOpacity({16384, 1, pixels}, {1, 16384, pixels}).rgba.size(), pixels.size());
}

TEST_F(Limits, MoreMemoryThanTheMachineHasIsRefused) {
  EXPECT_NO_THROW(checkMemory(1'000'000));
  EXPECT_THROW(checkMemory(std::uint64_t{1} << 60U), FormatError);
}

TEST_F(Limits, FilesThatAreNoModelsAreRefusedByWhatTheyAre) {
  EXPECT_THAT(refusal("a.glb", "version https://git-lfs.github.com/spec/v1\n"), HasSubstr("Git LFS"));
  EXPECT_THAT(refusal("a.obj", "\n<!DOCTYPE html><p>404"), HasSubstr("web page"));
  EXPECT_THAT(refusal("a.obj", "\x1F\x8B\x08 packed"), HasSubstr("unpack"));
  EXPECT_THAT(refusal("a.docx", "Dear reader"), HasSubstr("format"));
}

}  // namespace
}  // namespace sightline::test
