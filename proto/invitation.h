// An invitation is one line with all that a node, gateway or client needs to join a server:
//
//   temblor://NAME.SECRET@HOST:PORT/FINGERPRINT
//
// NAME.SECRET is the token, and SECRET is 32 hexadecimal digits. FINGERPRINT is the SHA-256 of the
// server's own certificate, as 64 of them.
#pragma once

#include <filesystem>
#include <string>

#include "proto/endpoint.h"

namespace temblor {

// The server shows its own certificate to whoever asks for this name, even if it has been given
// another for its real one. Invitations thus outlive the renewals of that other.
inline constexpr char kOwnCertificateName[] = "temblor.invalid";
// Names the file of the invitation that a command uses when it is told of no server.
inline constexpr char kInvitationVariable[] = "TEMBLOR_INVITATION_FILE";
inline constexpr size_t kSecretDigits = 32;
inline constexpr size_t kMaxTokenName = 64;

std::string FormatInvitation(const Endpoint& server);

// Ignores spaces, line breaks and quotes, which mail and chat add. No error repeats the secret.
absl::StatusOr<Endpoint> ParseInvitation(string_view text);

// The same from a file, as any editor saves it. # starts a comment.
absl::StatusOr<Endpoint> ReadInvitation(const std::filesystem::path& path);

// Letters and digits of ASCII, - and _, so that a token fits a URL, a header and a cookie.
bool IsTokenName(string_view name);
// The NAME of a token, or nothing if it has not the form of one.
string_view NameInToken(string_view token);

}  // namespace temblor
