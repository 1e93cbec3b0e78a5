#include "commands/input.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/wording.hpp"
#include "formula/parser.hpp"
#include "input/scheme_file.hpp"
#include "input/step.hpp"
#include "math/symbols.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep::detail {
namespace {

const Input::Operand& only_operand(const Input& input) {
  if (input.operands.size() == 1) return input.operands[0];
  throw input_error(fmt::format("this takes one scheme, not {}", input.operands.size()));
}

// Options apply to a scheme at hand as they would to its file.
TextFile text_of(const Input::Operand& operand) {
  const auto* scheme = std::get_if<Scheme>(&operand);
  return scheme != nullptr ? TextFile{scheme->name, scheme_file_text(*scheme)}
                           : std::get<TextFile>(operand);
}

Scheme read_operand(const Input::Operand& operand, const ReadOptions& options,
                    const FindFile& find) {
  if (const auto* argument = std::get_if<std::string>(&operand)) {
    return find_scheme(*argument, options, find);
  }
  if (const auto* scheme = std::get_if<Scheme>(&operand); scheme != nullptr && is_plain(options)) {
    return *scheme;
  }
  const TextFile file = text_of(operand);
  return parse_scheme(file.text, file.name, options);
}

bool is_setting_for(const Scheme& scheme, const std::string& setting) {
  const Source source(setting, worded("--set"));
  const auto statement = split_statement(source, source.all());
  return statement && !match_name(statement->name, names_of(scheme.symbols())).empty();
}

}  // namespace

bool is_plain(const ReadOptions& options) {
  const auto& [set, columns, mirror, step, operators] =
      options;  // so that a new one is not forgotten
  return set.empty() && columns.empty() && mirror.empty() && step.empty() && operators.empty();
}

Scheme scheme_of(const Input& input) {
  return read_operand(only_operand(input), input.read, input.find);
}

Readings all_readings_of(const Input& input) {
  const Input::Operand& operand = only_operand(input);
  if (const auto* argument = std::get_if<std::string>(&operand)) {
    return find_readings(*argument, input.read, input.find);
  }
  if (std::holds_alternative<Scheme>(operand) && is_plain(input.read)) {
    return {{{"", std::get<Scheme>(operand)}}, {}, ""};
  }
  const TextFile file = text_of(operand);
  return parse_readings(file.text, file.name, input.read);
}

std::vector<Scheme> schemes_of(const Input& input) {
  if (input.operands.size() < 2) return {scheme_of(input)};
  // A scheme is read twice, first to learn its symbols, and a pipe can be read only once.
  std::map<std::string, std::optional<TextFile>> found;
  const FindFile find_once = [&](const std::string& name) {
    return found.contains(name) ? found[name] : found[name] = input.find(name);
  };
  const FindFile find = input.find ? find_once : FindFile();
  std::vector<std::string> unused = input.read.set;
  std::vector<Scheme> schemes;
  for (const Input::Operand& operand : input.operands) {
    ReadOptions options = input.read;
    options.set.clear();
    Scheme& scheme = schemes.emplace_back(read_operand(operand, options, find));
    for (const std::string& setting : input.read.set) {
      if (!is_setting_for(scheme, setting)) continue;
      options.set.push_back(setting);
      std::erase(unused, setting);
    }
    if (options.set.empty()) continue;
    scheme = read_operand(operand, options, find);
    if (!scheme.name.empty()) scheme.name += fmt::format(" ({})", fmt::join(options.set, ", "));
  }
  if (!unused.empty()) {
    throw input_error(worded("--set {}: none of the schemes has this symbol", unused[0]));
  }
  return schemes;
}

Scheme stepped(const Scheme& scheme, const Formulas& formulas) {
  Scheme result = with_common_step(scheme);
  const std::vector<std::string> own = names_changed_by_step(scheme, result);
  for (const auto& [option, texts] : formulas) {
    for (const std::string& text : texts) {
      if (mentions(Source(text, option), own)) return scheme;
    }
  }
  return result;
}

GiNaC::exmap take_settings(ReadOptions& options, const std::vector<ex>& symbols) {
  GiNaC::exmap taken;
  std::erase_if(options.set, [&](const std::string& setting) {
    const Source source(setting, worded("--set"));
    const auto statement = split_statement(source, source.all());
    if (!statement || !contains(symbols, symbol(statement->name))) return false;
    Vocabulary plain;
    const ex value = parse_formula(source, statement->value, plain);
    if (!is_constant(value)) return false;  // it renames a symbol of the scheme
    taken[symbol(statement->name)] = value;
    return true;
  });
  return taken;
}

GiNaC::exmap take_settings(ReadOptions& options, std::optional<ex>& potential) {
  if (!potential) return {};
  GiNaC::exmap constants = take_settings(options, symbols_of(*potential));
  if (!constants.empty()) potential = substitute(*potential, constants);
  return constants;
}

}  // namespace liestep::detail
