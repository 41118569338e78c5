#pragma once

#include <string>

namespace sightline::test {

/// The full path of a file in the checkout, such as "tests/data/court.obj".
std::string projectFile(const std::string& name);

}  // namespace sightline::test
