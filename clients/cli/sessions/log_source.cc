#include "clients/cli/sessions/log_source.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>

#include "base/file_endings.h"
#include "base/files.h"
#include "clients/cli/options.h"
#include "clients/cli/stop.h"
#include "clients/cli/terminal.h"
#include "proto/invitation.h"
#include "server/archive/session_transfer.h"
#include "server/log/log_file.h"
#include "server/log/time_zones.h"

namespace temblor::cli {
namespace {

server::Interruption UntilStopped(std::stop_token stop) {
  return [stop = std::move(stop)] {
    return stop.stop_requested() ? absl::CancelledError("stopped; nothing was written")
                                 : absl::OkStatus();
  };
}

}  // namespace

void LogSource::AddTo(Command& command) {
  AddDatabaseOption(command, database_);
  usual_database_ = database_;
  command
      .Text("--server", "HOST:PORT", address_, "The log of this running server, in place of --db")
      .Text("--invitation", "TEXT", invitation_, "The same for a line from `temblor invite`")
      .Text("--invitation-file", "FILE", invitation_file_,
            "The same from a file, unseen by other users")
      .Prepare([this] { return Choose(); });
}

absl::Status LogSource::Choose() {
  if (!address_ && !invitation_ && !invitation_file_) return absl::OkStatus();
  if (database_ != usual_database_) return Invalid("give --db or a server, not both");
  if (invitation_ && invitation_file_)
    return Invalid("give --invitation or --invitation-file, not both");
  const absl::StatusOr<Endpoint> invited = invitation_        ? ParseInvitation(*invitation_)
                                           : invitation_file_ ? ReadInvitation(*invitation_file_)
                                                              : Endpoint();
  if (!invited.ok())
    return Invalid(invitation_ ? "--invitation: " : "--invitation-file: ",
                   invited.status().message());
  server_ = *invited;
  if (address_) {
    RETURN_IF_ERROR(Within("--server", ParseHostPort(*address_).status()));
    server_->address = ParseHostPort(*address_)->ToString();
  }
  ASSIGN_OR_RETURN(const std::shared_ptr<grpc::Channel> channel, Connect(*server_));
  stub_ = v1::Archive::NewStub(channel);
  return absl::OkStatus();
}

absl::Status LogSource::RequireFile(string_view command) const {
  if (!remote()) return absl::OkStatus();
  return Invalid("`sessions ", command,
                 "` writes the log, which a running server lets nobody else ",
                 "do; stop the server, and run it on that computer with --db");
}

void LogSource::NoteUnusedInvitation() const {
  const char* const usual = std::getenv(kInvitationVariable);
  if (remote() || database_ != usual_database_ || usual == nullptr || *usual == '\0') return;
  std::cerr << "Note: this reads the log on this computer. For the server's, add --invitation-file "
            << "\"$" << kInvitationVariable << "\"\n";
}

absl::StatusOr<std::string> LogSource::TimeZone() const {
  if (!remote()) return "";
  const std::string name = server::LocalTimeZoneName();
  if (!name.empty()) return name;
  return Invalid("this computer's time zone has no name to give the server; set one, as in ",
                 "TZ=Europe/Oslo");
}

absl::Status LogSource::Explain(const grpc::Status& status) const {
  if (status.error_code() != grpc::UNIMPLEMENTED)
    return FromGrpc(status, server_.value_or(Endpoint()));
  return absl::UnimplementedError(
      "the server is too old for this; update it, or run this on its computer with --db");
}

absl::StatusOr<v1::FoundSpan> LogSource::Find(const std::string& session, const std::string& from,
                                              const std::string& to) const {
  v1::FindSpanRequest request;
  request.set_session(session);
  request.set_from(from);
  request.set_to(to);
  ASSIGN_OR_RETURN(*request.mutable_time_zone(), TimeZone());
  return Ask(&Archive::FindSpan, request);
}

template <typename Request>
LogSource::Transfer LogSource::TransferOf(
    std::unique_ptr<grpc::ClientReader<v1::FilePiece>> (Archive::*method)(grpc::ClientContext*,
                                                                          const Request&),
    const Request& request) const {
  return [this, method, request](const server::PieceSink& sink, const std::stop_token& stop) {
    if (!remote()) return server::LogArchive(database_, UntilStopped(stop)).Send(request, sink);
    grpc::ClientContext context;
    const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
    const auto stream = (*stub_.*method)(&context, request);
    absl::Status taken;
    for (v1::FilePiece piece; taken.ok() && stream->Read(&piece);) taken = sink(piece);
    if (!taken.ok()) context.TryCancel();
    taken.Update(UntilStopped(stop)());
    taken.Update(Explain(stream->Finish()));
    return taken;
  };
}

absl::Status LogSource::CheckOutput(const std::string& path) const {
  InputFiles inputs;
  if (invitation_file_) inputs.Add(*invitation_file_, "the invitation");
  RETURN_IF_ERROR(inputs.CheckOutput(path));
  // Only an open log has all its files.
  const absl::StatusOr<server::LogReader> open = server::LogReader::Open(database_);
  if (!server::BelongsToLog(path, database_)) return absl::OkStatus();
  return Invalid(path, " is the log itself; name another file with -o");
}

absl::Status LogSource::WriteTo(const std::optional<std::string>& path,
                                const Transfer& transfer) const {
  if (!path) {
    const auto print = [](const v1::FilePiece& piece) {
      PrintFileContents(piece.data());
      return absl::OkStatus();
    };
    return transfer(print, {});
  }
  RETURN_IF_ERROR(CheckOutput(*path));
  const std::stop_token stop = StopOnSignal();
  ASSIGN_OR_RETURN(PendingFile pending, PendingFile::Create(*path));
  std::ofstream file(pending.path(), std::ios::binary);
  const auto write = [&](const v1::FilePiece& piece) {
    if (file << piece.data() << std::flush) return UntilStopped(stop)();
    return absl::DataLossError(absl::StrCat("cannot write ", *path, ": ", std::strerror(errno)));
  };
  RETURN_IF_ERROR(transfer(write, stop));
  return pending.Commit();
}

absl::Status LogSource::Save(const v1::DownloadRequest& request,
                             const std::optional<std::string>& path) const {
  v1::DownloadRequest zoned = request;
  ASSIGN_OR_RETURN(*zoned.mutable_time_zone(), TimeZone());
  return WriteTo(path, TransferOf(&Archive::Download, zoned));
}

absl::Status LogSource::SaveSession(int64_t session, const std::string& path) const {
  if (remote()) {
    v1::ExportSessionRequest request;
    request.set_session(session);
    return WriteTo(path, TransferOf(&Archive::ExportSession, request));
  }
  RETURN_IF_ERROR(CheckOutput(path));
  ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(database_));
  return server::ExportSession(reader, session, path);
}

absl::Status LogSource::SaveSound(v1::DownloadRequest request, const std::string& path) const {
  const std::string ending = EndingOf(path);
  if (ending != ".flac" && ending != ".wav") {
    return Invalid(path, ": end it in .flac or .wav; `temblor render --session` writes other ",
                   "formats on the computer with the log");
  }
  request.set_format(ending == ".wav" ? v1::DownloadRequest::WAV : v1::DownloadRequest::FLAC);
  return WriteTo(path, TransferOf(&Archive::Download, request));
}

}  // namespace temblor::cli
