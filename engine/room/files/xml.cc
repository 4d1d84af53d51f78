#include "engine/room/files/xml.h"

#include <memory>

#include <absl/strings/ascii.h>
#include <expat.h>

#include "engine/core/names.h"
#include "engine/room/files/formats.h"

namespace temblor {
namespace {

constexpr int kMaxXmlElements = 10'000;
constexpr size_t kMaxXmlAttributes = 64;
constexpr size_t kMaxXmlName = 100;  // Messages show names whole.

class XmlTreeBuilder {
 public:
  absl::StatusOr<XmlElement> Parse(string_view text) {
    if (!parser_) return absl::ResourceExhaustedError("there is no memory to read XML");
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          static_cast<XmlTreeBuilder*>(self)->Open(name, attributes);
        },
        [](void* self, const char*) { static_cast<XmlTreeBuilder*>(self)->Close(); });
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* self, const char*, const char*, const char*, int) {
          static_cast<XmlTreeBuilder*>(self)->Stop(
              "a layout may have no DOCTYPE, since entities and outside files are not read");
        });
    // Editors leave blank lines before the declaration, where XML allows none.
    const string_view trimmed = absl::StripLeadingAsciiWhitespace(text);
    lines_before_ = CountLineEnds(text.substr(0, text.size() - trimmed.size()));
    if (XML_Parse(parser_.get(), trimmed.data(), static_cast<int>(trimmed.size()), XML_TRUE) ==
        XML_STATUS_OK)
      return std::move(open_[0].children[0]);
    RETURN_IF_ERROR(status_);
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_ELEMENTS && open_.size() > 1)
      return open_.back().Error("is never closed; the file may be cut short");
    return Invalid("line ", Line(), ": this is not valid XML: ", XML_ErrorString(error));
  }

 private:
  int Line() const {
    return lines_before_ + static_cast<int>(XML_GetCurrentLineNumber(parser_.get()));
  }

  void Stop(string_view reason) {
    if (status_.ok()) status_ = Invalid("line ", Line(), ": ", reason);
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  void Open(const char* name, const char** attributes) {
    if (open_.size() > kMaxLayoutDepth)
      return Stop(absl::StrCat("elements are nested more than ", kMaxLayoutDepth, " deep"));
    if (++elements_ > kMaxXmlElements)
      return Stop(absl::StrCat("there are more than ", kMaxXmlElements, " elements"));
    XmlElement element{name, Line()};
    if (element.name.size() > kMaxXmlName)
      return Stop(absl::StrCat("an element's name is longer than ", kMaxXmlName, " bytes"));
    for (; *attributes != nullptr; attributes += 2) {
      if (element.attributes.size() == kMaxXmlAttributes)
        return Stop(absl::StrCat("an element has more than ", kMaxXmlAttributes, " attributes"));
      element.attributes.emplace(attributes[0], attributes[1]);
    }
    open_.push_back(std::move(element));
  }

  void Close() {
    if (!status_.ok()) return;  // Expat still closes an empty element that was refused.
    open_[open_.size() - 2].children.push_back(std::move(open_.back()));
    open_.pop_back();
  }

  // The text has been decoded already, whatever encoding it declares.
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::vector<XmlElement> open_{1};  // The first stands for the document.
  int elements_ = 0;
  int lines_before_ = 0;
  absl::Status status_;
};

}  // namespace

absl::StatusOr<const XmlElement*> XmlElement::OptionalChild(string_view child) const {
  const XmlElement* found = nullptr;
  for (const XmlElement& each : children) {
    if (each.name != child) continue;
    if (found != nullptr) return Error("has more than one <", child, ">");
    found = &each;
  }
  return found;
}

absl::StatusOr<const XmlElement*> XmlElement::Child(string_view child) const {
  ASSIGN_OR_RETURN(const XmlElement* found, OptionalChild(child));
  if (found == nullptr) return Error("has no <", child, ">");
  return found;
}

string_view XmlElement::Text(const std::string& attribute) const {
  const auto found = attributes.find(attribute);
  return found == attributes.end() ? "" : absl::StripAsciiWhitespace(found->second);
}

absl::StatusOr<double> XmlElement::Number(const std::string& attribute,
                                          std::optional<double> fallback) const {
  if (!attributes.contains(attribute)) {
    if (fallback) return *fallback;
    return Error("has no ", attribute);
  }
  if (const std::optional<double> number = ParseDecimal(Text(attribute))) return *number;
  return Error("has ", attribute, "=", Quoted(Text(attribute)), ", which is not a number");
}

absl::StatusOr<bool> XmlElement::Switch(const std::string& attribute) const {
  const string_view text = Text(attribute);
  if (text == "1" || SameName(text, "true")) return true;
  if (text == "0" || SameName(text, "false") || !attributes.contains(attribute)) return false;
  return Error("has ", attribute, "=", Quoted(text), ", which is neither 0 nor 1");
}

absl::StatusOr<XmlElement> ParseXml(string_view text) { return XmlTreeBuilder().Parse(text); }

}  // namespace temblor
