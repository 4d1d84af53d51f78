#include "server/http/grpc_bridge.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <google/protobuf/util/json_util.h>

#include "engine/core/names.h"
#include "http/replies.h"
#include "server/log/time_zones.h"
#include "temblor/v1/archive.pb.h"

namespace temblor::server {
namespace {

namespace protobuf = google::protobuf;

std::shared_ptr<protobuf::Message> NewMessage(const protobuf::Descriptor* type) {
  return std::shared_ptr<protobuf::Message>(
      protobuf::MessageFactory::generated_factory()->GetPrototype(type)->New());
}

absl::Status ReadJson(const std::string& json, protobuf::Message& message) {
  if (absl::StripAsciiWhitespace(json).empty()) return absl::OkStatus();
  const auto parsed = protobuf::util::JsonStringToMessage(json, &message);
  if (parsed.ok()) return absl::OkStatus();
  const std::string story(parsed.message().substr(0, 200));
  return Invalid("the body is not a ", message.GetDescriptor()->name(),
                 " in JSON: ", story.substr(0, story.find('\n')));
}

std::string JsonLine(const protobuf::Message& message) {
  protobuf::util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  std::string json;
  protobuf::util::MessageToJsonString(message, &json, options);
  return json += '\n';
}

absl::StatusOr<http::Response> AnswerOnce(const Bridge& bridge,
                                          const protobuf::MethodDescriptor& method,
                                          const protobuf::Message& input) {
  BridgedCall call(bridge, RouteOf(method), input);
  const std::shared_ptr<protobuf::Message> reply = NewMessage(method.output_type());
  ASSIGN_OR_RETURN(const bool answered, call.Next(*reply));
  std::string json = JsonLine(*reply);
  if (answered) RETURN_IF_ERROR(call.Next(*reply).status());
  return http::JsonReply(std::move(json));
}

absl::StatusOr<http::Response> AnswerWithLines(const Bridge& bridge,
                                               const protobuf::MethodDescriptor& method,
                                               const protobuf::Message& input) {
  const auto call = std::make_shared<BridgedCall>(bridge, RouteOf(method), input);
  const std::shared_ptr<protobuf::Message> reply = NewMessage(method.output_type());
  ASSIGN_OR_RETURN(const bool more, call->Next(*reply));
  const auto stream = [call, reply, more](const http::Response::Sink& send) {
    absl::StatusOr<bool> next = more;
    for (; next.value_or(false); next = call->Next(*reply)) {
      if (!send(JsonLine(*reply))) return false;
    }
    return next.ok() || send(absl::StrCat("{\"error\":", http::ErrorJson(next.status()), "}\n"));
  };
  return http::Response{.media_type = "application/x-ndjson",
                        .headers = {{"X-Accel-Buffering", "no"}},  // For a proxy.
                        .stream = stream};
}

// A stream may be quiet for days, so a failed write would tell too late that its client has gone.
Bridge UntilHangUp(Bridge bridge, const http::Request& request) {
  bridge.still_allowed = [allowed = std::move(bridge.still_allowed), hung_up = request.hung_up] {
    return hung_up() ? Invalid("a stream ends when its client closes the connection") : allowed();
  };
  return bridge;
}

absl::Status ReadDownloadField(const std::string& name, const std::string& value,
                               v1::DownloadRequest& request) {
  static const std::vector<std::string> kFields = {"session", "fromTick", "toTick",  "format",
                                                   "group",   "stereo",   "timeZone"};
  static const std::vector<std::string> kFormats = {"wav", "flac", "csv", "json"};
  ASSIGN_OR_RETURN(const int index, FindName("field", name, kFields));
  const std::string& field = kFields[index];
  if (field == "format") {
    ASSIGN_OR_RETURN(const int format, FindName("format", value, kFormats));
    using Format = v1::DownloadRequest;
    request.set_format(
        std::array{Format::WAV, Format::FLAC, Format::EVENTS_CSV, Format::EVENTS_JSON}[format]);
  } else if (field == "group") {
    if (!value.empty()) RETURN_IF_ERROR(CheckName(value));
    request.set_group(value);
  } else if (field == "timeZone") {
    RETURN_IF_ERROR(FindTimeZone(value).status());
    request.set_time_zone(value);
  } else if (field == "stereo") {
    bool stereo = false;
    if (!absl::SimpleAtob(value, &stereo)) return Invalid("stereo is 0 or 1, not ", Quoted(value));
    request.set_stereo(stereo);
  } else {
    int64_t number = 0;
    if (!absl::SimpleAtoi(value, &number)) {
      return Invalid(field, " must be a whole number, not ", Quoted(value));
    }
    if (field == "session") request.set_session(number);
    if (field == "fromTick") request.set_from_tick(number);
    if (field == "toTick") request.set_to_tick(number);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<const protobuf::MethodDescriptor*> FindCall(string_view route) {
  const std::pair<std::string, std::string> names =
      absl::StrSplit(absl::StripPrefix(route, "/"), absl::MaxSplits('/', 1));
  const protobuf::ServiceDescriptor* service =
      protobuf::DescriptorPool::generated_pool()->FindServiceByName(names.first);
  if (service == nullptr || service->file()->package() != "temblor.v1") {
    return absl::NotFoundError(absl::StrCat("there is no service ", Quoted(names.first),
                                            "; a call is such as /api/temblor.v1.Control/Next"));
  }
  std::vector<std::string> methods(service->method_count());
  for (int i = 0; i < service->method_count(); ++i) methods[i] = service->method(i)->name();
  const absl::StatusOr<int> index = FindName("call", names.second, methods);
  if (!index.ok()) return absl::NotFoundError(index.status().message());
  return service->method(*index);
}

std::string RouteOf(const protobuf::MethodDescriptor& method) {
  return absl::StrCat("/", method.service()->full_name(), "/", method.name());
}

absl::StatusOr<http::Response> AnswerCall(const Bridge& bridge,
                                          const protobuf::MethodDescriptor& method,
                                          const http::Request& request) {
  if (method.client_streaming()) {
    return absl::UnimplementedError(method.name() + " streams both ways, which needs gRPC");
  }
  const std::shared_ptr<protobuf::Message> input = NewMessage(method.input_type());
  RETURN_IF_ERROR(ReadJson(request.body, *input));
  return method.server_streaming() ? AnswerWithLines(UntilHangUp(bridge, request), method, *input)
                                   : AnswerOnce(bridge, method, *input);
}

absl::StatusOr<http::Response> AnswerDownload(const Bridge& bridge,
                                              const http::RequestTarget::Query& query) {
  v1::DownloadRequest request;
  request.set_format(v1::DownloadRequest::WAV);
  for (const auto& [name, value] : query) RETURN_IF_ERROR(ReadDownloadField(name, value, request));
  const auto call = std::make_shared<BridgedCall>(bridge, "/temblor.v1.Archive/Download", request);
  v1::FilePiece piece;
  ASSIGN_OR_RETURN(const bool more, call->Next(piece));
  const auto stream = [call, piece, more](const http::Response::Sink& send) mutable {
    absl::StatusOr<bool> next = more;
    for (; next.value_or(false); next = call->Next(piece)) {
      if (!send(piece.data())) return false;
    }
    // On an error the body is left unfinished, so that nobody takes part of a file for the whole.
    return next.ok();
  };
  return http::Response{
      .media_type = piece.media_type(),
      .headers = {{"Content-Disposition", "attachment; filename=\"" + piece.file_name() + "\""}},
      .stream = stream};
}

}  // namespace temblor::server
