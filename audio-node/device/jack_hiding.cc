#include "audio-node/device/jack_hiding.h"

#include <cstdarg>

#include <dlfcn.h>
#include <jack/jack.h>

namespace temblor::node {
namespace {

thread_local bool jack_is_hidden = false;

}  // namespace

absl::Status WithJackHidden(const std::function<absl::Status()>& work) {
  jack_is_hidden = true;
  absl::Status status = work();
  jack_is_hidden = false;
  return status;
}

}  // namespace temblor::node

// Takes the place of JACK's own for every library in this program.
// NOLINTNEXTLINE(readability-*)
extern "C" jack_client_t* jack_client_open(const char* name, jack_options_t options,
                                           jack_status_t* status, ...) {
  if (temblor::node::jack_is_hidden) {
    if (status != nullptr) *status = static_cast<jack_status_t>(JackFailure | JackServerFailed);
    return nullptr;
  }
  va_list rest;
  va_start(rest, status);
  const char* server = (options & JackServerName) != 0 ? va_arg(rest, const char*) : nullptr;
  va_end(rest);
  const auto real = reinterpret_cast<decltype(&jack_client_open)>(dlsym(RTLD_NEXT, __func__));
  return real(name, static_cast<jack_options_t>(options & ~JackSessionID), status, server);
}
