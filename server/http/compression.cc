#include "server/http/compression.h"

#include <array>
#include <new>

#include <absl/strings/match.h>
#include <zlib.h>

namespace temblor::server {
namespace {

class GzipEncoder {
 public:
  GzipEncoder() {
    constexpr int kWindowBitsForGzip = 16 + MAX_WBITS;
    constexpr int kDefaultMemoryLevel = 8;
    if (deflateInit2(&zlib_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kWindowBitsForGzip,
                     kDefaultMemoryLevel, Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  GzipEncoder(const GzipEncoder&) = delete;
  GzipEncoder& operator=(const GzipEncoder&) = delete;
  ~GzipEncoder() { deflateEnd(&zlib_); }

  // Gives what is ready, which may be nothing.
  std::string Add(string_view piece) { return Deflate(piece, Z_NO_FLUSH); }
  std::string Finish(string_view last_piece = "") { return Deflate(last_piece, Z_FINISH); }

 private:
  std::string Deflate(string_view piece, int flush) {
    zlib_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(piece.data()));
    zlib_.avail_in = piece.size();
    std::string encoded;
    std::array<char, 16 << 10> room;
    do {
      zlib_.next_out = reinterpret_cast<Bytef*>(room.data());
      zlib_.avail_out = room.size();
      deflate(&zlib_, flush);
      encoded.append(room.data(), room.size() - zlib_.avail_out);
    } while (zlib_.avail_out == 0);
    return encoded;
  }

  z_stream zlib_{};
};

// Not the lines of a live stream, which the encoder would hold back.
bool IsCompressible(string_view media_type) {
  return absl::StartsWith(media_type, "text/") || media_type == "application/json" ||
         media_type == "image/svg+xml";
}

}  // namespace

void CompressIfUseful(const http::Request& request, http::Response& response) {
  if (!IsCompressible(response.media_type) || request.client.IsLoopback() ||
      !absl::StrContains(request.headers.Get("Accept-Encoding"), "gzip")) {
    return;
  }
  response.headers.Add("Content-Encoding", "gzip");
  if (!response.stream) {
    response.body = GzipEncoder().Finish(response.body);
    return;
  }
  response.stream = [plain = std::move(response.stream)](const http::Response::Sink& send) {
    GzipEncoder encoder;
    return plain([&](string_view piece) { return send(encoder.Add(piece)); }) &&
           send(encoder.Finish());
  };
}

}  // namespace temblor::server
