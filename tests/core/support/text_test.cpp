#include "core/support/text.h"

#include <gmock/gmock.h>

#include <cmath>

#include "core/support/tally.h"
#include "core/support/wording.h"

namespace sightline::test {
namespace {

TEST(Numbers, OutOfRangeGoToTheRightEnd) {
  const std::string zeros(400, '0');
  EXPECT_EQ(parseNumber("-1e999"), -INFINITY);
  EXPECT_EQ(parseNumber("1" + zeros + "e-1"), INFINITY);
  EXPECT_EQ(parseNumber("0." + zeros + "1"), 0);
  EXPECT_EQ(parseNumber("1e-999"), 0);
  EXPECT_EQ(parseNumber("+-1"), std::nullopt);
}

TEST(Wording, GroupsDigitsInThrees) {
  EXPECT_EQ(withCommas(0), "0");
  EXPECT_EQ(withCommas(999), "999");
  EXPECT_EQ(withCommas(100'000), "100,000");
  EXPECT_EQ(withCommas(10'055'075'616), "10,055,075,616");
}

TEST(Wording, RoundsDurationsUpIntoTheNextUnit) {
  EXPECT_EQ(describeDuration(0.2), "1 s");
  EXPECT_EQ(describeDuration(59.5), "1 min 0 s");
  EXPECT_EQ(describeDuration(3599.5), "1 h 0 min");
  EXPECT_EQ(describeDuration(3.5 * 86400), "3.5 days");
}

TEST(Wording, AnExcerptIsOneLineOfWholeCharacters) {
  EXPECT_EQ(excerpt("two\nlines"), "\"two lines\"");
  EXPECT_EQ(excerpt(std::string(79, 'a') + "é"), '"' + std::string(79, 'a') + "...\"");
}

TEST(Wording, ATallyNamesTheFirstAndCountsTheRest) {
  Tally tally("left out");
  std::vector<std::string> warnings;
  for (const char* name : {"a", "b", "c", "d"}) {
    tally.report(warnings);
    tally.add(name);
  }
  EXPECT_THAT(warnings, testing::ElementsAre("left out: a", "left out: a and 1 more", "left out: a and 2 more"));
}

}  // namespace
}  // namespace sightline::test
