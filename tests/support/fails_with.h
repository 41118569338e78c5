#pragma once

#include <gmock/gmock.h>

#include "core/support/errors.h"

namespace sightline::test {

/// Matches a function that throws an `InputError` with these words in it.
inline auto failsWith(const std::string& words) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

}  // namespace sightline::test
