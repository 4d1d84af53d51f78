#include "clients/cli/terminal.h"

#include <algorithm>
#include <cstdio>
#include <iostream>

#include <absl/strings/ascii.h>
#include <unistd.h>

#include "base/printable.h"

namespace temblor::cli {
namespace {

// Holds nothing back, so each insertion into the stream must be of whole characters.
class PrintableFilter final : public std::streambuf {
 public:
  explicit PrintableFilter(std::FILE* file) : file_(file) {}

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    // `trace` prints millions of numbers, which are not worth a copy each.
    if (std::all_of(text, text + size, absl::ascii_isprint)) {
      return static_cast<std::streamsize>(std::fwrite(text, 1, size, file_));
    }
    const std::string shown = Printable({text, static_cast<size_t>(size)});
    return std::fwrite(shown.data(), 1, shown.size(), file_) == shown.size() ? size : 0;
  }

  int_type overflow(int_type c) override {
    if (c == traits_type::eof()) return traits_type::not_eof(c);
    const char byte = traits_type::to_char_type(c);
    return xsputn(&byte, 1) == 1 ? c : traits_type::eof();
  }

  int sync() override { return std::fflush(file_); }

  std::FILE* const file_;
};

}  // namespace

void FilterStandardStreams() {
  // Never destroyed, because the streams are flushed after all else.
  std::cout.rdbuf(new PrintableFilter(stdout));
  std::cerr.rdbuf(new PrintableFilter(stderr));
}

void PrintUnfiltered(string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size()) {
    std::cout.setstate(std::ios::badbit);
  }
}

void PrintFileContents(string_view bytes) {
  if (isatty(STDOUT_FILENO) != 0) return PrintUnfiltered(Printable(bytes));
  PrintUnfiltered(bytes);
}

}  // namespace temblor::cli
