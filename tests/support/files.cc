#include "tests/support/files.h"

#include <cstdlib>
#include <fstream>

#include <nlohmann/json.hpp>

namespace temblor::test {

std::filesystem::path SourcePath(const std::string& relative) {
  return std::filesystem::path(TEMBLOR_SOURCE_DIR) / relative;
}

const nlohmann::json& Reference() {
  static const nlohmann::json values =
      nlohmann::json::parse(std::ifstream(SourcePath("tests/data/reference.json")));
  return values;
}

TemporaryFolder::TemporaryFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "temblor-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace temblor::test
