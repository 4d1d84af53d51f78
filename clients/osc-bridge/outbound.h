#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/osc_message.h"
#include "clients/osc-bridge/options.h"
#include "clients/osc-bridge/query/tree.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::osc {

// Turns the frames of one scene into OSC messages. docs/reference/osc.md lists them.
class Outbound {
 public:
  // Leaves out whatever `selection` names and the scene lacks.
  Outbound(const v1::SceneDescription& scene, Selection selection);

  // Refuses a selection that names something that the scene lacks.
  static absl::Status Check(const v1::SceneDescription& scene, const Selection& selection);

  // The outputs to watch.
  std::vector<std::string> Wanted() const;

  // CHON's come first, since a busy receiver loses the last of a burst.
  std::vector<Message> Translate(const v1::WatchFrame& frame);

  // What is sent under /temblor, if that has changed since the last call.
  std::optional<std::vector<OutputShape>> TakeShapes();

  // Whether Selection::most_items has left anything out.
  bool cut_short() const { return cut_short_; }

 private:
  struct Stream {
    std::string instrument;
    v1::OutputDescription output;
    bool selected = false;
    std::string chon_address;  // Or empty.
    int items = 0;             // As last sent under /temblor.
  };

  Stream* Find(const v1::WatchFrame::Output& output);
  bool IsSplit(const Stream& stream) const { return selection_.split && stream.output.indexed(); }
  int ItemsToSend(const v1::WatchFrame::Output& output, int most);
  void AddChon(const Stream& stream, const v1::WatchFrame::Output& output,
               std::vector<Message>& to);
  void AddOwn(Stream& stream, const v1::WatchFrame::Output& output, std::vector<Message>& to);

  Selection selection_;
  std::vector<Stream> streams_;
  std::map<std::string, std::map<std::string, size_t>> indices_;  // By instrument and output.
  bool reshaped_ = true;
  std::optional<int> particles_;  // As last announced.
  bool cut_short_ = false;
};

}  // namespace temblor::osc
