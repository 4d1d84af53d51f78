#include "server/log/database.h"

#include <algorithm>
#include <cstring>

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <sqlite3.h>
#include <unistd.h>

namespace temblor::server {
namespace {

constexpr int kBusyTimeoutMs = 1000;

struct Binder {
  // SQLite takes a null pointer for NULL, and an empty view may hold one.
  static const char* Data(string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

  int operator()(std::monostate /*null*/) const { return sqlite3_bind_null(statement, index); }
  int operator()(int64_t number) const { return sqlite3_bind_int64(statement, index, number); }
  int operator()(string_view text) const {
    return sqlite3_bind_text64(statement, index, Data(text), text.size(), nullptr, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    return sqlite3_bind_blob64(statement, index, Data(blob.bytes), blob.bytes.size(), nullptr);
  }

  sqlite3_stmt* statement;
  int index;
};

// No name has a special meaning here, as ":memory:" otherwise would.
std::string UriOf(const std::filesystem::path& file, Database::Access access) {
  std::error_code error;
  const std::filesystem::path full =
      std::filesystem::weakly_canonical(std::filesystem::absolute(file, error), error);
  const std::string name = error ? file.string() : full.string();
  // SQLite reads a log by way of a write-ahead file, which it cannot make in a backup's read-only
  // folder. Where there is none, nobody is writing, and it can do without.
  const bool frozen = access == Database::Access::kRead &&
                      ::access(full.parent_path().c_str(), W_OK) != 0 &&
                      !std::filesystem::exists(name + "-wal", error);
  return absl::StrCat(
      "file:", absl::StrReplaceAll(name, {{"%", "%25"}, {"?", "%3f"}, {"#", "%23"}}),
      frozen ? "?immutable=1" : "");
}

}  // namespace

int SqlRow::size() const { return sqlite3_column_count(statement_); }

bool SqlRow::IsNull(int column) const {
  return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

int64_t SqlRow::Integer(int column) const { return sqlite3_column_int64(statement_, column); }

string_view SqlRow::Bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

Tick SqlRow::TickIn(int column) const {
  return std::clamp(TickAt(Integer(column)), Tick(), kLastTick);
}

SqlValues SqlRow::Values() const {
  SqlValues values(size());
  for (int column = 0; column < std::ssize(values); ++column) {
    const int type = sqlite3_column_type(statement_, column);
    if (type == SQLITE_INTEGER) values[column] = Integer(column);
    if (type == SQLITE_TEXT) values[column] = Bytes(column);
    if (type == SQLITE_BLOB) values[column] = Blob{Bytes(column)};
  }
  return values;
}

absl::StatusOr<std::unique_ptr<Database>> Database::Open(const std::filesystem::path& file,
                                                         Access access) {
  const std::string uri = UriOf(file, access);
  const int flags =
      access == Access::kRead ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  sqlite3* handle = nullptr;
  const int code =
      sqlite3_open_v2(uri.c_str(), &handle, flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, nullptr);
  std::unique_ptr<Database> database(new Database(file, handle));
  RETURN_IF_ERROR(database->Check(code));
  sqlite3_busy_timeout(handle, kBusyTimeoutMs);
  // The file may come from anywhere, so it gets to run no SQL of its own.
  for (const int feature : {SQLITE_DBCONFIG_ENABLE_TRIGGER, SQLITE_DBCONFIG_ENABLE_VIEW,
                            SQLITE_DBCONFIG_TRUSTED_SCHEMA}) {
    sqlite3_db_config(handle, feature, 0, nullptr);
  }
  return database;
}

absl::StatusOr<std::unique_ptr<Database>> Database::Scratch() {
  sqlite3* handle = nullptr;
  const int code = sqlite3_open(":memory:", &handle);
  std::unique_ptr<Database> database(new Database("memory", handle));
  RETURN_IF_ERROR(database->Check(code));
  return database;
}

Database::~Database() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

absl::Status Database::Script(const std::string& sql) {
  return Check(sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr));
}

absl::Status Database::Run(string_view sql, const SqlValues& values) {
  return Each(sql, values, [](const SqlRow&) {});
}

absl::Status Database::Insert(string_view into, const SqlValues& values) {
  const std::vector<string_view> indices(values.size(), "?");
  return Run(absl::StrCat("INSERT INTO ", into, " VALUES (", absl::StrJoin(indices, ", "), ")"),
             values);
}

absl::Status Database::Each(string_view sql, const SqlValues& values,
                            absl::FunctionRef<void(const SqlRow&)> take) {
  ASSIGN_OR_RETURN(sqlite3_stmt* const statement, Prepare(sql));
  for (int i = 0; i < std::ssize(values); ++i) {
    RETURN_IF_ERROR(Check(std::visit(Binder{statement, i + 1}, values[i].value)));
  }
  int code = SQLITE_OK;
  while ((code = sqlite3_step(statement)) == SQLITE_ROW) take(SqlRow(statement));
  absl::Status status = Check(code);
  sqlite3_reset(statement);
  return status;
}

absl::StatusOr<std::optional<int64_t>> Database::Integer(string_view sql, const SqlValues& values) {
  std::optional<int64_t> result;
  RETURN_IF_ERROR(Each(sql, values, [&](const SqlRow& row) {
    if (!row.IsNull(0)) result = row.Integer(0);
  }));
  return result;
}

absl::Status Database::Transaction(absl::FunctionRef<absl::Status()> work) {
  RETURN_IF_ERROR(Run(sqlite3_db_readonly(handle_, "main") == 1 ? "BEGIN" : "BEGIN IMMEDIATE"));
  absl::Status status = work();
  if (status.ok()) status = Run("COMMIT");
  if (sqlite3_get_autocommit(handle_) == 0) Run("ROLLBACK").IgnoreError();
  return status;
}

absl::Status Database::CheckIntegrity() {
  std::string verdict;
  RETURN_IF_ERROR(
      Each("PRAGMA integrity_check(1)", {}, [&](const SqlRow& row) { verdict = row.Text(0); }));
  return verdict == "ok" ? absl::OkStatus() : Damaged("it fails SQLite's integrity check");
}

int64_t Database::changed_rows() const { return sqlite3_changes64(handle_); }

int64_t Database::last_row_id() const { return sqlite3_last_insert_rowid(handle_); }

absl::Status Database::Damaged(string_view how) const {
  return absl::DataLossError(absl::StrCat(file_.string(), " is damaged: ", how));
}

bool Database::Moved() const {
  int moved = 0;
  sqlite3_file_control(handle_, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

void Database::CheckpointOnClose(bool checkpoint) {
  sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, checkpoint ? 0 : 1, nullptr);
}

absl::StatusOr<sqlite3_stmt*> Database::Prepare(string_view sql) {
  if (const auto known = statements_.find(sql); known != statements_.end()) return known->second;
  sqlite3_stmt* statement = nullptr;
  RETURN_IF_ERROR(Check(
      sqlite3_prepare_v2(handle_, sql.data(), static_cast<int>(sql.size()), &statement, nullptr)));
  statements_.emplace(sql, statement);
  return statement;
}

absl::Status Database::Check(int code) {
  if (code == SQLITE_OK || code == SQLITE_DONE) return absl::OkStatus();
  unrecognised_ = code == SQLITE_NOTADB;
  std::string cause = sqlite3_errmsg(handle_);
  // Our statements are sound, so a plain error means that a table or a column is gone.
  for (const int damage : {SQLITE_CORRUPT, SQLITE_NOTADB, SQLITE_ERROR, SQLITE_CONSTRAINT}) {
    if (code == damage) return Damaged(cause);
  }
  if (const int error = sqlite3_system_errno(handle_);
      error != 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN)) {
    absl::StrAppend(&cause, " (", std::strerror(error), ")");
  }
  return absl::UnavailableError(absl::StrCat(file_.string(), ": ", cause));
}

}  // namespace temblor::server
