#pragma once

#include <optional>
#include <string>

#include "clients/cli/command.h"
#include "clients/cli/input_files.h"
#include "proto/connection.h"
#include "server/archive/log_archive.h"
#include "temblor/v1/archive.grpc.pb.h"

namespace temblor::cli {

// A session log: a file on this computer, or a running server's. Both answer the calls of
// archive.proto with the same code, so a command prints the same from either.
class LogSource {
 public:
  using Archive = v1::Archive::Stub;

  // `--db`, and `--server` or an invitation. Unlike with other commands, only these choose a
  // server.
  void AddTo(Command& command);

  bool remote() const { return server_.has_value(); }
  const std::string& database() const { return database_; }
  // For a command that writes the log.
  absl::Status RequireFile(string_view command) const;
  // Someone who has set a usual invitation may expect it to be used.
  void NoteUnusedInvitation() const;
  // This computer's, for a request.
  absl::StatusOr<std::string> TimeZone() const;

  template <typename Request, typename Reply>
  absl::StatusOr<Reply> Ask(grpc::Status (Archive::*method)(grpc::ClientContext*, const Request&,
                                                            Reply*),
                            const Request& request) const {
    if (!remote()) return server::LogArchive(database_).Answer(request);
    grpc::ClientContext context;
    SetTimeout(context, std::chrono::minutes(2));
    Reply reply;
    RETURN_IF_ERROR(Explain((*stub_.*method)(&context, request, &reply)));
    return reply;
  }

  // As `sessions events` takes them. With `to` and `from` empty, all of the session.
  absl::StatusOr<v1::FoundSpan> Find(const std::string& session, const std::string& from = "",
                                     const std::string& to = "") const;

  // Without a `path`, to standard output. A failure or a signal leaves no file.
  absl::Status Save(const v1::DownloadRequest& request,
                    const std::optional<std::string>& path) const;
  absl::Status SaveSession(int64_t session, const std::string& path) const;
  // As WAV or FLAC, by the ending of `path`.
  absl::Status SaveSound(v1::DownloadRequest request, const std::string& path) const;

 private:
  using Transfer = std::function<absl::Status(const server::PieceSink&, std::stop_token)>;

  absl::Status Choose();
  absl::Status Explain(const grpc::Status& status) const;
  absl::Status CheckOutput(const std::string& path) const;
  absl::Status WriteTo(const std::optional<std::string>& path, const Transfer& transfer) const;
  template <typename Request>
  Transfer TransferOf(std::unique_ptr<grpc::ClientReader<v1::FilePiece>> (Archive::*method)(
                          grpc::ClientContext*, const Request&),
                      const Request& request) const;

  std::string database_;
  std::string usual_database_;
  std::optional<std::string> address_;
  std::optional<std::string> invitation_;
  std::optional<std::string> invitation_file_;
  std::optional<Endpoint> server_;
  std::unique_ptr<Archive> stub_;
};

}  // namespace temblor::cli
