// Options' values, and the options that commands share.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "cli/command.hpp"
#include "formula/parser.hpp"
#include "input/scheme_file.hpp"
#include "input/step.hpp"
#include "liestep/readings.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"

namespace liestep {

std::vector<Option> operator+(std::vector<Option> a, const std::vector<Option>& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::vector<std::string> Command::all_formats() const {
  std::vector<std::string> all{"text", "json", "latex"};
  all.insert(all.end(), formats.begin(), formats.end());
  return all;
}

std::vector<Option> Command::all_options() const {
  std::vector<Option> all = options;
  if (operands.find("SCHEME") != std::string::npos) {
    all = all +
          std::vector<Option>{
              {"--set", "NAME=EXPR", "Substitute for a symbol or a definition of the scheme", true},
              {"--columns", "NAMES",
               "What a table's columns or pasted lists are, such as drift,kick or S or M; or by "
               "name and in the order in which they act, kick=b,drift=a"},
              {"--mirror", "centre|all|outward|inward|none",
               "The text is half of the scheme: its last entry is the centre, or all is repeated, "
               "or it runs from or to an implied centre"},
              {"--step", "NAME", "What the scheme calls its step, if not h"}};
  }
  if (std::ranges::count(all, "--effort", &Option::name) == 0) {
    all.push_back({"--effort", "X", "Multiply the budgets of work (1)"});
  }
  return all +
         std::vector<Option>{{"--format", fmt::format("{}", fmt::join(all_formats(), "|")),
                              "The form of the output (text)"},
                             {"--output", "FILE", "Write to a file, whole or not at all; also -o"}};
}

Option algebra_option() {
  return {"--algebra", "free|rkn|harmonic",
          "What is assumed of T and V: nothing, T = p^2/2, or the oscillator (free)"};
}

std::vector<Option> requirement_options() {
  return {{"--order", "P", "Require this order"},
          {"--effective-order", "Q", "Require this order after a corrector"},
          algebra_option(),
          {"--where", "A=B", "Require an equation in the symbols and quantities", true},
          {"--forward", "", "Allow no negative drift or kick"},
          {"--complex", "", "Allow complex coefficients"}};
}

std::vector<Option> plot_options() {
  return {{"--plot", "FILE.svg", "Draw a plot as well"},
          {"--range", "LOW:HIGH", "The plot's horizontal range"},
          {"--y-range", "LOW:HIGH", "The plot's vertical range"}};
}

std::vector<std::string> Arguments::all(const std::string& option) const {
  const auto found = values.find(option);
  return found == values.end() ? std::vector<std::string>() : found->second;
}

std::string Arguments::text(const std::string& option, const std::string& otherwise) const {
  return has(option) ? values.at(option).front() : otherwise;
}

size_t Arguments::choice(const std::string& option, const std::vector<std::string>& choices) const {
  const std::string given = text(option, choices[0]);
  const auto found = std::ranges::find(choices, given);
  if (found != choices.end()) return static_cast<size_t>(found - choices.begin());
  throw input_error(fmt::format("{} is one of {}, not '{}'{}", option, fmt::join(choices, ", "),
                                given, suggestion(given, choices)));
}

std::optional<int> Arguments::integer(const std::string& option) const {
  if (!has(option)) return {};
  const std::string given = text(option);
  int value = 0;
  const auto [end, problem] = std::from_chars(given.data(), given.data() + given.size(), value);
  if (problem == std::errc::result_out_of_range) {
    throw input_error(fmt::format("{} {} is out of range", option, given));
  }
  if (problem != std::errc() || end != given.data() + given.size()) {
    throw input_error(fmt::format("{} needs a whole number, not '{}'", option, given));
  }
  return value;
}

std::vector<ex> Arguments::formulas(const std::string& option, char separator) const {
  if (!has(option)) return {};
  const Source source(text(option), option);
  Scanner in(source, source.all());
  Vocabulary plain;
  Parser parser(in, plain);
  std::vector<ex> result{parser.formula()};
  while (separator != '\0' && in.accept(std::string(1, separator))) {
    result.push_back(parser.formula());
  }
  parser.expect_end();
  return result;
}

std::optional<ex> Arguments::formula(const std::string& option) const {
  return has(option) ? std::optional(formulas(option, '\0')[0]) : std::nullopt;
}

std::optional<double> Arguments::number(const std::string& option) const {
  const auto value = formula(option);
  if (value && (!is_constant(*value) || !is_real_number(*value) || sign_of(*value) < 0)) {
    throw input_error(option + " needs a number that is not negative");
  }
  return value ? std::optional(to_double(*value)) : std::nullopt;
}

std::optional<Range> Arguments::range(const std::string& option) const {
  const std::vector<ex> ends = formulas(option, ':');
  if (ends.empty()) return {};
  if (ends.size() != 2 || !symbols_of(ends).empty() || !(to_double(ends[0]) < to_double(ends[1]))) {
    throw input_error(option + " needs LOW:HIGH, two rising numbers");
  }
  return Range(to_double(ends[0]), to_double(ends[1]));
}

std::vector<std::string> Arguments::names(const std::string& option) const {
  std::vector<std::string> result;
  for (const std::string& list : all(option)) {
    const Source source(list, option);
    Scanner in(source, source.all());
    do {
      if (!in.at_name()) in.fail("a symbol is expected here");
      result.push_back(in.whole_name());
    } while (in.accept(",") || in.peek() != '\0');
  }
  return result;
}

void Arguments::read_requirements(Requirements& requirements) const {
  requirements = {integer("--order"), integer("--effective-order"),
                  algebra(),          all("--where"),
                  has("--complex"),   has("--forward")};
}

GiNaC::exmap Arguments::take_settings(const std::vector<ex>& symbols) {
  GiNaC::exmap taken;
  std::erase_if(values["--set"], [&](const std::string& setting) {
    const Source source(setting, "--set");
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

std::pair<Scheme, std::optional<ex>> Arguments::scheme_and_potential(bool multiplied_out) const {
  if (!has("--potential")) return {scheme(), {}};
  const ex potential = multiplied_out ? formulas("--potential", '\0')[0]
                                      : parse_as_written(text("--potential"), "--potential");
  Arguments rest = *this;
  const GiNaC::exmap constants = rest.take_settings(symbols_of(potential));
  return {rest.scheme().with(constants),
          constants.empty() ? potential : substitute(potential, constants)};
}

ReadOptions Arguments::read_options() const {
  return {all("--set"), text("--columns"), text("--mirror"), text("--step")};
}

// The commands that judge or run a scheme take its common step, unless an option asks about the
// step's own symbol.
Scheme Arguments::with_step_taken(const Scheme& scheme) const {
  if (!is_one_of(command_name, {"derive", "verify", "refine", "oscillator", "kepler", "emit"})) {
    return scheme;
  }
  Scheme stepped = with_common_step(scheme);
  const std::vector<std::string> own = names_changed_by_step(scheme, stepped);
  for (const char* option : {"--claim", "--where", "--quantity", "--for"}) {
    for (const std::string& value : all(option)) {
      if (mentions(Source(value, option), own)) return scheme;
    }
  }
  return stepped;
}

std::vector<Scheme> Arguments::schemes() const {
  std::vector<Scheme> result = schemes_as_written();
  for (Scheme& scheme : result) scheme = with_step_taken(scheme);
  return *schemes_read = result;
}

std::vector<Scheme> Arguments::schemes_as_written() const {
  ReadOptions options = read_options();
  if (operands.size() == 1) return {read_scheme(operands[0], options)};
  std::vector<std::string> unused = options.set;
  std::vector<Scheme> result;
  for (const std::string& operand : operands) {
    options.set.clear();
    result.push_back(read_scheme(operand, options));
    for (const std::string& setting : all("--set")) {
      const Source source(setting, "--set");
      const auto statement = split_statement(source, source.all());
      if (!statement || match_name(statement->name, names_of(result.back().symbols())).empty()) {
        continue;
      }
      options.set.push_back(setting);
      std::erase(unused, setting);
    }
    if (options.set.empty()) continue;
    result.back() = read_scheme(operand, options);
    if (!result.back().name.empty()) {
      result.back().name += fmt::format(" ({})", fmt::join(options.set, ", "));
    }
  }
  if (!unused.empty()) {
    throw input_error(fmt::format("--set {}: none of the schemes has this symbol", unused[0]));
  }
  return result;
}

}  // namespace liestep
