#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "clients/cli/midi/note_selection.h"
#include "proto/endpoint.h"

namespace temblor::midi {

struct SenderOptions {
  Endpoint server;
  std::optional<std::string> port;
  double offset_ms = 0;  // Later, above 0.
  NoteSelection selection;
};

// Sends a server's notes as they sound, through any outage, until a stop is requested.
absl::Status SendNotes(const SenderOptions& options, std::stop_token stop);

}  // namespace temblor::midi
