#include "clients/dashboard/files.h"

#include <string>

#include "bundle_digest.h"

// The assembler copies the bundle in; a compiler would take seconds over it as an array.
asm("/* " TEMBLOR_DASHBOARD_DIGEST
    " */\n"
    ".pushsection .rodata\n"
    "kDashboardBegin:\n"
    ".incbin \"" TEMBLOR_DASHBOARD_BUNDLE
    "\"\n"
    "kDashboardEnd:\n"
    ".popsection");
extern "C" [[gnu::visibility("hidden")]] const char kDashboardBegin[], kDashboardEnd[];

namespace temblor::dashboard {
namespace {

std::string_view TakeLine(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(line.size() + 1);
  return line;
}

// Reads what build.js wrote.
std::map<std::string_view, std::string_view> Unpack(std::string_view rest) {
  std::map<std::string_view, std::string_view> files;
  while (!rest.empty()) {
    const std::string_view path = TakeLine(rest);
    const size_t size = std::stoul(std::string(TakeLine(rest)));
    files[path] = rest.substr(0, size);
    rest.remove_prefix(size);
  }
  return files;
}

}  // namespace

const std::map<std::string_view, std::string_view>& Files() {
  static const auto kFiles = Unpack({kDashboardBegin, kDashboardEnd});
  return kFiles;
}

}  // namespace temblor::dashboard
