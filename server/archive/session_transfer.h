// One session as a file of its own. That file is a session log too, with a checksum added, so it
// also plays where it lies.
#pragma once

#include <filesystem>

#include "server/archive/short_reads.h"

namespace temblor::server {

// A session that is still playing is taken as far as it has come. `go_on` is asked before each
// row, and an error from it ends the work.
absl::Status ExportSession(const LogReader& reader, int64_t session,
                           const std::filesystem::path& destination,
                           const Interruption& go_on = absl::OkStatus);

// Adds an exported session to a log that no server is writing, and gives its new number. A file
// that is damaged or foreign is refused before the log is opened.
absl::StatusOr<int64_t> ImportSession(const std::filesystem::path& exported,
                                      const std::filesystem::path& log_file);

}  // namespace temblor::server
