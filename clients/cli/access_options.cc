#include "clients/cli/access_options.h"

#include "clients/cli/data_folder.h"

namespace temblor::cli {

void AddAccessFolderOption(Command& command, std::string& folder) {
  command.Text("--access", "DIR", folder,
               "Where the tokens and the server's certificate are (default: "
               "~/.local/share/temblor/access, or the service's under sudo)");
  folder = DefaultAccessFolder();
}

void AddAccessOptions(Command& command, server::AccessOptions& access) {
  AddAccessFolderOption(command, access.folder);
  command.Flag("--secure", access.secure, "Require TLS and tokens on loopback too")
      .Flag("--insecure", access.insecure,
            "Require neither, even where other computers can reach the server")
      .Text("--certificate", "FILE", access.certificate,
            "A certificate in PEM to show browsers, in place of the server's own")
      .Text("--key", "FILE", access.key, "Its private key");
}

}  // namespace temblor::cli
