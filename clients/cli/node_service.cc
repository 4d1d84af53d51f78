#include "clients/cli/node_service.h"

#include <cerrno>
#include <cstdlib>

#include <grp.h>
#include <pwd.h>
#include <unistd.h>

namespace temblor::cli {

absl::Status BecomeNodeUser() {
  const passwd* user = getpwnam("temblor-node");
  if (geteuid() != 0 || user == nullptr || access(kNodeInvitation, F_OK) != 0) {
    return absl::OkStatus();
  }
  if (initgroups(user->pw_name, user->pw_gid) != 0 || setgid(user->pw_gid) != 0 ||
      setuid(user->pw_uid) != 0) {
    return absl::ErrnoToStatus(errno, "cannot act as the user temblor-node");
  }
  // Root's ~/.asoundrc is not the node's. With no HOME, ALSA goes by the user; and to add a
  // variable could crash another thread that reads the environment.
  if (std::getenv("HOME") != nullptr) setenv("HOME", user->pw_dir, /*replace=*/1);
  return absl::OkStatus();
}

}  // namespace temblor::cli
