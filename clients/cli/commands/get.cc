#include <absl/strings/str_format.h>

#include "clients/cli/remote.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {
namespace {

std::string SourceInWords(const v1::ParameterValues::Value& value) {
  const std::string& source = value.source();
  return absl::StrCat(source == "hand" ? "set by hand" : source, value.pinned() ? ", pinned" : "");
}

struct GetCommand {
  Remote remote;
  std::vector<std::string> parameters;

  absl::Status Run() const {
    v1::GetRequest request;
    request.mutable_parameters()->Add(parameters.begin(), parameters.end());
    ASSIGN_OR_RETURN(const auto reply, remote.Call<v1::ParameterValues>("Control/Get", request));
    std::string words;
    for (const v1::ParameterValues::Value& value : reply.values()) {
      absl::StrAppendFormat(&words, "%-34s # %s\n", value.parameter() + "=" + value.text(),
                            SourceInWords(value));
    }
    // A script that asks for one value wants just that.
    const bool one = parameters.size() == 1 && reply.values_size() == 1;
    remote.Report(reply, one ? reply.values(0).text() + "\n" : words);
    return absl::OkStatus();
  }
};

void DefineGet(Command& command) {
  auto& options = command.Keep<GetCommand>();
  command.Text("PARAMETER", "", options.parameters,
               "Each as I.P, or an instrument or a room for all of its own (default: everything)");
  options.remote.AddTo(command);
  command.Example("temblor get sand.h", "Print one value, and nothing else")
      .Example("temblor get sand hall", "List parameters, and who chose each")
      .Run([&options] { return options.Run(); });
}

const Registration kGetCommand(Registration::Group::kSteer, "get", "Print parameters as they stand",
                               DefineGet);

}  // namespace
}  // namespace temblor::cli
