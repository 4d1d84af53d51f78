#include "base/midi_packets.h"

#include <array>
#include <cerrno>

#include <sys/socket.h>

namespace temblor {

bool SendMidiPacket(int socket, MidiPacket kind, string_view body, string_view more) {
  std::array parts = {iovec{&kind, sizeof(kind)},
                      iovec{const_cast<char*>(body.data()), body.size()},
                      iovec{const_cast<char*>(more.data()), more.size()}};
  const msghdr packet{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
  return sendmsg(socket, &packet, MSG_DONTWAIT | MSG_NOSIGNAL) > 0;
}

absl::StatusOr<std::optional<ReceivedMidiPacket>> ReceiveMidiPacket(int socket) {
  std::array<char, kMostMidiPacketBytes> bytes;
  const ssize_t size = recv(socket, bytes.data(), bytes.size(), MSG_DONTWAIT);
  if (size < 0 && (errno == EAGAIN || errno == EINTR)) return std::nullopt;
  if (size <= 0) return absl::UnavailableError("the other end has gone");
  return ReceivedMidiPacket{static_cast<MidiPacket>(bytes[0]),
                            {bytes.data() + 1, bytes.data() + size}};
}

}  // namespace temblor
