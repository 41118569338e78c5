#include "core/io/obj/contents.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "core/io/colors.h"
#include "core/io/limits.h"
#include "core/io/obj/statements.h"
#include "core/io/reader.h"
#include "core/support/text.h"

namespace sightline::obj {
namespace {

constexpr std::size_t kStatementsPerReport = 1U << 16U;
constexpr std::size_t kUsualCorners = 24;  ///< those of a box
constexpr Rgba8 kWhite{255, 255, 255, 255};

/// Statements that say nothing about surfaces.
bool isHarmless(std::string_view keyword) {
  constexpr std::array kKnown{"s", "l", "p", "vp", "mg", "lod", "bevel", "usemap", "maplib", "vc"};
  return std::ranges::find(kKnown, keyword) != kKnown.end();
}

class Parser {
 public:
  explicit Parser(std::string_view text) : statement_(text), size_(text.size()) {}

  Contents parse(const Progress& progress) {
    for (std::size_t count = 0; statement_.next(); ++count) {
      if (count % kStatementsPerReport == 0)
        progress.report(kReadingStage, 1 - static_cast<double>(statement_.bytesLeft()) / static_cast<double>(size_));
      readStatement();
    }
    if (highestPosition_ > contents_.positions.size())
      throw FormatError(fmt::format("line {}: a face uses vertex {}, but the file has only {}", lineOfHighest_,
                                    highestPosition_, contents_.positions.size()));
    if (!contents_.colors.empty()) contents_.colors.resize(contents_.positions.size(), kWhite);
    if (skipped_ > 0)
      contents_.warnings.push_back(
          fmt::format("skipped lines that are not understood: {}, the first being {}", skipped_, firstSkipped_));
    return std::move(contents_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw FormatError(fmt::format("line {}: {}", statement_.line(), cause));
  }

  void skip(const std::string& what) {
    if (skipped_++ == 0) firstSkipped_ = fmt::format("line {} ({})", statement_.line(), what);
  }

  void readStatement() {
    const std::string_view keyword = statement_.keyword();
    if (keyword == "v") {
      readPosition();
    } else if (keyword == "f") {
      readFace();
    } else if (keyword == "vt") {
      readNumbers(1);
      contents_.uvs.emplace_back(numbers_[0], 1 - (numbers_.size() > 1 ? numbers_[1] : 0));
    } else if (keyword == "vn") {
      readNumbers(3);
      contents_.normals.emplace_back(numbers_[0], numbers_[1], numbers_[2]);
    } else if (keyword == "o" || keyword == "g" || keyword == "usemtl") {
      readHeading();
    } else if (keyword == "mtllib") {
      if (materialFiles_.emplace(statement_.name()).second) contents_.materialFiles.emplace_back(statement_.name());
    } else if (!isHarmless(keyword)) {
      skip(excerpt(keyword));
    }
  }

  void readHeading() {
    const std::string_view name = contents_.names.emplace_back(statement_.name());
    if (statement_.keyword() == "o") {
      heading_.object = name;
      heading_.group = {};
      ++heading_.objectNumber;
    } else {
      (statement_.keyword() == "g" ? heading_.group : heading_.material) = name;
    }
    startsRun_ = true;
  }

  void readNumbers(std::size_t fewest) {
    numbers_.clear();
    for (std::string_view word; !(word = statement_.takeArgument()).empty();) {
      const std::optional<double> number = parseNumber(word);
      if (!number) fail(excerpt(word) + " is not a number");
      numbers_.push_back(*number);
    }
    if (numbers_.size() < fewest)
      fail(fmt::format("\"{}\" needs {} numbers, but has {}", statement_.keyword(), fewest, numbers_.size()));
  }

  void readPosition() {
    readNumbers(3);
    if (numbers_.size() >= 6) {
      Vec3 color(numbers_[3], numbers_[4], numbers_[5]);
      if (largestComponent(color) >= 2) color /= 255;
      contents_.colors.resize(contents_.positions.size(), kWhite);
      contents_.colors.push_back(packColor(linearFromSrgb({color, 1})));
    }
    contents_.positions.emplace_back(numbers_[0], numbers_[1], numbers_[2]);
  }

  /// Removes the first index from "1/2/3". A negative one counts back from `count`, and gives 0 if it goes too far.
  std::uint32_t takeIndex(std::string_view& word, std::size_t count) const {
    if (word.starts_with('+')) word.remove_prefix(1);
    int index = 0;
    const char* const first = std::to_address(word.begin());
    const auto [end, error] = std::from_chars(first, std::to_address(word.end()), index);
    const auto length = static_cast<std::size_t>(end - first);
    if (error == std::errc::result_out_of_range || (length < word.size() && word[length] != '/'))
      fail(excerpt(word.substr(0, word.find('/'))) + " is not a vertex number");
    word.remove_prefix(std::min(length + 1, word.size()));
    if (index >= 0) return static_cast<std::uint32_t>(index);
    return static_cast<std::uint32_t>(std::max<std::int64_t>(static_cast<std::int64_t>(count) + index + 1, 0));
  }

  Corner readCorner(std::string_view word) {
    std::string_view rest = word;
    const Corner corner{takeIndex(rest, contents_.positions.size()), takeIndex(rest, contents_.uvs.size()),
                        takeIndex(rest, contents_.normals.size())};
    if (corner.position == 0) fail("a face uses vertex " + excerpt(word) + ", but vertices count from 1");
    if (corner.position > highestPosition_) {
      highestPosition_ = corner.position;
      lineOfHighest_ = statement_.line();
    }
    return corner;
  }

  void startRun() {
    if (contents_.runs.empty() || contents_.runs.back().objectNumber != heading_.objectNumber)
      checkObjectCount(++objectCount_);
    contents_.runs.push_back(heading_);
    contents_.runs.back().corners.reserve(kUsualCorners);
    contents_.runs.back().faceSizes.reserve(kUsualCorners / 3);
    startsRun_ = false;
  }

  void readFace() {
    face_.clear();
    for (std::string_view word; !(word = statement_.takeArgument()).empty();) face_.push_back(readCorner(word));
    if (face_.size() < 3) {
      skip("a face with fewer than three corners");
      return;
    }
    triangleCount_ += face_.size() - 2;
    checkTriangleCount(triangleCount_);
    if (startsRun_) startRun();
    Run& run = contents_.runs.back();
    run.corners.insert(run.corners.end(), face_.begin(), face_.end());
    run.faceSizes.push_back(static_cast<std::uint32_t>(face_.size()));
  }

  Statements statement_;
  std::size_t size_;
  Contents contents_;
  Run heading_;  ///< the names in force, without faces
  bool startsRun_ = true;
  std::size_t objectCount_ = 0;
  std::size_t triangleCount_ = 0;
  std::set<std::string> materialFiles_;
  std::vector<double> numbers_;
  std::vector<Corner> face_;
  std::uint32_t highestPosition_ = 0;  ///< checked at the end, since faces may come before their vertices
  std::size_t lineOfHighest_ = 0;
  std::size_t skipped_ = 0;
  std::string firstSkipped_;
};

}  // namespace

Contents parseContents(std::string_view text, const Progress& progress) { return Parser(text).parse(progress); }

}  // namespace sightline::obj
