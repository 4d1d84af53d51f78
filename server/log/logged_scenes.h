#pragma once

#include <functional>
#include <map>
#include <memory>

#include "server/log/reader.h"

namespace temblor::server {

// The versions of one session's scene, each parsed once for as long as it is in use. One thread at
// a time may use it.
class LoggedScenes {
 public:
  // May change a scene in what leaves the state as it is.
  using Adapter =
      std::function<absl::StatusOr<std::shared_ptr<const Scene>>(std::shared_ptr<const Scene>)>;

  LoggedScenes(LogReader reader, int64_t session, Adapter adapt = nullptr)
      : reader_(std::move(reader)), session_(session), adapt_(std::move(adapt)) {}

  // The one that plays at this tick.
  absl::StatusOr<std::shared_ptr<const Scene>> At(Tick tick);

 private:
  LogReader reader_;
  int64_t session_;
  Adapter adapt_;
  std::map<int, std::weak_ptr<const Scene>> in_use_;  // By version.
  std::shared_ptr<const Scene> last_;
};

}  // namespace temblor::server
