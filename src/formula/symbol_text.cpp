// A symbol's name in each notation.
#include <algorithm>
#include <cctype>

#include "formula/greek.hpp"
#include "formula/spelling.hpp"

namespace liestep::detail {
namespace {

std::string escaped_for_math(const std::string& text) {
  std::string result;
  for (const char c : text) {
    if (c == '_') result += '\\';
    if (c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0) result += c;
  }
  return result;
}

// SymPy gives hundreds of names a meaning of its own (gamma, E, im, lambda is even a keyword),
// so only shapes that are known to be free stand bare.
bool is_free_in_sympy(const std::string& name, const std::string& stem) {
  // Its functions are small words joined by underscores, as n_order is.
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  const std::string_view index = std::string_view(name).substr(stem.size());
  if (is_small(name[0]) && std::ranges::count_if(index, is_small) > 2) return false;
  if (stem.size() == 1) {
    return name != "E1" &&
           (name.size() > 1 || std::string_view("CEINOQS").find(name[0]) == std::string_view::npos);
  }
  if (is_greek(stem) && name != stem) return true;
  if (is_greek(name)) {
    return std::islower(static_cast<unsigned char>(name[0])) != 0 && name != "beta" &&
           name != "gamma" && name != "lambda" && name != "pi" && name != "zeta";
  }
  return stem == "eccentricity" || stem == "energy";
}

}  // namespace

std::string symbol_text(const std::string& name, Notation notation) {
  size_t split = name.find('_');
  if (split == std::string::npos) split = name.find_last_not_of("0123456789") + 1;
  const std::string stem = name.substr(0, split);
  switch (notation) {
    case Notation::sympy:
      return is_free_in_sympy(name, stem) ? name : "Symbol('" + name + "')";
    case Notation::mathematica: {
      // An underscore is a pattern there, and a capital starts a built-in name, such as E or Log2.
      std::string result = name;
      std::ranges::replace(result, '_', '$');
      const bool reserved =
          std::isupper(static_cast<unsigned char>(name[0])) != 0 && result == name &&
          (name.size() > 1 ? stem.size() > 1
                           : std::string_view("CDEIKNO").find(name[0]) != std::string_view::npos);
      return reserved || name.ends_with('_') ? result + "$" : result;  // E_ must differ from E
    }
    case Notation::latex: {
      std::string result = escaped_for_math(stem);
      if (stem.size() > 1) result = is_greek(stem) ? "\\" + stem : "\\mathit{" + result + "}";
      if (split == name.size()) return result;
      return result + "_{" + escaped_for_math(name.substr(split + (name[split] == '_' ? 1 : 0))) +
             "}";
    }
    case Notation::plain:
      break;
  }
  return name;
}

}  // namespace liestep::detail
