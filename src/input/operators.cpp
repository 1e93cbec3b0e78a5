#include "input/operators.hpp"

#include <fmt/format.h>

#include "formula/functions.hpp"
#include "formula/parser.hpp"
#include "input/sheet.hpp"
#include "liestep/lie.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {

bool looks_like_operator(std::string_view name) {
  if (name.empty() || name[0] < 'A' || name[0] > 'Z' || name == "I") return false;
  const size_t rest = name.find_first_not_of("0123456789", 1);
  return rest == std::string_view::npos || (name[rest] == '_' && rest + 1 < name.size() &&
                                            std::ranges::all_of(name, is_name_character));
}

std::vector<std::string> parse_operators(const Source& source, Span span) {
  std::vector<std::string> names;
  Scanner in(source, span);
  do {
    if (!in.at_name()) in.fail("an operator's name is expected here");
    const size_t offset = in.offset();
    const std::string name = constant_key(in.whole_name());
    if (is_one_of(name, {"h", "e", "i", "I", "pi", "Pi"}) || is_builtin_function(name)) {
      source.fail(offset, name + " has a meaning already, and cannot be an operator");
    }
    if (std::ranges::count(names, name) != 0) source.fail(offset, name + " is named twice");
    source.at(offset, [&] { return letter_of(names.size()); });
    names.push_back(name);
  } while (in.accept(",") || in.peek() != '\0');
  return names;
}

std::vector<std::string> in_usual_order(std::vector<std::string> names) {
  std::ranges::sort(names, natural_less);
  std::stable_partition(names.begin(), names.end(),
                        [](const std::string& name) { return name == "T"; });
  return names;
}

Operators Operators::open() {
  Operators operators{std::vector<std::string>()};
  operators.open_ = true;
  return operators;
}

bool Operators::has(const std::string& name) const {
  return std::ranges::count(names_, constant_key(name)) != 0;
}

std::optional<char> Operators::letter(const std::string& name) {
  if (!has(name) && open_ && looks_like_operator(name)) names_.push_back(constant_key(name));
  if (has(name)) {
    return letter_of(
        static_cast<size_t>(std::ranges::find(names_, constant_key(name)) - names_.begin()));
  }
  const bool renamed = names_.size() == 2 && !has("T") && !has("V");
  if (renamed && (name == "T" || name == "V")) return name[0];
  return {};
}

}  // namespace liestep::detail
