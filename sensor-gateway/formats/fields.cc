#include "sensor-gateway/formats/fields.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include "engine/core/names.h"
#include "sensor-gateway/formats/characters.h"
#include "sensor-gateway/formats/field_scanner.h"

namespace temblor::gateway {

bool IsText(string_view bytes) {
  return std::none_of(bytes.begin(), bytes.end(),
                      [](char c) { return absl::ascii_iscntrl(c) && !absl::ascii_isspace(c); });
}

absl::StatusOr<std::vector<Field>> SplitFields(string_view line, const Selector& selector) {
  // Spaces that do not break, a typeset minus, and the colon of Chinese and Japanese.
  const std::string plain = absl::StrReplaceAll(
      line, {{"\u00a0", " "}, {"\u202f", " "}, {"\u2212", "-"}, {"\uff1a", ":"}});
  ASSIGN_OR_RETURN(std::vector<Field> fields, FieldScanner(plain, selector, true).Scan());
  if (selector.position == 0) return fields;
  if (fields.size() == 1) {
    if (selector.position == 1 && !fields[0].unit.empty()) return fields;
    return FieldScanner(plain, selector, false).Scan();
  }
  for (const Field& field : fields) {
    if (field.HasDecimalComma() && field.unit.empty() &&
        !HasAny(absl::StripAsciiWhitespace(line), ";|\t")) {
      return Invalid("the comma in ", Quoted(field.written),
                     " may mark decimals or separate two fields: print \";\" between fields");
    }
  }
  return fields;
}

}  // namespace temblor::gateway
