#pragma once

#include <map>

#include "clients/cli/command.h"
#include "engine/text/setting.h"

namespace temblor::cli {

// A flag for each of TableKeys().
struct TableOptions {
  void AddTo(Command& command);
  // Those given, typed as in a scene, for ReadDataTable.
  Setting keys() const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

}  // namespace temblor::cli
