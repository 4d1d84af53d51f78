#include "base/sofa_file.h"

#include <cerrno>
#include <mutex>
#include <utility>
#include <vector>

#include <absl/strings/match.h>
#include <mysofa.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/files.h"
#include "engine/core/names.h"

namespace temblor {
namespace {

constexpr size_t kMaxSofaBytes = size_t{512} << 20;

string_view SofaAttribute(const MYSOFA_ATTRIBUTE* attribute, string_view name) {
  for (; attribute != nullptr; attribute = attribute->next) {
    if (attribute->name != nullptr && attribute->value != nullptr && attribute->name == name)
      return attribute->value;
  }
  return {};
}

// What mysofa_check objects to.
string_view SofaFault(int error) {
  switch (error) {
    case MYSOFA_INVALID_ATTRIBUTES:
      return "its DataType must be FIR, and its RoomType free field";
    case MYSOFA_INVALID_DIMENSIONS:
      return "it must have measurements of one emitter by two ears";
    case MYSOFA_ONLY_EMITTER_WITH_ECI_SUPPORTED:
      return "its EmitterPosition must be at the source";
    case MYSOFA_ONLY_DELAYS_WITH_IR_OR_MR_SUPPORTED:
      return "its Data.Delay must be by ear, or by measurement and ear";
    case MYSOFA_ONLY_THE_SAME_SAMPLING_RATE_SUPPORTED:
      return "it must have one Data.SamplingRate";
    case MYSOFA_RECEIVERS_WITH_RCI_SUPPORTED:
    case MYSOFA_RECEIVERS_WITH_CARTESIAN_SUPPORTED:
    case MYSOFA_INVALID_RECEIVER_POSITIONS:
      return "its ReceiverPosition must be cartesian, with the left ear and then the right";
    case MYSOFA_ONLY_SOURCES_WITH_MC_SUPPORTED:
      return "it must have a SourcePosition for each measurement";
    default:
      return "its ListenerView must be along the x axis";
  }
}

absl::Status CheckSofa(MYSOFA_HRTF& sofa) {
  const string_view convention = SofaAttribute(sofa.attributes, "SOFAConventions");
  if (convention != "SimpleFreeFieldHRIR") {
    return Invalid("its convention is ", Quoted(convention),
                   ", and an HRTF's is SimpleFreeFieldHRIR");
  }
  if (const int error = mysofa_check(&sofa); error != MYSOFA_OK) return Invalid(SofaFault(error));
  const auto holds = [](const MYSOFA_ARRAY& array, uint64_t count) {
    return array.values != nullptr && array.elements == count;
  };
  const uint64_t ears = uint64_t{2} * sofa.M;
  if (!holds(sofa.DataIR, ears * sofa.N) || !holds(sofa.SourcePosition, uint64_t{3} * sofa.M) ||
      !holds(sofa.DataSamplingRate, 1) ||
      !(sofa.DataDelay.elements == 0 || holds(sofa.DataDelay, 2) || holds(sofa.DataDelay, ears))) {
    return Invalid("it is damaged: its arrays do not have the sizes that it states");
  }
  return absl::OkStatus();
}

using OpenSofa = std::unique_ptr<MYSOFA_HRTF, void (*)(MYSOFA_HRTF*)>;

// Not mysofa_load_data, which in 1.3.1 overruns its stack if the data are cut short. And not "-",
// which would be standard input.
OpenSofa LoadSofa(const std::filesystem::path& path, int& error) {
  return {mysofa_load(("." / path).c_str(), &error), mysofa_free};
}

// Some damage keeps libmysofa reading on and on, so a process with limited time tries the file
// first.
bool LibmysofaGetsThrough(const std::string& path, size_t bytes) {
  const pid_t child = fork();
  if (child == 0) {
    const rlim_t seconds = 3 + (bytes >> 20);
    const rlimit processor_time{seconds, seconds};
    setrlimit(RLIMIT_CPU, &processor_time);
    int error = MYSOFA_OK;
    LoadSofa(path, error);
    _exit(0);
  }
  int status = 0;
  while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return !WIFSIGNALED(status);
}

absl::StatusOr<std::shared_ptr<const Hrtf>> ParseSofa(const std::string& path) {
  int error = MYSOFA_OK;
  const OpenSofa sofa = LoadSofa(path, error);
  if (!sofa || error != MYSOFA_OK) {
    return Invalid("it is damaged, cut short, or a kind of HDF5 file that libmysofa cannot read ",
                   "(error ", error, ")");
  }
  RETURN_IF_ERROR(CheckSofa(*sofa));
  const string_view type = SofaAttribute(sofa->SourcePosition.attributes, "Type");
  if (type != "spherical" && type != "cartesian")
    return Invalid("its SourcePosition must be spherical or cartesian");

  std::vector<Hrtf::Measurement> measurements(sofa->M);
  for (size_t i = 0; i < measurements.size(); ++i) {
    // SOFA's x is front and its y is left, so its azimuth runs anticlockwise.
    const float* at = sofa->SourcePosition.values + 3 * i;
    measurements[i].source =
        type == "spherical" ? Point::At(-at[0], at[1], at[2]) : Point{-at[1], at[0], at[2]};
    for (size_t ear = 0; ear < 2; ++ear) {
      const size_t row = 2 * i + ear;
      measurements[i].ears[ear] = {sofa->DataIR.values + row * sofa->N, sofa->N};
      if (sofa->DataDelay.elements > 0)
        measurements[i].delays[ear] = sofa->DataDelay.values[row % sofa->DataDelay.elements];
    }
  }
  return Hrtf::Create(std::move(measurements), sofa->DataSamplingRate.values[0]);
}

absl::StatusOr<std::shared_ptr<const Hrtf>> ReadSofa(const std::string& path) {
  const std::string failure = absl::StrCat("cannot use ", path, " as an HRTF");
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored)) return Invalid(failure, ": it is not a plain file");
  {
    ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path, kMaxSofaBytes));
    if (!absl::StartsWith(bytes, "\x89HDF\r\n\x1a\n"))
      return Invalid(failure, ": it is not a SOFA file");
    // A server, which reads only the default, is too large and busy to fork.
    if (path != kDefaultHrtfPath && !LibmysofaGetsThrough(path, bytes.size()))
      return Invalid(failure, ": it is damaged, and libmysofa cannot get to its end");
  }
  absl::StatusOr<std::shared_ptr<const Hrtf>> hrtf = ParseSofa(path);
  RETURN_IF_ERROR(Within(failure, hrtf.status()));
  return hrtf;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Hrtf>> LoadHrtf(const std::optional<std::string>& path) {
  if (path) {
    absl::StatusOr<std::shared_ptr<const Hrtf>> hrtf = ReadSofa(*path);
    if (!hrtf.ok()) return Invalid(hrtf.status().message());
    return hrtf;
  }
  static std::mutex mutex;
  static std::shared_ptr<const Hrtf> shared;
  const std::lock_guard lock(mutex);
  if (shared) return shared;
  // A failure is not kept, so that a running server finds the file once it is installed.
  absl::StatusOr<std::shared_ptr<const Hrtf>> hrtf = ReadSofa(kDefaultHrtfPath);
  if (!hrtf.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat(hrtf.status().message(), ". The default HRTF is in the package libmysofa1"));
  }
  return shared = *hrtf;
}

}  // namespace temblor
