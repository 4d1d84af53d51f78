#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::gateway {

// Cuts a stream into lines, leaving out any whose beginning may have been lost: the "2" of "142"
// would be a visitor, and so would the "distance: 100" of "Max distance: 100".
class LineSplitter {
 public:
  std::vector<std::string> Add(string_view bytes);
  // Says that nothing has come for a while.
  void Pause() { after_pause_ = after_pause_ || line_.empty(); }

  // The bytes since the last line that was text.
  size_t unread() const { return unread_; }

 private:
  std::string line_;
  bool in_step_ = false;      // Whether `line_` began where a line of text ended.
  bool after_pause_ = false;  // Whether it began after a silence.
  size_t unread_ = 0;
};

}  // namespace temblor::gateway
