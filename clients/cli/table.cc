#include "clients/cli/table.h"

#include <algorithm>
#include <iostream>

#include <absl/strings/ascii.h>

#include "base/printable.h"

namespace temblor::cli {
namespace {

size_t Characters(const std::string& utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xc0) != 0x80; });
}

}  // namespace

void PrintTable(std::vector<std::vector<std::string>> rows) {
  std::vector<size_t> widths;
  for (std::vector<std::string>& row : rows) {
    for (std::string& cell : row) cell = PrintableLine(cell);
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], Characters(row[i]));
  }
  for (const std::vector<std::string>& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i)
      line += row[i] + std::string(widths[i] - Characters(row[i]) + 2, ' ');
    std::cout << absl::StripTrailingAsciiWhitespace(line) << "\n";
  }
}

}  // namespace temblor::cli
