#include "server/access/rules.h"

#include <utility>

namespace temblor::server {
namespace {

constexpr Rule kAnyone = Rule::Public();
constexpr Rule kAnyRole{Role::kNode, Role::kGateway, Role::kViewer};
constexpr Rule kNodes{Role::kNode};
constexpr Rule kGateways{Role::kGateway};
constexpr Rule kViewers{Role::kViewer};
constexpr Rule kOperators{Role::kOperator};

constexpr std::pair<string_view, Rule> kRules[] = {
    // The dashboard's own files, which say nothing about this installation.
    {"/", kAnyone},
    {"/healthz", kAnyone},
    {"/sign-out", kAnyone},
    {"/sign-in", kAnyRole},
    {"/metrics", kViewers},
    {"/download", kViewers},

    {"/grpc.health.v1.Health/Check", kAnyRole},
    {"/grpc.health.v1.Health/Watch", kAnyRole},
    {"/grpc.reflection.v1.ServerReflection/ServerReflectionInfo", kAnyRole},
    {"/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", kAnyRole},
    {"/temblor.v1.Access/GetCaller", kAnyRole},

    {"/temblor.v1.Playback/Join", kNodes},
    {"/temblor.v1.Playback/FetchFile", kNodes},
    {"/temblor.v1.Playback/ProbeTime", kNodes},

    {"/temblor.v1.Sensors/FollowScene", kGateways},
    {"/temblor.v1.Sensors/PublishEvent", kGateways},
    {"/temblor.v1.Sensors/PublishReadings", kGateways},
    {"/temblor.v1.Sensors/ReportSensors", kGateways},

    {"/temblor.v1.Viewer/Watch", kViewers},
    {"/temblor.v1.Viewer/MoveListener", kViewers},

    {"/temblor.v1.Archive/ListSessions", kViewers},
    {"/temblor.v1.Archive/GetOverview", kViewers},
    {"/temblor.v1.Archive/ListEvents", kViewers},
    {"/temblor.v1.Archive/Download", kViewers},
    {"/temblor.v1.Archive/FindSpan", kViewers},
    {"/temblor.v1.Archive/GetSummary", kViewers},
    {"/temblor.v1.Archive/CountVisitors", kViewers},
    {"/temblor.v1.Archive/FindHighlights", kViewers},
    // These name those who sent inputs and edits, and give the scene's text.
    {"/temblor.v1.Archive/GetLoggedScene", kOperators},
    {"/temblor.v1.Archive/ExportSession", kOperators},

    {"/temblor.v1.Control/Describe", kViewers},
    {"/temblor.v1.Control/Get", kViewers},
    {"/temblor.v1.Control/GetStatus", kViewers},
    {"/temblor.v1.Control/ListPresets", kViewers},
    {"/temblor.v1.Control/Set", kOperators},
    {"/temblor.v1.Control/Next", kOperators},
    {"/temblor.v1.Control/Act", kOperators},
    {"/temblor.v1.Control/Cue", kOperators},
    {"/temblor.v1.Control/SetTrim", kOperators},
    {"/temblor.v1.Control/SavePreset", kOperators},
    {"/temblor.v1.Control/RecallPreset", kOperators},
    {"/temblor.v1.Control/DeletePreset", kOperators},
    {"/temblor.v1.Control/ExportScene", kOperators},
    {"/temblor.v1.Control/StartReplay", kOperators},
    {"/temblor.v1.Control/ReturnToLive", kOperators},
    {"/temblor.v1.Control/Reload", kOperators},

    {"/temblor.v1.Editor/OpenScene", kOperators},
    {"/temblor.v1.Editor/CheckScene", kOperators},
    {"/temblor.v1.Editor/ApplyScene", kOperators},
    {"/temblor.v1.Editor/WriteValues", kOperators},
    {"/temblor.v1.Editor/ListVersions", kOperators},
    {"/temblor.v1.Editor/GetVersion", kOperators},
    {"/temblor.v1.Editor/GetReference", kOperators},
    {"/temblor.v1.Editor/UploadFile", kOperators},
};

}  // namespace

const Rule* FindRule(string_view route) {
  for (const auto& [known, rule] : kRules) {
    if (known == route) return &rule;
  }
  return nullptr;
}

}  // namespace temblor::server
