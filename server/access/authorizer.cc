#include "server/access/authorizer.h"

#include <absl/strings/ascii.h>
#include <grpcpp/server_builder.h>

#include "base/files.h"
#include "engine/core/names.h"
#include "proto/invitation.h"
#include "server/access/grpc_guard.h"
#include "server/access/rules.h"
#include "server/access/server_identity.h"
#include "server/access/token_cache.h"

namespace temblor::server {
namespace {

constexpr char kOwnTokenName[] = "server";

absl::Status CheckAccessOptions(const AccessOptions& options) {
  if (options.insecure && (options.secure || options.certificate)) {
    return Invalid("--insecure turns TLS off, so it does not go with --secure or --certificate");
  }
  if (options.certificate.has_value() != options.key.has_value()) {
    return Invalid("--certificate and --key go together");
  }
  return absl::OkStatus();
}

absl::StatusOr<KeyPair> ReadGivenCertificate(const TlsFiles& files) {
  KeyPair pair;
  ASSIGN_OR_RETURN(pair.certificate, ReadFile(files.certificate, kMaxAccessFileBytes));
  ASSIGN_OR_RETURN(pair.key, ReadFile(files.key, kMaxAccessFileBytes));
  const absl::StatusOr<absl::Time> expiry = CheckKeyPair(pair);
  RETURN_IF_ERROR(Within(absl::StrCat(files.certificate.string(), " and ", files.key.string()),
                         expiry.status()));
  if (*expiry < SystemClock().WallTime()) {
    Log("server", files.certificate.string(),
        " has expired: browsers will warn, while invitations still work");
  }
  return pair;
}

class TokenAuthorizer final : public Authorizer {
 public:
  TokenAuthorizer(std::filesystem::path folder, HostPort address)
      : folder_(std::move(folder)), address_(std::move(address)), tokens_(folder_) {}

  absl::Status Guard(const AccessOptions& options) {
    if (options.certificate && options.key) {
      tls_ = TlsFiles{*options.certificate, *options.key};
      ASSIGN_OR_RETURN(certificates_.emplace_back(), ReadGivenCertificate(*tls_));
    } else {
      tls_ = TlsFiles{folder_ / kOwnCertificateFile, folder_ / kOwnKeyFile};
    }
    ASSIGN_OR_RETURN(const auto folder, AccessFolder::Lock(folder_));
    ASSIGN_OR_RETURN(certificates_.emplace_back(), OwnCertificate(*folder));
    ASSIGN_OR_RETURN(own_.fingerprint, CertificateFingerprint(certificates_.back().certificate));
    ASSIGN_OR_RETURN(own_.token, MakeToken(kOwnTokenName));
    own_hash_ = Sha256(own_.token);
    return absl::OkStatus();
  }

  bool guarded() const override { return tls_.has_value(); }
  std::optional<TlsFiles> tls() const override { return tls_; }

  absl::StatusOr<Principal> Admit(string_view route, string_view token) const override {
    if (!guarded()) return Principal{};
    const Rule* rule = FindRule(route);
    if (rule != nullptr && rule->is_public()) return Principal{.role = Role::kViewer};
    ASSIGN_OR_RETURN(Principal principal, Identify(token));
    if (rule == nullptr)
      return absl::PermissionDeniedError("this server has no rule that allows " + Quoted(route));
    if (rule->Allows(principal.role)) return principal;
    return absl::PermissionDeniedError(absl::StrCat(
        "the token ", Quoted(principal.name), " is for a ", RoleName(principal.role),
        ", and this needs one from `temblor invite ", RoleName(rule->least_role()), "`"));
  }

  absl::StatusOr<Principal> Identify(string_view text) const override {
    const std::string token = TokenIn(text);
    if (token.empty())
      return absl::UnauthenticatedError(
          "this server needs an invitation, which `temblor invite` makes");
    if (Sha256(token) == own_hash_) return Principal{kOwnTokenName, Role::kOperator};
    const std::optional<TokenRecord> record = tokens_.Find(token);
    if (record && !record->revoked) return Principal{record->name, record->role};
    // Of what a stranger sent, nothing is repeated.
    const std::string reason =
        record ? absl::StrCat("the token ", Quoted(record->name), " has been revoked")
               : "the server does not know this token";
    refusals_("refused a caller: ", reason);
    return absl::UnauthenticatedError(reason + "; get a new invitation from `temblor invite`");
  }

  void Listen(grpc::ServerBuilder& builder, int* port) override {
    AddGuardedPort(builder, address_, certificates_, *this, port);
    service_ = MakeAccessService(*this);
    builder.RegisterService(service_.get());
  }

  Endpoint Listening(int port) override {
    if (guarded()) {
      const auto folder = AccessFolder::Lock(folder_);
      const absl::Status noted =
          folder.ok() ? NoteAddress(**folder, {address_.host, port}) : folder.status();
      if (!noted.ok()) Log("server", "`temblor invite` will need --address: ", noted.message());
      Log("server", "TLS and tokens are on, and `temblor invite` lets others in; certificate ",
          own_.fingerprint);
    }
    Endpoint own = own_;
    own.address = HostPort{address_.IsWildcard() ? "127.0.0.1" : address_.host, port}.ToString();
    return own;
  }

 private:
  const std::filesystem::path folder_;
  const HostPort address_;
  std::optional<TlsFiles> tls_;
  std::vector<KeyPair> certificates_;  // The server's own is the last.
  Endpoint own_;
  std::string own_hash_;
  std::unique_ptr<grpc::Service> service_;
  mutable TokenCache tokens_;
  mutable ThrottledLog refusals_{"server"};
};

}  // namespace

absl::StatusOr<std::unique_ptr<Authorizer>> Authorizer::Open(const AccessOptions& options,
                                                             const HostPort& address) {
  RETURN_IF_ERROR(CheckAccessOptions(options));
  auto authorizer = std::make_unique<TokenAuthorizer>(options.folder, address);
  if (options.insecure) {
    if (!address.IsLoopback())
      Log("server", "--insecure: anyone who can reach ", address.ToString(),
          " can steer the sound and read the log");
  } else if (options.secure || !address.IsLoopback()) {
    RETURN_IF_ERROR(authorizer->Guard(options));
  }
  return authorizer;
}

std::string TokenIn(string_view text) {
  absl::StatusOr<Endpoint> invited = ParseInvitation(text);
  return invited.ok() ? std::move(invited->token) : std::string(absl::StripAsciiWhitespace(text));
}

}  // namespace temblor::server
