#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// An element without its text, in which no layout file keeps a value. Errors start with the line.
struct XmlElement {
  std::string name;
  int line = 0;
  std::map<std::string, std::string> attributes;
  std::vector<XmlElement> children;

  std::string location() const { return absl::StrCat("line ", line); }
  template <typename... Pieces>
  absl::Status Error(const Pieces&... pieces) const {
    return Invalid(location(), ": <", name, "> ", pieces...);
  }

  // The only child of that name, or null if there is none.
  absl::StatusOr<const XmlElement*> OptionalChild(string_view child) const;
  absl::StatusOr<const XmlElement*> Child(string_view child) const;

  // An attribute, or an empty text.
  string_view Text(const std::string& attribute) const;
  // The attribute must be there unless it has a `fallback`.
  absl::StatusOr<double> Number(const std::string& attribute,
                                std::optional<double> fallback = {}) const;
  // False if it is not there.
  absl::StatusOr<bool> Switch(const std::string& attribute) const;
};

// The root of a document in UTF-8. Refuses a DOCTYPE, and with it all entities and outside files.
absl::StatusOr<XmlElement> ParseXml(string_view text);

}  // namespace temblor
