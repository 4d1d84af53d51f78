#include "clients/osc-bridge/parameters/feedback.h"

#include "clients/osc-bridge/parameters/values.h"

namespace temblor::osc {

void Feedback::Resend(SceneMirror::Row row) {
  due_.insert(row);
  sent_.erase(row);
}

void Feedback::Reset() {
  due_.clear();
  sent_.clear();
}

std::vector<Message> Feedback::TakeDue(const SceneMirror& mirror, const std::string& host,
                                       const Interest& interest) {
  const std::chrono::milliseconds lead(mirror.scene().lead_ms());
  std::vector<Message> messages;
  for (const SceneMirror::Row row : std::exchange(due_, {})) {
    std::vector<SceneMirror::Setting> settings = mirror.Settings(row);
    if (!settings.empty() && guard_.Touched(host, settings[0].address, lead)) {
      Resend(row);  // Its fader is no longer where we last put it.
      continue;
    }
    for (auto& [address, value] : settings) {
      for (const Form form : {Form::kPlain, Form::kFader}) {
        address.form = form;
        const std::string path = interest(address);
        if (path.empty()) continue;
        const Argument argument = ArgumentFor(*address.parameter, form, value);
        const auto [last, first] = sent_[row].try_emplace(path, argument);
        if (!first && std::exchange(last->second, argument) == argument) continue;
        guard_.NoteSent(host, address, {argument});
        messages.push_back({path, {argument}});
      }
    }
  }
  return messages;
}

}  // namespace temblor::osc
