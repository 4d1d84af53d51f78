#include "proto/certificate.h"

#include <cstdlib>
#include <ctime>
#include <memory>

#include <absl/strings/escaping.h>
#include <absl/strings/str_join.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/rand.h>
#include <openssl/x509v3.h>

namespace temblor {
namespace {

template <auto kFree>
struct Freeing {
  void operator()(auto* object) const { kFree(object); }
};

using Bio = std::unique_ptr<BIO, Freeing<BIO_free>>;
using Certificate = std::unique_ptr<X509, Freeing<X509_free>>;
using PrivateKey = std::unique_ptr<EVP_PKEY, Freeing<EVP_PKEY_free>>;

// Without this, OpenSSL would ask on the terminal.
int NoPassword(char* /*password*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

template <typename Owner, typename Read>
Owner FromPem(string_view pem, Read read) {
  const Bio source(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
  Owner object(source ? read(source.get(), nullptr, NoPassword, nullptr) : nullptr);
  // An error left on this thread would be blamed on its next TLS call.
  ERR_clear_error();
  return object;
}

std::string Written(const Bio& sink) {
  char* bytes = nullptr;
  const auto size = static_cast<size_t>(BIO_get_mem_data(sink.get(), &bytes));
  return {bytes, size};
}

std::string InHexadecimal(const unsigned char* bytes, size_t size) {
  return absl::BytesToHexString({reinterpret_cast<const char*>(bytes), size});
}

bool AddExtension(X509* certificate, int id, const std::string& value) {
  const std::unique_ptr<X509_EXTENSION, Freeing<X509_EXTENSION_free>> extension(
      X509V3_EXT_conf_nid(nullptr, nullptr, id, value.c_str()));
  return extension && X509_add_ext(certificate, extension.get(), -1) == 1;
}

std::string AlternativeNames(const std::vector<std::string>& hosts) {
  return absl::StrJoin(hosts, ",", [](std::string* names, const std::string& host) {
    const std::unique_ptr<ASN1_OCTET_STRING, Freeing<ASN1_OCTET_STRING_free>> address(
        a2i_IPADDRESS(host.c_str()));
    absl::StrAppend(names, address ? "IP:" : "DNS:", host);
  });
}

bool Fill(X509* certificate, EVP_PKEY* key, const std::vector<std::string>& hosts) {
  uint64_t serial = 0;
  X509_NAME* name = X509_get_subject_name(certificate);
  return RAND_bytes(reinterpret_cast<unsigned char*>(&serial), sizeof serial) == 1 &&
         ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate), serial | 1) == 1 &&
         X509_set_version(certificate, X509_VERSION_3) == 1 &&
         ASN1_TIME_set_string_X509(X509_getm_notBefore(certificate), "19700101000000Z") == 1 &&
         ASN1_TIME_set_string_X509(X509_getm_notAfter(certificate), "99991231235959Z") == 1 &&
         X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC,
                                    reinterpret_cast<const unsigned char*>("Temblor"), -1, -1,
                                    0) == 1 &&
         X509_set_issuer_name(certificate, name) == 1 && X509_set_pubkey(certificate, key) == 1 &&
         // Whoever trusts it trusts this server alone: it can sign no other certificate.
         AddExtension(certificate, NID_basic_constraints, "critical,CA:FALSE") &&
         AddExtension(certificate, NID_ext_key_usage, "serverAuth") &&
         AddExtension(certificate, NID_subject_alt_name, AlternativeNames(hosts)) &&
         X509_sign(certificate, key, EVP_sha256()) > 0;
}

absl::Status OpenSslFailure(string_view task) {
  const char* reason = ERR_reason_error_string(ERR_get_error());
  return absl::InternalError(
      absl::StrCat("cannot ", task, ": ", reason != nullptr ? reason : "OpenSSL failed"));
}

}  // namespace

absl::StatusOr<KeyPair> MakeCertificate(const std::vector<std::string>& hosts) {
  const PrivateKey key(EVP_EC_gen("P-256"));
  const Certificate certificate(X509_new());
  const Bio certificate_pem(BIO_new(BIO_s_mem()));
  const Bio key_pem(BIO_new(BIO_s_mem()));
  if (!key || !certificate || !certificate_pem || !key_pem ||
      !Fill(certificate.get(), key.get(), hosts) ||
      PEM_write_bio_X509(certificate_pem.get(), certificate.get()) != 1 ||
      PEM_write_bio_PrivateKey(key_pem.get(), key.get(), nullptr, nullptr, 0, nullptr, nullptr) !=
          1) {
    return OpenSslFailure("make a certificate");
  }
  return KeyPair{Written(certificate_pem), Written(key_pem)};
}

absl::StatusOr<absl::Time> CheckKeyPair(const KeyPair& pair) {
  const auto certificate = FromPem<Certificate>(pair.certificate, PEM_read_bio_X509);
  const auto key = FromPem<PrivateKey>(pair.key, PEM_read_bio_PrivateKey);
  std::tm expiry{};
  if (!certificate || ASN1_TIME_to_tm(X509_get0_notAfter(certificate.get()), &expiry) != 1) {
    return Invalid("the certificate must be in PEM, from a line -----BEGIN CERTIFICATE-----");
  }
  if (!key) return Invalid("the key must be a private key in PEM, without a password");
  if (EVP_PKEY_eq(X509_get0_pubkey(certificate.get()), key.get()) != 1) {
    ERR_clear_error();
    return Invalid("the key does not belong to the certificate, which must come first in its file");
  }
  return absl::FromTM(expiry, absl::UTCTimeZone());
}

absl::StatusOr<std::string> CertificateFingerprint(string_view pem) {
  const auto certificate = FromPem<Certificate>(pem, PEM_read_bio_X509);
  unsigned char digest[EVP_MAX_MD_SIZE];
  unsigned size = 0;
  if (!certificate || X509_digest(certificate.get(), EVP_sha256(), digest, &size) != 1) {
    return Invalid("not a certificate in PEM");
  }
  return InHexadecimal(digest, size);
}

std::string Sha256(string_view bytes) {
  unsigned char digest[SHA256_DIGEST_LENGTH] = {};
  // A failure here must not make all secrets look alike.
  if (SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest) == nullptr)
    std::abort();
  return InHexadecimal(digest, sizeof digest);
}

absl::StatusOr<std::string> RandomBytes(size_t count) {
  std::string bytes(count, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), static_cast<int>(count)) != 1)
    return OpenSslFailure("get random numbers");
  return bytes;
}

absl::StatusOr<std::string> RandomDigits(size_t count) {
  ASSIGN_OR_RETURN(const std::string bytes, RandomBytes((count + 1) / 2));
  return absl::BytesToHexString(bytes).substr(0, count);
}

}  // namespace temblor
