#include "emit/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/wording.hpp"
#include "formula/source.hpp"

namespace liestep::detail {
namespace {

bool is_listed(std::string_view list, const std::string& name) {
  const std::string_view words = reserved_files().at(list);
  for (size_t at = words.find(name); at != std::string_view::npos; at = words.find(name, at + 1)) {
    if ((at == 0 || is_space(words[at - 1])) && is_space(words[at + name.size()])) return true;
  }
  return false;
}

// Fortran reserves no name, and in Python a class may hide a built-in that its file does not use.
bool is_reserved_in(Language language, const std::string& name) {
  if (language == Language::fortran) return false;
  if (language == Language::python) return is_listed("keywords-python", name);
  return is_listed("keywords-c", name) || is_listed("headers-c", name);
}

// The words of the code, in lower case for Fortran.
std::set<std::string> words_in(const std::string& code, bool any_case) {
  std::set<std::string> words;
  std::string word;
  bool comment = false;
  for (size_t i = 0; i < code.size(); ++i) {
    const std::string_view rest = std::string_view(code).substr(i);
    comment = code[i] != '\n' && (comment || rest.starts_with("//") || rest.starts_with("! ") ||
                                  rest.starts_with("# ") || rest.starts_with(R"(""")"));
    if (!comment && (is_name_character(code[i]) || code[i] == '@')) {
      word += code[i];
    } else if (!word.empty()) {
      words.insert(any_case ? lower_case(word) : word);
      word.clear();
    }
  }
  return words;
}

}  // namespace

std::string choose_name(const Scheme& scheme, const EmitOptions& options,
                        const std::string& unnamed_code) {
  const bool any_case = options.language == Language::fortran;
  const std::set<std::string> used = words_in(unnamed_code, any_case);
  const auto is_taken = [&](const std::string& name) {
    // The code makes more names from this one, such as @_init.
    return std::ranges::any_of(used, [&](const std::string& word) {
      if (!word.starts_with('@')) return false;
      const std::string made = name + word.substr(1);
      return is_reserved_in(options.language, made) ||
             used.contains(any_case ? lower_case(made) : made);
    });
  };
  const auto is_identifier = [](const std::string& name) {
    return is_letter(name[0]) && name.size() <= 48 && std::ranges::all_of(name, is_name_character);
  };
  if (!options.name.empty()) {
    if (!is_identifier(options.name)) {
      throw input_error(
          worded("--name needs a letter, and then up to 47 letters, digits and underscores"));
    }
    if (is_taken(options.name)) {
      throw input_error(
          worded("--name {}: the language or the code has this name already", options.name));
    }
    return options.name;
  }
  std::string name;
  for (const char c : lower_case(scheme.name.substr(0, 40))) {
    if (is_letter(c) || is_digit(c)) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  if (name.empty()) return "stepper";
  return is_identifier(name) && !is_taken(name) ? name : "stepper_" + name;
}

std::vector<std::string> operator_identifiers(const std::vector<std::string>& operators) {
  constexpr size_t longest = 12;  // so that lines stay within Fortran's and flake8's bounds
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const std::string& written : operators) {
    std::string name;
    for (const char c : written) {
      if ((is_letter(c) || is_digit(c)) && name.size() < longest) name += c;
    }
    while (name.empty() || !taken.insert(lower_case(name)).second) {
      name += std::to_string(names.size() + 1);
    }
    names.push_back(name);
  }
  return names;
}

}  // namespace liestep::detail
