#include "math/mention.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "math/canonical_order.hpp"
#include "math/grouping.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

std::string as_operand(const std::string& text) {
  return text.find_first_of("+-*/^") == std::string::npos ? text : "(" + text + ")";
}

std::string mention_generator(const ex& generator) {
  if (generator.is_equal(GiNaC::Pi)) return "pi";
  if (generator.nops() == 0) return (std::ostringstream() << generator).str();
  if (is_group(generator)) return as_operand(mention(generator.op(0)));
  if (is_root_of(generator)) {
    return fmt::format("CRootOf({}, {})",
                       mention(to_formula(defining_polynomial(generator), symbol("x"))),
                       root_index(generator));
  }
  std::vector<std::string> arguments;
  for (const ex& argument : generator) arguments.push_back(mention(argument));
  if (GiNaC::is_a<GiNaC::power>(generator)) {
    if (arguments[1] == "1/2") return "sqrt(" + arguments[0] + ")";
    return "(" + as_operand(arguments[0]) + "^" + as_operand(arguments[1]) + ")";
  }
  return fmt::format("{}({})", GiNaC::ex_to<GiNaC::function>(generator).get_name(),
                     fmt::join(arguments, ", "));
}

std::string mention_sum(const Field& field, const Polynomial& sum) {
  std::string text;
  for (const auto& [coefficient, exponents] : ordered_terms(field, sum)) {
    std::vector<std::string> factors;
    for (const size_t g : ordered_generators(field)) {
      if (exponents[g] == 0) continue;
      factors.push_back(mention_generator(field.generators()[g]));
      if (exponents[g] > 1) factors.back() += fmt::format("^{}", exponents[g]);
    }
    if (factors.empty() || abs(coefficient) != 1) {
      factors.insert(factors.begin(), abs(coefficient).str());
    }
    if (!text.empty()) {
      text += coefficient < 0 ? " - " : " + ";
    } else if (coefficient < 0) {
      text = "-";
    }
    text += fmt::format("{}", fmt::join(factors, "*"));
  }
  return text.empty() ? "0" : text;
}

}  // namespace

std::string mention(const ex& formula) {
  const Fraction value = to_fraction(formula);
  const auto [above, below] = lowest_terms(value);
  if (below.is_one()) return mention_sum(value.field(), above);
  return as_operand(mention_sum(value.field(), above)) + "/" +
         as_operand(mention_sum(value.field(), below));
}

}  // namespace liestep::detail
