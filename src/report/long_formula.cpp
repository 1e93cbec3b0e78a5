#include "report/long_formula.hpp"

#include "formula/source.hpp"

namespace liestep::detail {
namespace {

std::string with_long_roots_as_powers(std::string_view formula) {
  constexpr size_t longest_root = 300;
  constexpr std::string_view root = "\\sqrt";
  std::string result;
  std::vector<size_t> open;
  for (size_t i = 0; i < formula.size(); ++i) {
    result += formula[i];
    if (formula[i] == '\\' && i + 1 < formula.size()) {
      result += formula[++i];
    } else if (formula[i] == '{') {
      open.push_back(result.size() - 1);
    } else if (formula[i] == '}' && !open.empty()) {
      const size_t brace = open.back();
      open.pop_back();
      if (result.size() - brace > longest_root &&
          std::string_view(result).substr(0, brace).ends_with(root)) {
        result.pop_back();
        result.replace(brace - root.size(), root.size() + 1, "\\bigl(") += "\\bigr)^{1/2}";
      }
    }
  }
  return result;
}

// A character, or a command with its backslash.
std::string_view first_token(std::string_view text) {
  size_t end = 1;
  while (text[0] == '\\' && end < text.size() && is_letter(text[end])) ++end;
  return text.substr(0, text[0] == '\\' ? std::max<size_t>(end, 2) : 1);
}

}  // namespace

std::vector<std::string> in_short_parts(std::string_view formula) {
  constexpr size_t longest_part = 8000;
  constexpr size_t longest_number = 70;
  const std::string whole = with_long_roots_as_powers(formula);
  std::vector<std::string> parts(1);
  int depth = 0;
  size_t digits = 0;
  for (std::string_view rest = whole; !rest.empty();) {
    const std::string_view token = first_token(rest);
    if (depth == 0 && parts.back().size() > longest_part) {
      // The empty group keeps the sign a binary one.
      if (rest.starts_with(" + ") || rest.starts_with(" - ")) parts.emplace_back("{}");
      if (token == "\\allowbreak" && parts.back().size() > 2 * longest_part) parts.emplace_back();
    }
    if (token == "{" || token == "\\left") ++depth;
    if (token == "}" || token == "\\right") --depth;
    digits = is_digit(token[0]) ? digits + 1 : 0;
    if (depth == 0 && digits > longest_number && digits % 10 == 1) parts.back() += "\\allowbreak ";
    parts.back() += token;
    rest.remove_prefix(token.size());
  }
  return parts;
}

}  // namespace liestep::detail
