// The tables of a session log, and their versions. docs/reference/log.md describes them.
#pragma once

#include <array>

#include "server/log/database.h"

namespace temblor::server {

// With SQLite's usual 4,096, a state of 2 kB would have a page to itself and waste half of it.
inline constexpr int kPageBytes = 1024;

inline constexpr char kCreateChecksum[] = "CREATE TABLE checksum (value INTEGER NOT NULL) STRICT";

// Those whose rows begin with a session and a tick.
inline constexpr std::array kTimelineTables = {"inputs", "events", "states", "loudness", "clock"};

int SchemaVersion();
// Whether the file's format has versions of scenes, and fades.
absl::StatusOr<bool> HasEdits(Database& database);

// The version of a session log, or nothing for a file without tables. Another program's database is
// InvalidArgument, and a newer version's is FailedPrecondition. Writes nothing.
absl::StatusOr<std::optional<int>> CheckSchema(Database& database);

// Refuses tables that are not exactly those of the file's version, and so might hold anything. An
// exported session's checksum is the one addition.
absl::Status CheckTables(Database& database);

// Creates the tables, or brings older ones up to date.
absl::Status UpdateSchema(Database& database);

absl::Status NotASessionLog(const std::filesystem::path& file);

}  // namespace temblor::server
