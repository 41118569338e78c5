#include "tests/support/project_file.h"

namespace sightline::test {

std::string projectFile(const std::string& name) { return SIGHTLINE_SOURCE_DIR "/" + name; }

}  // namespace sightline::test
