#pragma once

#include <span>
#include <vector>

#include "sensor-gateway/formats/distance_labels.h"
#include "sensor-gateway/formats/recipients.h"
#include "sensor-gateway/formats/vocabulary.h"

namespace temblor::gateway {

// Decides which number of a line of text is whose distance: by a sensor's `label` or `field`, by
// its name, or because only one number can be a distance.
class DistanceLine {
 public:
  // `taken` are the readings that values and switches have found in the line. They lead the
  // results.
  DistanceLine(const Recipients& recipients, string_view line, std::vector<ParsedReading> taken)
      : recipients_(recipients),
        sensors_(recipients.sensors()),
        line_(line),
        results_(std::move(taken)) {
    if (!results_.empty()) vocabulary_.emplace(sensors_);
  }

  // Always finds something, if only an error.
  std::vector<ParsedReading> Run() &&;

 private:
  const Vocabulary* vocabulary() const { return vocabulary_ ? &*vocabulary_ : nullptr; }

  // The line and the names in it, in distance_line.cc.
  std::optional<int> NamedBy(const Field& field) const;
  absl::StatusOr<std::vector<Field>> Split(const Selector& selector) const;
  std::vector<Field> WithoutAsides(Fields fields) const;
  void Normalise(std::vector<Field>& fields) const;
  bool WasRead(int sensor, size_t count) const;
  std::optional<double> CustomUnit() const;
  ParsedReading Find(int sensor, Fields group, Basis basis) const;
  absl::Status CheckNamesNoOther(int sensor, const Field& field) const;
  ParsedReading ReadNamed(int sensor, Fields group) const;

  // Sensors with a label or field, in distance_selection.cc.
  absl::Status CheckCountable(Fields counted) const;
  absl::StatusOr<std::vector<Field>> Pick(const Selector& selector) const;
  bool Selects(int sensor) const;
  bool IsAnothersLine(int sensor, Fields whole) const;
  std::optional<int> SelectorOf(const Field& field) const;
  std::vector<Field> Unselected(Fields fields) const;
  std::vector<ParsedReading> ReadSelected(Fields whole);
  ParsedReading Miss(int sensor, std::span<const ParsedReading> misses) const;

  // Numbers that name no sensor, in distance_nameless.cc.
  absl::Status UnknownLabel(const Field& field) const;
  void ReadNameless(std::span<const Fields> groups, bool names);
  void ReportMisspelling(std::span<const Fields> groups);
  absl::Status WhyNoDistance(Fields group) const;
  ParsedReading ReadCandidate(Fields group, std::span<const Fields> all,
                              const absl::StatusOr<int>& owner) const;

  const Recipients& recipients_;
  const std::span<const SensorConfig> sensors_;
  const string_view line_;
  std::vector<ParsedReading> results_;
  std::optional<Vocabulary> vocabulary_;
};

}  // namespace temblor::gateway
