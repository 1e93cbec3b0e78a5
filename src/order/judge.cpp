#include "order/judge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "base/work.hpp"
#include "lie/word.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "order/correction.hpp"
#include "scheme/composition.hpp"

namespace liestep::detail {
namespace {

// A table may be off by this much whatever it prints, and still has its order to 6 digits: many
// were solved loosely, or in single precision. The true errors of good schemes lie much further
// out.
Ball passing_slip() { return to_ball(5e-7); }
// An order that holds within this is still worth a remark.
Ball rough_slip() { return to_ball(5e-5); }
// A miss by so few units of the coarsest decimal may come from how the table was worked out.
constexpr int doubtful_units = 20;
// With fewer right digits than this, almost any table is near a scheme of a higher order.
constexpr int fewest_digits = 2;
// Rounding to the nearest moves a decimal by this much of its last place, at most.
constexpr double half_unit = 0.5;
// The generalised order of the best schemes for planets begins with 10 or 18. One class of words is
// cheap while it is small, so each is followed to this degree, or until it has this many words.
constexpr int highest_class_degree = 25;
constexpr double most_class_words = 4000;
// Finding a corrector takes time as the cube of the dimension: a second at this one.
constexpr double most_corrected_elements = 700;

// In m short steps each degree is m times fainter than the last. Beside other factors, the rounding
// of a low degree then reaches the high ones, and can pass for their errors.
bool hides_errors(const Steps& product) {
  constexpr int most_steps = 2000;
  if (product.size() == 1) return hides_errors(product[0].steps);
  bool found = false;
  for_each_step(product, [&](const Step& part) {
    found = found || (is_constant(part.count) && part.count > most_steps);
  });
  return found;
}

int highest_corrected_degree(const GradedAlgebra& algebra, int last_degree) {
  int degree = std::min(last_degree, algebra.highest_degree());
  // For two operators the caller's degree is limit enough.
  while (!algebra.alphabet().is_binary() &&
         algebra.alphabet().dimension(degree) > most_corrected_elements) {
    --degree;
  }
  return degree;
}

auto errors_in(Algebra algebra) {
  return [algebra](auto& expansion, int degree) { return expansion.errors(algebra, degree); };
}

}  // namespace

Judge::Judge(Scheme scheme) : scheme_(std::move(scheme)), rounded_(has_rounded_decimals(scheme_)) {
  if (scheme_.rounding) traced_.emplace(scheme_);
}

Expansion<Fraction>& Judge::exact() { return exact_ ? *exact_ : exact_.emplace(scheme_); }

std::vector<Node> Judge::trace(const Conditions& conditions, int first_degree, int last_degree) {
  std::vector<Node> nodes;
  for (int n = first_degree; n <= last_degree; ++n) {
    std::ranges::copy(
        traced().trace([&](Expansion<Node>& expansion) { return conditions.traced(expansion, n); }),
        std::back_inserter(nodes));
  }
  return nodes;
}

std::vector<Node> Judge::with_held(const std::vector<Node>& nodes) const {
  std::vector<Node> all = held_;
  std::set<uint32_t> seen{Tape::zero_index};
  for (const Node node : held_) seen.insert(node.index);
  std::ranges::copy_if(nodes, std::back_inserter(all),
                       [&](Node node) { return seen.insert(node.index).second; });
  return all;
}

bool Judge::holds_exactly(const Conditions& conditions, int degree, Order& order) {
  const std::vector<Fraction> values = conditions.exact(exact(), degree);
  if (std::ranges::all_of(values, &Fraction::is_zero)) return true;
  if (!std::ranges::all_of(values,
                           [](const Fraction& v) { return v.is_zero() || hides_zero(v); })) {
    return false;
  }
  order.digits = function_digits;
  return true;
}

// The digits to which one scheme nearby meets the conditions; none if it is not within the slip.
std::optional<int> Judge::digits_held(const std::vector<Node>& nodes, const Ball& slip) {
  Residuals residuals = traced().residuals(nodes);
  if (written_digits() < fewest_digits) return {};
  if (residuals.vanish_within(traced().radii(half_unit))) return written_digits();
  if (!residuals.vanish_within(traced().radii(allowed_units, slip))) return {};
  // The last place that every entry has right to within the allowed units, by bisection.
  const Ball allowed = to_ball(allowed_units);
  const double places = std::round(-log10(traced().coarsest_unit()));
  int low = static_cast<int>(std::min(places, std::floor(log10(allowed / slip))));
  for (int high = static_cast<int>(places) + 1; high - low > 1;) {
    const int middle = (low + high) / 2;
    const Ball radius = allowed * Ball(Rational(1, pow(Integer(10), middle)), 64);
    (residuals.vanish_within(traced().radii(half_unit, radius)) ? low : high) = middle;
  }
  const int digits = low - traced().lost_digits();
  return digits < fewest_digits ? std::nullopt : std::optional(digits);
}

// Why the digits do not decide a degree that did not pass; empty if it plainly fails.
std::string Judge::doubt_about(const Conditions& conditions, int known, int degree) {
  if (!traced_ || traced().places().empty()) return "";
  const Ball& unit = traced().coarsest_unit();
  const Radii near = traced().radii(0, unit * to_ball(allowed_units));
  const Radii wider = traced().radii(0, unit * doubtful_units);
  const Radii with_short = traced().with_doubtful(traced().radii(allowed_units, passing_slip()));
  const Residuals own = traced().residuals(trace(conditions, degree, degree));
  if (rounded_ && written_digits() < fewest_digits && own.distance(near) <= 1) {
    return "the decimals cancel, and leave the coefficients hardly a digit";
  }
  if (rounded_ && own.distance(near) <= 1) {
    return fmt::format(
        "rounding could explain each residual of degree {}, but no scheme nearby makes them all "
        "vanish",
        degree);
  }
  const auto vanish_within = [&](const Radii& radii) {
    return own.distance(radii) <= Residuals::out_of_reach &&
           traced().residuals(with_held(trace(conditions, known + 1, degree))).vanish_within(radii);
  };
  if (rounded_ && vanish_within(wider)) {
    return fmt::format("degree {} fails by only {:.0f} units in the last place", degree,
                       std::max(allowed_units, own.distance(traced().radii(0, unit))));
  }
  std::vector<std::string> doubtful;
  for (size_t j = 0; j < traced().places().size(); ++j) {
    const Number& number = scheme_.rounding->decimals[traced().places()[j]].number;
    if (traced().standings()[j] == Standing::doubtful) doubtful.push_back(spelling_of(number));
  }
  if (doubtful.empty() || !vanish_within(with_short)) return "";
  return fmt::format("degree {} holds if {} {} rounded, not exact", degree,
                     fmt::join(doubtful, ", "), doubtful.size() == 1 ? "is" : "are");
}

// Goes up while each condition alone is within reach, which is cheap to see, and then comes down
// until one scheme meets them all.
Order Judge::climb_rounded(const Conditions& conditions, int known, int last_degree) {
  Order order{known, false, {}, {}};
  int exact_degree = known;
  for (; order.value < last_degree; ++order.value) {
    const int degree = order.value + 1;
    const std::vector<Node> nodes = trace(conditions, degree, degree);
    const Residuals residuals = traced().residuals(nodes);
    const double distance = residuals.distance(traced().radii(allowed_units, passing_slip()));
    if (!(distance <= Residuals::out_of_reach)) break;
    // That balls hold zero does not prove an identity.
    if (exact_degree == order.value && residuals.vanish_at_centre() &&
        (std::ranges::all_of(nodes, &Node::is_zero) || holds_exactly(conditions, degree, order))) {
      exact_degree = degree;
    }
  }
  for (; order.value > exact_degree; --order.value) {
    const std::vector<Node> all = with_held(trace(conditions, known + 1, order.value));
    const bool nothing_new = held_digits_ && all.size() == held_.size();
    if (const auto digits = nothing_new ? held_digits_ : digits_held(all, passing_slip())) {
      held_ = all;
      order.digits = held_digits_ = digits;
      return order;
    }
  }
  held_ = with_held(trace(conditions, known + 1, order.value));
  return order;
}

// The highest degree through which the conditions hold, given that they do through `known`.
Order Judge::climb(const Conditions& conditions, int known, int last_degree) {
  Order order{known, false, {}, {}};
  if (rounded_) order = climb_rounded(conditions, known, last_degree);
  while (!rounded_ && order.value < last_degree &&
         holds_exactly(conditions, order.value + 1, order)) {
    ++order.value;
  }
  order.at_least = order.value >= last_degree;
  if (!order.at_least) order.doubt = doubt_about(conditions, known, order.value + 1);
  if (rounded_ && order.value > 2 && order.doubt.empty() && hides_errors(scheme_.product())) {
    order.doubt = "the errors of so many short steps may hide in the rounding";
  }
  return order;
}

std::vector<Algebra> Judge::algebras() const {
  std::vector<Algebra> all{Algebra::free, Algebra::rkn};
  if (scheme_.operators().size() == 2) all.push_back(Algebra::harmonic);
  if (const auto own = composition_algebra(scheme_)) all.push_back(*own);
  return all;
}

Order Judge::order(Algebra algebra, int last_degree) {
  const std::tuple key(false, algebra, last_degree);
  if (orders_.contains(key)) return orders_.at(key);
  const AlgebraPointer graded = algebra_of(scheme_, algebra);
  // An order that holds for any basic step holds for this one. With many operators that is much
  // quicker to find, and can be found to a higher degree.
  Order known;
  const std::optional<Algebra> general = composition_algebra(scheme_);
  if (general && graded->has_operators() && !graded->alphabet().is_binary()) {
    known = order(*general, last_degree);
  }
  Order found =
      climb(errors_in(algebra), known.value, std::min(last_degree, graded->highest_degree()));
  if (!found.digits) found.digits = known.digits;
  // Setting operators to zero cannot lower the order, so that of two is a bound from above.
  if (found.at_least && known.value > 0 && found.value < last_degree) {
    const Order bound =
        Judge(with_operators(scheme_, Alphabet().names())).order(algebra, found.value + 1);
    found.at_least = bound.value != found.value || !bound.doubt.empty();
  }
  return orders_[key] = found;
}

Judge::Conditions Judge::corrected_in(Algebra algebra) {
  return [algebra](auto& expansion, int n) {
    // A symmetric scheme has a corrector of even degrees, and so no conditions of even degree.
    const int order = n % 2 == 0 && expansion.symmetric() ? n : 0;
    return correct(expansion.through(algebra, n), expansion.algebra(algebra), expansion.one(),
                   order)
        .conditions.back();
  };
}

Order Judge::effective_order(Algebra algebra, int last_degree) {
  const std::tuple key(true, algebra, last_degree);
  if (orders_.contains(key)) return orders_.at(key);
  const Order plain = order(algebra, last_degree);
  Order effective = climb(corrected_in(algebra), plain.value,
                          highest_corrected_degree(*algebra_of(scheme_, algebra), last_degree));
  if (!effective.digits) effective.digits = plain.digits;
  return orders_[key] = effective;
}

// The degree above the order fails, in words that have a T and another letter. So the list comes
// down to the order by the power that is the order.
std::vector<int> Judge::orders_by_power(const std::function<Conditions(int power)>& conditions,
                                        const std::function<int(int power)>& last_degree,
                                        int first_power, int order) {
  // With several potentials the words without a T can fail too.
  const int last_power = std::max(2, order) + (scheme_.operators().size() > 2 ? 1 : 0);
  std::vector<int> orders;
  for (int power = first_power; power <= last_power; ++power) {
    const int last = last_degree(power);
    const bool bounded = !orders.empty() && orders.back() <= last;
    const Order found = climb(conditions(power), order, bounded ? orders.back() : last);
    if (!found.doubt.empty() || (found.at_least && !bounded)) return {};
    orders.push_back(found.value);
    if (power > 1 && found.value == order) return orders;
  }
  return {};
}

std::vector<int> Judge::generalized_order() {
  const Order classical = order(Algebra::free);
  if (classical.value == 0 || classical.at_least || !classical.doubt.empty()) return {};
  const auto last_degree = [&](int power) {
    const double choices = std::pow(static_cast<double>(scheme_.operators().size() - 1), power);
    int last = classical.value;
    while (last < highest_class_degree &&
           choices * static_cast<double>(choose(last + 1, power)) <= most_class_words) {
      ++last;
    }
    return last;
  };
  const auto conditions = [](int power) -> Conditions {
    return [power](auto& expansion, int n) { return expansion.lyndon_class(n, power); };
  };
  return orders_by_power(conditions, last_degree, 1, classical.value);
}

std::vector<int> Judge::effective_generalized_order() {
  const Order effective = effective_order(Algebra::free);
  if (effective.value == 0 || effective.at_least || !effective.doubt.empty()) return {};
  const int last = highest_corrected_degree(*algebra_of(scheme_, Algebra::free), usual_degree);
  const auto conditions = [](int power) -> Conditions {
    return [power](auto& expansion, int n) {
      if (n % 2 == 0 && expansion.symmetric()) return expansion.errors(Algebra::free, n);
      return conditions_of_power(expansion.through(Algebra::free, n),
                                 expansion.algebra(Algebra::free), expansion.one(), power);
    };
  };
  return orders_by_power(
      conditions, [&](int) { return last; }, 2, effective.value);
}

std::vector<Node> Judge::conditions_that_hold() {
  for (const Algebra algebra : algebras()) order(algebra);
  for (const Algebra algebra : algebras()) effective_order(algebra);
  completes_within(optional_work, [&] { generalized_order(); });
  if (effective_order(Algebra::free).value > order(Algebra::free).value ||
      !scheme_.processor().empty()) {
    completes_within(optional_work, [&] { effective_generalized_order(); });
  }
  return held_;
}

std::optional<Order> Judge::rough_order(Algebra algebra, int found) {
  if (!rounded_) return {};
  const Conditions conditions = errors_in(algebra);
  const Radii radii = traced().radii(allowed_units, rough_slip());
  int degree = found;
  const int last = std::min(usual_degree, algebra_of(scheme_, algebra)->highest_degree());
  while (degree < last &&
         traced().residuals(trace(conditions, degree + 1, degree + 1)).distance(radii) <=
             Residuals::out_of_reach) {
    ++degree;
  }
  for (; degree > found; --degree) {
    if (const auto digits = digits_held(trace(conditions, 1, degree), rough_slip())) {
      return Order{degree, degree == last, digits, {}};
    }
  }
  return {};
}

std::vector<ex> Judge::values_of(const Conditions& conditions, int degree) {
  std::vector<ex> values;
  if (rounded_ && scheme_.symbols().empty()) {
    const std::vector<Node> nodes = trace(conditions, degree, degree);
    Function<Ball> function(traced().tape(), nodes, traced().centre()[0].precision());
    std::vector<Ball> rows = function(traced().centre());
    std::ranges::replace_if(rows, &Ball::contains_zero, Ball());
    for (size_t i = 0; i < nodes.size(); ++i) {
      values.push_back(output_value(rows, i, function.rows_per_output()).to_exact());
    }
  } else {
    for (const Fraction& value : conditions.exact(exact(), degree)) {
      values.push_back(hides_zero(value) ? ex(0) : value.to_formula());
    }
  }
  return values;
}

std::vector<LieTerm> Judge::errors(Algebra algebra, int degree) {
  const AlgebraPointer graded = algebra_of(scheme_, algebra);
  std::vector<LieTerm> terms;
  for (const ex& value : values_of(errors_in(algebra), degree)) {
    terms.push_back(graded->term(degree, terms.size(), value));
  }
  return terms;
}

double Judge::error_norm_after_correction(Algebra algebra, int degree) {
  std::vector<std::complex<double>> values;
  for (const ex& value : values_of(corrected_in(algebra), degree)) {
    values.push_back(approximate(value, 60).to_complex());
  }
  return norm_after_correction(*algebra_of(scheme_, algebra), degree, values);
}

size_t Judge::first_failure(Algebra algebra, int degree) {
  if (!rounded_) {
    const std::vector<LieTerm> terms = errors(algebra, degree);
    const auto fails = [](const LieTerm& term) { return !term.coefficient.is_zero(); };
    return std::ranges::find_if(terms, fails) - terms.begin();
  }
  std::vector<double> distances = traced()
                                      .residuals(trace(errors_in(algebra), degree, degree))
                                      .distances(traced().radii(allowed_units, passing_slip()));
  for (double& distance : distances) distance = std::min(distance, Residuals::out_of_reach);
  return (std::ranges::max_element(distances) - distances.begin()) %
         (distances.size() / traced().samples());
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

Order order_of(const Scheme& scheme, Algebra algebra) {
  const Task task("finding the order", "give symbols values with --set");
  return Judge(as_composition(scheme, algebra)).order(algebra);
}

}  // namespace liestep
