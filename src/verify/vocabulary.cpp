#include "verify/vocabulary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/limits.hpp"
#include "formula/functions.hpp"
#include "liestep/kepler.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "order/judge.hpp"

namespace liestep::detail {
namespace {

const std::vector<std::string>& function_names() {
  static const std::vector<std::string> names{
      "at",      "diff",    "root",     "zero",       "pole",
      "minimum", "maximum", "extremum", "precession", "peak_energy_error"};
  return names;
}

const GiNaC::symbol& as_symbol(const ex& argument, const std::string& function) {
  if (!GiNaC::is_a<GiNaC::symbol>(argument)) {
    throw input_error(function + " needs a symbol as its second argument");
  }
  return GiNaC::ex_to<GiNaC::symbol>(argument);
}

int decided(const Order& order, std::optional<int>& digits) {
  if (order.digits) digits = order.digits;
  if (order.at_least) {
    throw no_value(fmt::format("undecided: the order is at least {}", order.value));
  }
  if (!order.doubt.empty()) throw no_value("undecided: " + order.doubt);
  return order.value;
}

bool is_wanted(const std::string& name, SpecialPoint::Kind kind) {
  using Kind = SpecialPoint::Kind;
  if (kind == Kind::zero) return name == "root" || name == "zero";
  if (kind == Kind::pole) return name == "pole";
  return name == "extremum" || name == (kind == Kind::minimum ? "minimum" : "maximum");
}

}  // namespace

std::vector<std::string> ClaimVocabulary::known_names() const {
  std::vector<std::string> names = Quantities::known_names();
  for (const auto& entry : definitions) names.push_back(entry.first);
  names.insert(names.end(), function_names().begin(), function_names().end());
  names.insert(names.end(), {"order", "effective_order", "forward_start", "forward_end",
                             "stability_limit", "hamiltonian_2", "poisson_TTV"});
  return names;
}

std::optional<ex> ClaimVocabulary::hamiltonian_part(const std::string& written) {
  const size_t mark = written.find('_');
  const std::string stem = written.substr(0, mark);
  const std::string index = mark == std::string::npos ? "" : written.substr(mark + 1);
  const std::string letters = Alphabet(scheme().operators()).read_word(index);
  if (stem == "poisson" && is_standard_commutator(letters)) {
    if (letters.size() > limits::commutator_letters) {
      throw limit_error(
          fmt::format("a bracket may have {} letters at most", limits::commutator_letters));
    }
    return potentials.empty() ? notation.contracted(notation.bracket(letters))
                              : ExplicitBrackets(potentials)(letters);
  }
  if (stem != "hamiltonian" || index.empty() || index.size() > 2 ||
      !std::ranges::all_of(index, is_digit)) {
    return {};
  }
  const ModifiedHamiltonian all =
      modified_hamiltonian_of(scheme(), std::stoi(index) + 1, potentials, algebra_);
  const ex part = all.value.value_or(all.index_form).coeff(symbol("h"), std::stoi(index));
  return potentials.empty() ? notation.contracted(part) : part;
}

ex ClaimVocabulary::value(const std::string& written) {
  std::vector<std::string> defined;
  for (const auto& entry : definitions) defined.push_back(entry.first);
  if (const std::string name = match_name(written, defined); !name.empty()) {
    return definitions.at(name);
  }
  if (const auto found = lookup(written)) {
    derives = derives || has_quantity(*found);
    return *found;
  }
  if (notation.is_indexed(written) || notation.is_potential(written)) return symbol(written);
  if (!potentials.empty()) {
    std::vector<ex> symbols = ExplicitBrackets(potentials).variables();
    symbols.insert(symbols.end(), potentials.begin(), potentials.end());
    if (const std::string name = match_name(written, names_of(symbols_of(symbols)));
        !name.empty()) {
      return symbol(name);
    }
  }
  derives = true;
  if (const auto part = hamiltonian_part(written)) return *part;
  if (written == "order") return decided(Judge(scheme()).order(algebra_), order_digits);
  if (written == "effective_order") {
    return decided(Judge(scheme()).effective_order(algebra_), order_digits);
  }
  if (written == "stability_limit") {
    const auto limit = stability_limit(scheme());
    if (!limit) {
      throw input_error("the stability limit needs real drifts and kicks without symbols");
    }
    integrates = integrates || !limit->exact;
    return limit->value;
  }
  if (written == "forward_start" || written == "forward_end") {
    const auto range = forward_range(scheme());
    if (!range) {
      throw input_error("the forward range needs a family whose signs one symbol decides");
    }
    if (range->intervals.empty()) throw no_value("no member of the family is forward");
    const auto end =
        written == "forward_start" ? range->intervals.front().low : range->intervals.back().high;
    if (!end) throw no_value("the forward range has no such end");
    return *end;
  }
  if (written == "omega") {
    throw input_error(
        "the quantities are for omega = 1: leave it out, or write 'let: omega = 1' in a claims "
        "file");
  }
  if (is_function(written)) {
    throw input_error(fmt::format("{0} is a function: write {0}(...)", written));
  }
  return Quantities::value(written);
}

bool ClaimVocabulary::has_meaning(const std::string& name) {
  return lookup(name) || name == "I" || name == "pi" || name == "Pi" || is_builtin_function(name) ||
         !match_name(name, known_names()).empty();
}

bool ClaimVocabulary::is_function(const std::string& name) const {
  return std::ranges::count(function_names(), name) != 0 || Quantities::is_function(name);
}

ex ClaimVocabulary::decimal(const Number& number) {
  rounding.decimals.push_back({symbol(fmt::format("#claim{}", rounding.decimals.size())), number});
  return rounding.decimals.back().symbol;
}

ex ClaimVocabulary::worked_out(const ex& formula) {
  require_consistency(formula);
  return exact(formula);
}

ex ClaimVocabulary::special_place(const std::string& name, const std::vector<ex>& arguments) const {
  if (arguments.size() > 2) {
    throw input_error(name + " takes a formula, and perhaps a number to look near");
  }
  const std::vector<ex> symbols = parameters_of(arguments[0]);
  if (symbols.size() != 1) {
    throw input_error(fmt::format(
        "{} needs a formula in one symbol, and this has {}", name,
        symbols.empty() ? "none" : fmt::format("{}", fmt::join(names_of(symbols), ", "))));
  }
  std::vector<ex> places;
  for (const SpecialPoint& point : special_points(arguments[0], symbols[0]).points) {
    if (is_wanted(name, point.kind)) places.push_back(point.place);
  }
  if (places.empty()) throw no_value(fmt::format("the formula has no real {}", name));
  if (places.size() == 1) return places[0];
  const std::optional<ex> target = arguments.size() == 2 ? arguments[1] : near;
  if (!target) {
    throw input_error(
        fmt::format("there are {} such places; say which as in {}(f, 0.1)", places.size(), name));
  }
  return std::ranges::min(places, {}, [&](const ex& place) {
    return std::abs(evaluate(place - *target, 256).to_complex());
  });
}

ex ClaimVocabulary::integrated(const std::string& name, const std::vector<ex>& arguments) {
  if (arguments.size() != 2 || !arguments[1].info(GiNaC::info_flags::posint) ||
      arguments[1] > limits::kepler_steps) {
    throw input_error(fmt::format("{} takes the eccentricity and the number of steps, at most {}",
                                  name, limits::kepler_steps));
  }
  integrates = true;
  const KeplerRun run = kepler(scheme(), Orbit::with_eccentricity(arguments[0]),
                               {GiNaC::ex_to<GiNaC::numeric>(arguments[1]).to_long(), 1});
  return exactly(name == "precession" ? run.curve.back().precession : run.peak_energy_error);
}

ex ClaimVocabulary::call(const std::string& name, const std::vector<ex>& written) {
  if (lower_case(name) == "abs") return Quantities::call(name, written);
  derives = true;
  std::vector<ex> arguments;
  arguments.reserve(written.size());
  for (const ex& argument : written) arguments.push_back(literal(argument));
  if (Quantities::is_function(name)) return Quantities::call(name, arguments);
  if (name == "precession" || name == "peak_energy_error") return integrated(name, arguments);
  if (name == "diff") {
    if (arguments.size() != 2) throw input_error("diff takes a formula and a symbol");
    return arguments[0].diff(as_symbol(arguments[1], name));
  }
  if (name != "at") return special_place(name, arguments);
  if (arguments.size() != 3) throw input_error("at takes a formula, a symbol and its value");
  const ex formula = has_radical_of_symbol(arguments[0]) ? arguments[0] : simplify(arguments[0]);
  return substitute(formula, {{as_symbol(arguments[1], name), arguments[2]}});
}

}  // namespace liestep::detail
