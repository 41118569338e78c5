#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/process.h"

/// Runs the program, and checks how it ends.
namespace sightline::test {

/// What a command prints, which must succeed.
inline std::vector<nlohmann::json> jsonLinesOf(const std::vector<std::string>& arguments) {
  const Outcome outcome = runSightline(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  std::vector<nlohmann::json> lines;
  std::istringstream text(outcome.out);
  for (std::string line; std::getline(text, line);) lines.push_back(nlohmann::json::parse(line));
  return lines;
}

inline void expectRefusal(const Outcome& outcome, const testing::Matcher<std::string>& message) {
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, message);
}

inline void expectRefusal(const std::vector<std::string>& arguments, const testing::Matcher<std::string>& message) {
  expectRefusal(runSightline(arguments), message);
}

}  // namespace sightline::test
