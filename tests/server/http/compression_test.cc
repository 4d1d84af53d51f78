#include "server/http/compression.h"

#include <gmock/gmock.h>
#include <zlib.h>

namespace temblor::server {
namespace {

// Nothing, unless `bytes` are a whole gzip file.
std::optional<std::string> Gunzip(std::string bytes) {
  std::string text(1 << 20, '\0');
  z_stream zlib{.next_in = reinterpret_cast<Bytef*>(bytes.data()),
                .avail_in = static_cast<uInt>(bytes.size()),
                .next_out = reinterpret_cast<Bytef*>(text.data()),
                .avail_out = static_cast<uInt>(text.size())};
  inflateInit2(&zlib, 16 + MAX_WBITS);
  const bool whole = inflate(&zlib, Z_FINISH) == Z_STREAM_END;
  text.resize(zlib.total_out);
  inflateEnd(&zlib);
  return whole ? std::optional(text) : std::nullopt;
}

std::string Squares() {
  std::string text;
  for (int i = 0; i < 30'000; ++i) absl::StrAppend(&text, i * i, "\n");
  return text;
}

http::Response Compressed(http::Response response, const std::string& client = "192.0.2.7",
                          string_view accepted = "br, gzip") {
  CompressIfUseful({.headers = {{"Accept-Encoding", accepted}}, .client = {client}}, response);
  return response;
}

TEST(CompressionTest, TextForAnotherComputerIsGzipped) {
  for (const char* type : {"text/css; charset=utf-8", "application/json", "image/svg+xml"}) {
    const http::Response response = Compressed({.media_type = type, .body = Squares()});
    EXPECT_EQ(response.headers.Get("Content-Encoding"), "gzip");
    EXPECT_EQ(Gunzip(response.body), Squares());
  }
}

TEST(CompressionTest, AllElseIsLeftAlone) {
  const http::Response text{.media_type = "text/plain", .body = "ok"};
  for (const http::Response& response :
       {Compressed(text, "127.0.0.1"), Compressed(text, "192.0.2.7", "br"),
        Compressed({.media_type = "audio/wav", .body = "ok"}),
        Compressed({.media_type = "application/x-ndjson", .body = "ok"})}) {
    EXPECT_EQ(response.headers.Get("Content-Encoding"), "");
    EXPECT_EQ(response.body, "ok");
  }
}

TEST(CompressionTest, OnlyAWholeStreamMakesAWholeFile) {
  for (const bool whole : {true, false}) {
    const auto stream = [&](const http::Response::Sink& send) {
      return send("squares\n") && send("") && send(Squares()) && whole;
    };
    std::string sent;
    const auto keep = [&](string_view piece) {
      absl::StrAppend(&sent, piece);
      return true;
    };
    EXPECT_EQ(Compressed({.media_type = "text/csv", .stream = stream}).stream(keep), whole);
    EXPECT_EQ(Gunzip(sent), whole ? std::optional("squares\n" + Squares()) : std::nullopt);
  }
}

}  // namespace
}  // namespace temblor::server
