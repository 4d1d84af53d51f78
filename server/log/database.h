#pragma once

#include <concepts>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>
#include <absl/time/time.h>

#include "engine/core/status.h"
#include "engine/core/time.h"

struct sqlite3;
struct sqlite3_stmt;

namespace temblor::server {

struct Blob {
  string_view bytes;
};

// What stands for a `?` in a statement. It owns no bytes.
struct SqlValue {
  SqlValue() = default;
  template <std::integral T>
  SqlValue(T number) : value(static_cast<int64_t>(number)) {}
  SqlValue(string_view text) : value(text) {}
  SqlValue(const std::string& text) : value(string_view(text)) {}
  SqlValue(Blob blob) : value(blob) {}
  SqlValue(Tick tick) : value(Count(tick)) {}
  SqlValue(absl::Time time) : value(absl::ToUnixMillis(time)) {}
  template <typename T>
  SqlValue(const std::optional<T>& maybe) : SqlValue(maybe ? SqlValue(*maybe) : SqlValue()) {}

  std::variant<std::monostate, int64_t, string_view, Blob> value;
};

using SqlValues = std::vector<SqlValue>;

// One row of a result. What it gives lasts until the next row.
class SqlRow {
 public:
  explicit SqlRow(sqlite3_stmt* statement) : statement_(statement) {}

  int size() const;
  bool IsNull(int column) const;
  int64_t Integer(int column) const;
  string_view Bytes(int column) const;
  std::string Text(int column) const { return std::string(Bytes(column)); }
  absl::Time Time(int column) const { return absl::FromUnixMillis(Integer(column)); }
  // Confined to a range in which sums and conversions cannot overflow, whatever the file holds.
  Tick TickIn(int column) const;
  SqlValues Values() const;

 private:
  sqlite3_stmt* statement_;
};

// Over a century, and twice it still fits in nanoseconds.
inline constexpr Tick kLastTick = TickAt(4'000'000'000'000);

// A connection to an SQLite file, for one thread at a time. Errors name the file. DataLoss means
// that the file is damaged; other errors may pass.
class Database {
 public:
  enum class Access { kRead, kWrite };

  static absl::StatusOr<std::unique_ptr<Database>> Open(const std::filesystem::path& file,
                                                        Access access);
  // An empty one in memory.
  static absl::StatusOr<std::unique_ptr<Database>> Scratch();
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  // Any number of statements, without values.
  absl::Status Script(const std::string& sql);
  absl::Status Run(string_view sql, const SqlValues& values = {});
  // `into` is a table, with or without a list of columns.
  absl::Status Insert(string_view into, const SqlValues& values);
  // No statement stays open afterwards.
  absl::Status Each(string_view sql, const SqlValues& values,
                    absl::FunctionRef<void(const SqlRow&)> take);
  // The first column of the only row; nothing for NULL or no row.
  absl::StatusOr<std::optional<int64_t>> Integer(string_view sql, const SqlValues& values = {});
  // All of `work` or none of it, on one view of the file.
  absl::Status Transaction(absl::FunctionRef<absl::Status()> work);

  // Reads the whole file.
  absl::Status CheckIntegrity();

  int64_t changed_rows() const;
  int64_t last_row_id() const;

  const std::filesystem::path& file() const { return file_; }
  absl::Status Damaged(string_view how) const;
  // Whether the last error was that this is no SQLite file at all.
  bool unrecognised() const { return unrecognised_; }
  // Whether the file was deleted or renamed since it was opened.
  bool Moved() const;
  // Whether closing folds the write-ahead file into the main one, as it does by default.
  void CheckpointOnClose(bool checkpoint);

 private:
  Database(std::filesystem::path file, sqlite3* handle) : file_(std::move(file)), handle_(handle) {}

  absl::StatusOr<sqlite3_stmt*> Prepare(string_view sql);
  absl::Status Check(int code);

  const std::filesystem::path file_;
  sqlite3* const handle_;
  absl::flat_hash_map<std::string, sqlite3_stmt*> statements_;
  bool unrecognised_ = false;
};

}  // namespace temblor::server
