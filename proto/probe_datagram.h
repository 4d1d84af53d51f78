// Probes of the clock as signed datagrams. ProbeKey in playback.proto gives the format.
#pragma once

#include <optional>
#include <string>

#include "engine/core/status.h"
#include "temblor/v1/playback.pb.h"

namespace temblor {

absl::StatusOr<v1::ProbeKey> MakeProbeKey();

// Which key a datagram claims to be signed with.
string_view ProbeKeyIdOf(string_view datagram);

// Padded, so that the server will answer it.
std::string SignProbe(int64_t sent_ns, const v1::ProbeKey& key);
std::string SignReply(const v1::TimeReply& reply, const v1::ProbeKey& key);

// Nothing, unless the datagram is of that kind and was signed with `key`.
std::optional<v1::TimeProbe> VerifyProbe(string_view datagram, const v1::ProbeKey& key);
std::optional<v1::TimeReply> VerifyReply(string_view datagram, const v1::ProbeKey& key);

}  // namespace temblor
