#include "server/http/bridge.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <google/protobuf/util/json_util.h>

#include "engine/core/names.h"
#include "server/http/replies.h"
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

bool Send(httplib::DataSink& sink, const std::string& bytes) {
  // The library would take an empty piece for the end.
  return bytes.empty() || sink.write(bytes.data(), bytes.size());
}

// `reply` holds the first, if `more`.
void StreamLines(std::shared_ptr<BridgedCall> call, std::shared_ptr<protobuf::Message> reply,
                 bool more, httplib::Response& response) {
  response.set_header("X-Accel-Buffering", "no");  // For a proxy.
  const auto provide = [call = std::move(call), reply = std::move(reply), more](
                           size_t /*offset*/, httplib::DataSink& sink) {
    absl::StatusOr<bool> next = more;
    for (; next.value_or(false); next = call->Next(*reply)) {
      if (!sink.is_writable() || !Send(sink, JsonLine(*reply))) return false;
    }
    if (!next.ok()) Send(sink, absl::StrCat("{\"error\":", ErrorJson(next.status()), "}\n"));
    sink.done();
    return true;
  };
  response.set_chunked_content_provider("application/x-ndjson", provide);
}

absl::Status ReadDownloadField(const std::string& name, const std::string& value,
                               v1::DownloadRequest& request) {
  static const std::vector<std::string> kFields = {"session", "fromTick", "toTick",
                                                   "format",  "group",    "stereo"};
  static const std::vector<std::string> kFormats = {"wav", "csv", "json"};
  ASSIGN_OR_RETURN(const int place, FindName("field", name, kFields));
  const std::string& field = kFields[place];
  if (field == "format") {
    ASSIGN_OR_RETURN(const int format, FindName("format", value, kFormats));
    using Request = v1::DownloadRequest;
    request.set_format(std::array{Request::WAV, Request::EVENTS_CSV, Request::EVENTS_JSON}[format]);
  } else if (field == "group") {
    if (!value.empty()) RETURN_IF_ERROR(CheckName(value));
    request.set_group(value);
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
  const absl::StatusOr<int> place = FindName("call", names.second, methods);
  if (!place.ok()) return absl::NotFoundError(place.status().message());
  return service->method(*place);
}

std::string RouteOf(const protobuf::MethodDescriptor& method) {
  return absl::StrCat("/", method.service()->full_name(), "/", method.name());
}

absl::Status AnswerCall(const Bridge& bridge, const protobuf::MethodDescriptor& method,
                        const std::string& json, httplib::Response& response) {
  if (method.client_streaming()) {
    return absl::UnimplementedError(method.name() + " streams both ways, which needs gRPC");
  }
  const std::shared_ptr<protobuf::Message> request = NewMessage(method.input_type());
  RETURN_IF_ERROR(ReadJson(json, *request));
  auto call = std::make_shared<BridgedCall>(bridge, RouteOf(method), *request);
  std::shared_ptr<protobuf::Message> reply = NewMessage(method.output_type());
  ASSIGN_OR_RETURN(const bool answered, call->Next(*reply));
  if (method.server_streaming()) {
    StreamLines(std::move(call), std::move(reply), answered, response);
    return absl::OkStatus();
  }
  const std::string body = JsonLine(*reply);
  if (answered) RETURN_IF_ERROR(call->Next(*reply).status());
  response.set_content(body, kJsonType);
  return absl::OkStatus();
}

absl::Status AnswerDownload(const Bridge& bridge, const httplib::Params& query,
                            httplib::Response& response) {
  v1::DownloadRequest request;
  request.set_format(v1::DownloadRequest::WAV);
  for (const auto& [name, value] : query) RETURN_IF_ERROR(ReadDownloadField(name, value, request));
  auto call = std::make_shared<BridgedCall>(bridge, "/temblor.v1.Archive/Download", request);
  v1::FilePiece piece;
  ASSIGN_OR_RETURN(const bool more, call->Next(piece));
  const std::string media_type = piece.media_type();
  response.set_header("Content-Disposition", "attachment; filename=\"" + piece.file_name() + "\"");
  auto provide = [call, piece, more](size_t /*offset*/, httplib::DataSink& sink) mutable {
    absl::StatusOr<bool> next = more;
    for (; next.value_or(false); next = call->Next(piece)) {
      if (!Send(sink, piece.data())) return false;
    }
    // On an error the body is left unfinished, so that nobody takes part of a file for the whole.
    if (next.ok()) sink.done();
    return next.ok();
  };
  response.set_chunked_content_provider(media_type, provide);
  return absl::OkStatus();
}

}  // namespace temblor::server
