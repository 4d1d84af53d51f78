#include "base/version.h"

namespace temblor {

std::string Version() { return TEMBLOR_VERSION; }

}  // namespace temblor
