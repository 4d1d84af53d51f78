#include "server/access/authorizer.h"

#include <fstream>
#include <set>
#include <thread>

#include "base/files.h"
#include "proto/invitation.h"
#include "server/access/server_identity.h"
#include "server/access/tokens.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;
using testing::HasSubstr;
using testing::Not;

constexpr char kSet[] = "/temblor.v1.Control/Set";

// No authorizer here listens: an address only decides whether it is guarded.
class AuthorizerTest : public testing::Test {
 protected:
  std::unique_ptr<Authorizer> Open(const char* host = "0.0.0.0") {
    return Must(Authorizer::Open(options_, {host, 1}));
  }
  std::unique_ptr<AccessFolder> Folder() { return Must(AccessFolder::Lock(options_.folder)); }
  std::string Issue(Role role, const std::optional<std::string>& name = std::nullopt) {
    return Must(IssueToken(*Folder(), role, name, absl::UnixEpoch()));
  }
  absl::Status Revoke(const std::vector<std::string>& names) {
    return RevokeTokens(*Folder(), names, absl::UnixEpoch());
  }

  test::TemporaryFolder temporary_;
  AccessOptions options_{.folder = temporary_ / "access"};
};

TEST_F(AuthorizerTest, OnlyLoopbackIsOpen) {
  for (const char* host : {"127.0.0.1", "127.8.9.10", "::1", "LocalHost"}) {
    EXPECT_TRUE(Open(host)->Admit(kSet, "").ok()) << host;
  }
  EXPECT_FALSE(std::filesystem::exists(options_.folder));
  for (const char* host : {"0.0.0.0", "::", "192.0.2.1", "0", "127.0.0.1.example", "hall.local"}) {
    EXPECT_THAT(Open(host)->Admit(kSet, ""), FailsWith("needs an invitation")) << host;
  }
}

TEST_F(AuthorizerTest, OptionsOverrideTheAddress) {
  options_.secure = true;
  EXPECT_TRUE(Open("127.0.0.1")->guarded());
  options_.insecure = true;
  EXPECT_THAT(Authorizer::Open(options_, {"127.0.0.1", 1}), FailsWith("does not go with"));
  options_.secure = false;
  EXPECT_FALSE(Open()->guarded());
}

TEST_F(AuthorizerTest, SeesInvitingAndRevokingAtOnce) {
  const auto authorizer = Open();
  const std::string first = Issue(Role::kOperator, "ada");
  EXPECT_EQ(Must(authorizer->Admit(kSet, first)).name, "ada");
  EXPECT_THAT(IssueToken(*Folder(), Role::kNode, "ADA", {}), FailsWith("there is a token called"));
  Must(Revoke({"Ada"}));
  const std::string second = Issue(Role::kOperator, "ada");
  EXPECT_THAT(authorizer->Admit(kSet, first), FailsWith("revoked"));
  EXPECT_TRUE(authorizer->Admit(kSet, second).ok());
}

TEST_F(AuthorizerTest, ASecretGoesOnlyWithItsName) {
  Issue(Role::kOperator, "ada");
  const std::string token = Issue(Role::kViewer, "bob");
  EXPECT_THAT(Open()->Admit(kSet, "ada" + token.substr(3)), FailsWith("does not know"));
  EXPECT_THAT(Open()->Admit(kSet, token), FailsWith("temblor invite operator"));
}

TEST_F(AuthorizerTest, RefusesARouteWithoutARuleEvenToAnOperator) {
  EXPECT_THAT(Open()->Admit("/temblor.v1.Control/New", Issue(Role::kOperator)),
              FailsWith("no rule"));
}

TEST_F(AuthorizerTest, RevokesAllOrNone) {
  const std::string token = Issue(Role::kOperator, "hall");
  EXPECT_THAT(Revoke({"hall", "hal"}), FailsWith("hall"));
  EXPECT_THAT(Revoke({token}).ToString(), Not(HasSubstr(token)));
  EXPECT_TRUE(Open()->Admit(kSet, token).ok());
}

TEST_F(AuthorizerTest, ADamagedLineCostsOnlyItsToken) {
  const std::string token = Issue(Role::kOperator);
  const auto file = Folder()->path() / kTokenFile;
  std::ofstream(file, std::ios::app) << "half a line\n";
  const std::string damaged = Must(ReadFile(file, kMaxAccessFileBytes));
  EXPECT_TRUE(Open()->Admit(kSet, token).ok());
  EXPECT_THAT(IssueToken(*Folder(), Role::kNode, {}, {}), FailsWith("line 4 is damaged"));
  EXPECT_EQ(Must(ReadFile(file, kMaxAccessFileBytes)), damaged);
}

TEST_F(AuthorizerTest, InvitationsMadeAtOnceAreAllKept) {
  {
    std::vector<std::jthread> inviters(8);
    for (auto& inviter : inviters) inviter = std::jthread([this] { Issue(Role::kNode); });
  }
  std::set<std::string> names;
  for (const TokenRecord& record : Must(ListTokens(*Folder()))) names.insert(record.name);
  EXPECT_EQ(names.size(), 8);
}

TEST_F(AuthorizerTest, KeepsItsCertificateAndNeverReplacesADamagedOne) {
  const std::string fingerprint = Open()->Listening(1).fingerprint;
  EXPECT_EQ(Open()->Listening(1).fingerprint, fingerprint);
  std::filesystem::remove(Folder()->path() / kOwnKeyFile);
  EXPECT_THAT(Authorizer::Open(options_, {"0.0.0.0", 1}), FailsWith("from a backup"));
}

TEST_F(AuthorizerTest, ChecksAGivenCertificate) {
  const KeyPair given = Must(MakeCertificate({"hall.example"}));
  options_.certificate = temporary_ / "given.pem";
  EXPECT_THAT(Authorizer::Open(options_, {"0.0.0.0", 1}), FailsWith("go together"));
  options_.key = temporary_ / "given.key";
  const auto open_with = [&](string_view certificate, string_view key) {
    Must(WriteFile(*options_.certificate, certificate));
    Must(WriteFile(*options_.key, key));
    return Authorizer::Open(options_, {"0.0.0.0", 1});
  };
  EXPECT_THAT(open_with(given.key, given.certificate), FailsWith("must be in PEM"));
  EXPECT_THAT(open_with(given.certificate, ""), FailsWith("private key"));
  EXPECT_THAT(open_with(given.certificate, Must(MakeCertificate({"other"})).key),
              FailsWith("does not belong"));
  const std::string both = given.key + given.certificate;
  EXPECT_TRUE(open_with(both, both).ok());
}

TEST_F(AuthorizerTest, AdmitsItsOwnProcessWithoutStoringAToken) {
  const auto authorizer = Open();
  const Endpoint own = authorizer->Listening(7);
  EXPECT_EQ(own.address, "127.0.0.1:7");
  EXPECT_TRUE(authorizer->Admit(kSet, own.token).ok());
  EXPECT_FALSE(Open()->Admit(kSet, own.token).ok());
}

}  // namespace
}  // namespace temblor::server
