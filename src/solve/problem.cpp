#include "solve/problem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/wording.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "models/quantities.hpp"
#include "numeric/newton.hpp"
#include "order/correction.hpp"
#include "scheme/factors.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// Adds max(a, b, ...), which may only be the whole objective.
class Objectives : public Quantities {
 public:
  using Quantities::Quantities;

  bool is_function(const std::string& name) const override {
    return lower_case(name) == "max" || Quantities::is_function(name);
  }

  ex call(const std::string& name, const std::vector<ex>& arguments) override {
    if (lower_case(name) != "max") {
      ex value = Quantities::call(name, arguments);
      if (lower_case(name) == "abs") sizes_[value] = arguments[0];
      return value;
    }
    if (!candidates_.empty()) {
      throw input_error("max(...) may stand only once, as the whole objective");
    }
    candidates_ = arguments;
    return largest_;
  }

  /// The formulas of which the objective is the largest. |x| is the larger of x and -x.
  std::vector<ex> terms(const std::string& text, bool complex) {
    const ex whole = read(text, worded("--minimize"));
    if (candidates_.empty()) candidates_ = {whole};
    if (whole.has(largest_) && !whole.is_equal(largest_)) {
      throw input_error("max(...) must be the whole objective");
    }
    std::vector<ex> result;
    for (const ex& term : candidates_) {
      // The size of a complex value counts anyway, and is smooth at zero without the root.
      const bool absolute = term.match(GiNaC::abs(GiNaC::wild()));
      result.push_back(absolute                           ? term.op(0)
                       : complex && sizes_.contains(term) ? sizes_[term]
                                                          : term);
      if (absolute) result.push_back(-term.op(0));
    }
    return result;
  }

 private:
  ex largest_ = symbol("@max");
  std::vector<ex> candidates_;
  GiNaC::exmap sizes_;  // what each complex abs(...) was taken of
};

std::vector<ex> checked_symbols(const Scheme& scheme) {
  if (scheme.symbols().empty()) {
    throw input_error("the scheme has no symbols to search over; give a pattern, such as ABACABA");
  }
  if (const std::vector<ex> counts = count_symbols(scheme); !counts.empty()) {
    throw input_error(
        worded("a count is a whole number, and is not searched for; give {} a value with --set",
               fmt::join(names_of(counts), ", ")));
  }
  return scheme.symbols();
}

void add_bound(const std::string& text, const Scheme& scheme, Problem& problem) {
  const Source source(text, worded("--bound"));
  Scanner in(source, source.all());
  Vocabulary plain;
  const std::vector<std::string> names = names_of(scheme.symbols());
  const std::string written = in.at_name() ? in.whole_name() : "";
  if (written.empty() || !in.accept("=")) in.fail("NAME=LOW:HIGH is expected");
  const std::string name = match_name(written, names);
  if (name.empty()) {
    source.fail(0,
                fmt::format("the scheme has no symbol {}{}", written, suggestion(written, names)));
  }
  ex width;
  int ends = 0;
  const auto add = [&](int sign) {
    const size_t offset = in.offset();
    const ex difference = sign * (symbol(name) - Parser(in, plain).formula());
    width += difference;
    if (++ends == 2 && is_constant(width) && sign_of(width) < 0) {
      source.fail(offset, "the range is empty");
    }
    source.at(offset, [&] { problem.inequalities.push_back(problem.tape(difference)); });
  };
  if (in.peek() != ':') add(1);
  if (!in.accept(":")) in.fail("':' is expected here");
  if (in.peek() != '\0') add(-1);
  Parser(in, plain).expect_end();
}

}  // namespace

Problem::Problem(const Scheme& scheme, const SearchOptions& options)
    : unknowns(tape, checked_symbols(scheme), usual_sizes(scheme, scheme.symbols()),
               options.complex) {
  if (!options.order && !options.effective_order && options.minimize.empty()) {
    throw input_error(
        worded("nothing is asked for; give --order, --effective-order or --minimize"));
  }
  if (std::min(options.order.value_or(1), options.effective_order.value_or(1)) < 1) {
    throw input_error("the order must be 1 or more");
  }
  const Algebra algebra = options.algebra;
  Expansion<Node> expansion(tape, scheme, scheme.is_symmetric());
  // A symmetric scheme has an even order.
  const auto reached = [&](int order) { return expansion.symmetric() ? order + order % 2 : order; };
  const int order = order_reached(scheme, algebra, options.order.value_or(1));
  const int effective = reached(std::max(order, options.effective_order.value_or(0)));
  // Unless another objective is given, it is the next degree's errors, or for a kernel what no
  // corrector can remove of them.
  const int last = options.minimize.empty() ? effective + 1 : effective;
  const LieVector<Node> conditions =
      correct(expansion.through(algebra, last), expansion.algebra(algebra), tape.one(),
              options.effective_order ? order : last)
          .conditions;
  for (int n = 1; n <= effective; ++n) {
    std::ranges::copy(conditions[static_cast<size_t>(n)], std::back_inserter(equalities));
  }
  terms = conditions.back();

  Objectives quantities(scheme, algebra, options.order, options.complex);
  for (const char* start : {"q0", "p0"}) {
    if (!contains(scheme.symbols(), symbol(start))) tape.bind(symbol(start), tape.one());
  }
  for (const std::string& text : options.where) {
    equalities.push_back(
        quantities.traced(expansion, quantities.read(text, worded("--where"), /*equation=*/true)));
  }
  equalities = independent_outputs(tape, equalities);
  if (!options.minimize.empty()) {
    terms.clear();
    for (const ex& term : quantities.terms(options.minimize, options.complex)) {
      terms.push_back(quantities.traced(expansion, term));
    }
    if (options.complex && terms.size() > 1) throw input_error("max(...) needs real coefficients");
    if (!options.complex) objective = Objective::largest;
  }

  for (const std::string& text : options.bounds) add_bound(text, scheme, *this);
  for (const ex& weight : options.forward ? weights_of(scheme) : std::vector<ex>()) {
    inequalities.push_back(tape(weight));
  }
}

}  // namespace liestep::detail
