#include "server/version.h"

namespace temblor::server {

std::string Version() { return TEMBLOR_VERSION; }

}  // namespace temblor::server
