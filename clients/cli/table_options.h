#pragma once

#include <map>

#include "clients/cli/command.h"
#include "engine/table/data_table.h"
#include "engine/text/setting.h"

namespace temblor::cli {

// A flag for each key that says how to read a table.
struct TableOptions {
  void AddTo(Command& command, std::span<const TableKey> keys = TableKeys());
  // Those given, typed as in a scene, for ReadDataTable.
  Setting keys() const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

}  // namespace temblor::cli
