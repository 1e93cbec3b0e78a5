// Decides which conditions a scheme meets: exactly, or as far as its rounded decimals allow.
//
// With rounded decimals a condition holds if an exact scheme nearby meets it. It must be one and
// the same scheme for everything that a Judge has passed, so the conditions that held are kept, and
// later ones are tried together with them.
#pragma once

#include "liestep/check.hpp"
#include "order/traced_decimals.hpp"

namespace liestep::detail {

class Judge {
 public:
  /// Order 12 needs degree 13, and each further degree takes several times as long.
  static constexpr int usual_degree = 13;

  /// The work, in the units of base/work.hpp, for a finding that a report can do without.
  static constexpr double optional_work = 5e9;

  explicit Judge(Scheme scheme);

  const Scheme& scheme() const { return scheme_; }
  /// Whether some decimals are taken to be rounded.
  bool rounded() const { return rounded_; }
  /// The digits of the least precise of them, as far as they reach the coefficients.
  int written_digits() const {
    return rounded_ ? traced_->written_digits() - traced_->lost_digits() : function_digits;
  }

  /// The algebras in which the scheme has an order.
  std::vector<Algebra> algebras() const;
  /// Degrees are tried as far as the algebra has them.
  Order order(Algebra algebra, int last_degree = usual_degree);
  Order effective_order(Algebra algebra, int last_degree = usual_degree);
  /// Empty where the digits, or the degrees that are tried, do not decide it.
  std::vector<int> generalized_order();
  /// The same after correction, from the power eps^2 on: a corrector removes all of the first.
  std::vector<int> effective_generalized_order();
  /// An order above `found` that holds to too few digits to pass, as after a slip in a late digit.
  std::optional<Order> rough_order(Algebra algebra, int found);

  /// The errors of one degree. For rounded decimals without symbols they are approximate.
  std::vector<LieTerm> errors(Algebra algebra, int degree);
  /// The least norm that a corrector leaves the errors of the degree above the effective order. The
  /// scheme must have no symbols.
  double error_norm_after_correction(Algebra algebra, int degree);
  /// The place, among those, of the first that rounding cannot explain, or else of the worst.
  size_t first_failure(Algebra algebra, int degree);

  /// For a scheme with rounded decimals.
  TracedDecimals& traced() { return traced_.value(); }
  /// Finds every order of every kind, and gives the conditions that they rest on, on that tape.
  std::vector<Node> conditions_that_hold();

 private:
  /// A condition with functions, such as sin, counts as zero if it is so to these digits.
  static constexpr int function_digits = 100;

  /// The conditions of one degree, in each of the two scalars.
  struct Conditions {
    std::function<std::vector<Fraction>(Expansion<Fraction>&, int degree)> exact;
    std::function<std::vector<Node>(Expansion<Node>&, int degree)> traced;

    template <class Generic>
    Conditions(const Generic& generic) : exact(generic), traced(generic) {}
  };

  static Conditions corrected_in(Algebra algebra);
  std::vector<int> orders_by_power(const std::function<Conditions(int power)>& conditions,
                                   const std::function<int(int power)>& last_degree,
                                   int first_power, int order);
  std::vector<ex> values_of(const Conditions& conditions, int degree);
  Order climb(const Conditions& conditions, int known, int last_degree);
  Order climb_rounded(const Conditions& conditions, int known, int last_degree);
  bool holds_exactly(const Conditions& conditions, int degree, Order& order);
  std::vector<Node> trace(const Conditions& conditions, int first_degree, int last_degree);
  std::vector<Node> with_held(const std::vector<Node>& nodes) const;
  std::optional<int> digits_held(const std::vector<Node>& nodes, const Ball& slip);
  std::string doubt_about(const Conditions& conditions, int known, int degree);
  Expansion<Fraction>& exact();

  Scheme scheme_;
  bool rounded_;
  std::optional<Expansion<Fraction>> exact_;
  std::optional<TracedDecimals> traced_;
  std::vector<Node> held_;
  /// The digits to which held_ holds, once that is known.
  std::optional<int> held_digits_;
  std::map<std::tuple<bool, Algebra, int>, Order> orders_;
};

}  // namespace liestep::detail
