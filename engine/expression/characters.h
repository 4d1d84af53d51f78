// Equations as people paste them, from papers, word processors and web pages.
#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::expression {

struct Character {
  char32_t code = 0;
  size_t offset = 0;  // In the text.
};

// The text with each sign that has a plain form in that form: − is -, ² is ^2, ≤ is <=, and a
// mathematical italic 𝑥 is x. It ends with the code 0. `text` is in UTF-8.
std::vector<Character> PlainCharacters(string_view text);

bool IsLetter(char32_t code);
void AppendUtf8(char32_t code, std::string& text);

// The one spelling of names that are the same in an equation: θ₁ and theta1 are "theta1".
std::string NameKey(string_view name);

}  // namespace temblor::expression
