#include "sensor-gateway/transports/mqtt.h"

#include <cerrno>
#include <memory>
#include <set>

#include <absl/strings/match.h>
#include <mosquitto.h>

#include "sensor-gateway/sensing/hub.h"
#include "sensor-gateway/transports/tcp.h"

namespace temblor::gateway {
namespace {

constexpr int kKeepAliveSeconds = 5;  // The least that libmosquitto allows.
constexpr std::chrono::seconds kBrokerAnswersWithin{5};

// One connection. Each attempt has a new client, so that nothing of a failed one lingers.
class MqttSession {
 public:
  MqttSession(Hub& hub, Reconnector& reconnector) : hub_(hub), reconnector_(reconnector) {}

  // Returns OK at a stop, or when the scene's sensors have changed.
  absl::Status Run(const MqttBroker& broker, std::stop_token stop) {
    // mosquitto_connect would block for minutes on a host that is switched off.
    RETURN_IF_ERROR(ProbeTcp(broker.address, kBrokerAnswersWithin, stop));
    RETURN_IF_ERROR(Connect(broker));
    const LocalTime deadline = SystemClock().Now() + kBrokerAnswersWithin;
    while (!stop.stop_requested() && hub_.configs() == configs_) {
      RETURN_IF_ERROR(Check(mosquitto_loop(client_.get(), kTransportPollInterval.count(), 1)));
      if (accepted_) continue;
      // libmosquitto 2.0.11 does not notice a reset during the TLS handshake, and would spin.
      if (PeerHasClosed(mosquitto_socket(client_.get()))) return Check(MOSQ_ERR_CONN_LOST);
      if (SystemClock().Now() > deadline) return Check(MOSQ_ERR_KEEPALIVE);
    }
    mosquitto_disconnect(client_.get());
    return absl::OkStatus();
  }

 private:
  static MqttSession& Of(void* session) { return *static_cast<MqttSession*>(session); }

  absl::Status Connect(const MqttBroker& broker) {
    // A clean session: the broker keeps nothing for us while we are away.
    client_.reset(mosquitto_new(nullptr, true, this));
    if (client_ == nullptr) return SystemError("cannot make a client");
    SetCallbacks();
    tls_ = broker.tls || broker.ca_file;
    if (broker.user) {
      RETURN_IF_ERROR(
          Check(mosquitto_username_pw_set(client_.get(), broker.user->c_str(),
                                          broker.password ? broker.password->c_str() : nullptr)));
    }
    if (broker.ca_file) {
      RETURN_IF_ERROR(Check(mosquitto_tls_set(client_.get(), broker.ca_file->c_str(), nullptr,
                                              nullptr, nullptr, nullptr)));
    } else if (broker.tls) {
      RETURN_IF_ERROR(Check(mosquitto_int_option(client_.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1)));
    }
    return Check(mosquitto_connect(client_.get(), broker.address.host.c_str(), broker.address.port,
                                   kKeepAliveSeconds));
  }

  void SetCallbacks() {
    mosquitto_connect_callback_set(
        client_.get(), [](mosquitto*, void* self, int code) { Of(self).OnAnswer(code); });
    mosquitto_subscribe_callback_set(client_.get(),
                                     [](mosquitto*, void* self, int, int, const int* granted) {
                                       Of(self).OnSubscribed(granted[0] <= 2);
                                     });
    mosquitto_message_callback_set(client_.get(),
                                   [](mosquitto*, void* self, const mosquitto_message* message) {
                                     Of(self).OnMessage(*message);
                                   });
    // Only the log says what is wrong with a certificate.
    mosquitto_log_callback_set(client_.get(),
                               [](mosquitto*, void* self, int level, const char* text) {
                                 if (level == MOSQ_LOG_ERR) Of(self).OnError(text);
                               });
  }

  absl::Status Check(int code) const {
    if (!failure_.ok() || code == MOSQ_ERR_SUCCESS) return failure_;
    // The library has no words for this one.
    if (code == MOSQ_ERR_KEEPALIVE) return absl::UnavailableError("it does not answer");
    // It gives EPROTO for a TLS connection that has ended. If TLS itself fails, it logs why.
    const bool lost = code == MOSQ_ERR_CONN_LOST || code == MOSQ_ERR_TLS ||
                      (code == MOSQ_ERR_ERRNO && (errno == EPROTO || errno == EPIPE));
    if (lost) return Closed();
    return absl::UnavailableError(mosquitto_strerror(code));
  }

  absl::Status Closed() const {
    if (accepted_) return absl::UnavailableError("it closed the connection");
    return absl::UnavailableError(absl::StrCat(
        "it closed the connection without an answer. Is that its port ",
        tls_ ? "for TLS?" : "without TLS? For TLS, give --mqtt-tls or --mqtt-ca-file"));
  }

  void OnError(string_view text) {
    const bool closed = absl::StrContains(text, "unexpected eof");
    failure_.Update(closed ? Closed() : absl::UnavailableError(text));
  }

  void OnAnswer(int code) {
    accepted_ = code == 0;
    if (!accepted_) {
      failure_ = absl::PermissionDeniedError(mosquitto_connack_string(code));
      return;
    }
    std::set<std::string> topics;
    for (const SensorConfig& sensor : *configs_) {
      if (!sensor.topic.empty()) topics.insert(sensor.topic);
    }
    unconfirmed_ = topics.size();
    for (const std::string& topic : topics) {
      // At most once: a reading that came twice would confirm itself.
      failure_.Update(
          Within(topic, Check(mosquitto_subscribe(client_.get(), nullptr, topic.c_str(), 0))));
    }
  }

  void OnSubscribed(bool granted) {
    if (!granted) failure_ = absl::PermissionDeniedError("it refuses this user a sensor's topic");
    if (--unconfirmed_ == 0 && failure_.ok()) reconnector_.Connected();
  }

  void OnMessage(const mosquitto_message& message) {
    hub_.Receive({.via = Origin::Via::kMqtt,
                  .from = message.topic,
                  .retained = message.retain,
                  .link = reconnector_.name()},
                 string_view(static_cast<const char*>(message.payload), message.payloadlen));
  }

  Hub& hub_;
  Reconnector& reconnector_;
  const Hub::Configs configs_ = hub_.configs();
  absl::Status failure_;  // As a callback heard of it.
  bool tls_ = false;
  bool accepted_ = false;
  size_t unconfirmed_ = 0;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_{nullptr, mosquitto_destroy};
};

}  // namespace

void ListenToBroker(const MqttBroker& broker, Hub& hub, std::stop_token stop) {
  mosquitto_lib_init();
  Reconnector reconnector(absl::StrCat("the MQTT broker ", broker.address.ToString()), hub);
  reconnector.Run(stop, [&] { return MqttSession(hub, reconnector).Run(broker, stop); });
  mosquitto_lib_cleanup();
}

}  // namespace temblor::gateway
