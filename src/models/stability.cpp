// The oscillator is stable while the transfer matrix M has |trace/2| < 1, or is 1 or -1.
//
// Half the trace is a polynomial in h^2 that starts at 1. Between its turning points it is
// monotone, so it can leave [-1, 1] only on the way to one that lies outside, or after the last.
// Where M passes through 1 or -1, a turning point lies on the edge and nothing grows. The least
// change to the scheme then opens a gap of instability, and such a gap is passed over if one scheme
// within the rounding of the decimals closes it and all those before it.
//
// But an accurate scheme is near the exact flow, which is -1 at h = pi, so its true gaps are narrow
// as well, and coarse rounding could close them by chance. Such a gap is about as wide as it is far
// from its multiple of pi, both being the scheme's error. One that was closed by design is not.
#include "models/stability.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "lie/sl2.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "models/transfer_matrix.hpp"
#include "order/traced_decimals.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

constexpr long working_bits = 320;
constexpr long place_bits = 128;
// What is smaller than 2^-this counts as zero.
constexpr long zero_bits = 100;

// A stage is a shear by this much.
ex stage_entry(const Stage& stage, const ex& h) {
  return stage.drift
             ? stage.weight * h
             : -stage.weight * h - stage.gradient * harmonic_commutator("VTV").kick * h * h * h;
}

// M, in the scalars that `convert` makes of formulas.
template <class Convert>
auto matrix_of(const std::vector<Stage>& stages, const ex& h, Convert&& convert) {
  const auto identity = TransferMatrix<decltype(convert(h))>::identity(convert(0), convert(1));
  auto m = identity;
  for (const Stage& stage : stages) {
    auto shear = identity;
    (stage.drift ? shear.pq : shear.qp) = convert(stage_entry(stage, h));
    m *= shear;
  }
  return m;
}

Fraction half_trace(const Field& field, const std::vector<Stage>& stages, const ex& h) {
  const auto m = matrix_of(stages, h, field);
  return (m.qq + m.pp) * Rational(1, 2);
}

bool is_negligible(const Ball& value, long bits = zero_bits) {
  return (abs(value) - Ball(Rational(1, pow(Integer(2), bits)), 64)).sign() <= 0;
}

// The gaps that rounding can close, all with one scheme.
class GapCloser {
 public:
  explicit GapCloser(const Scheme& scheme) : traced_(scheme), centre_(traced_.centre()) {
    // Tables that were worked out in doubles have no more digits, whatever they print.
    radii_ = traced_.radii(allowed_units, to_ball(1e-12));
  }

  bool closes(const Ball& place) {
    const auto stages = stages_of(traced_.factors());
    if (!stages) return false;
    Tape& tape = traced_.tape();
    const ex h = symbol(fmt::format("@gap {}", centre_.size()));
    tape.input(h);
    centre_.emplace_back(place.midpoint().get(), centre_[0].precision());
    radii_.push_back(place / 20);
    std::ranges::copy(matrix_of(*stages, h, tape).traceless_part(),
                      std::back_inserter(conditions_));
    return Residuals(tape, conditions_, centre_).vanish_within(radii_);
  }

 private:
  TracedDecimals traced_;
  std::vector<Ball> centre_;
  Radii radii_;
  std::vector<Node> conditions_;
};

// The limit in numbers, for stages whose weights are rational.
class Walk {
 public:
  Walk(const Scheme& scheme, std::vector<Stage> stages) : stages_(std::move(stages)) {
    const ex h = symbol("h");
    const Fraction half = half_trace(Field({h}), stages_, h);
    denominator_ = half.denominator().leading_integer();
    polynomial_.resize(static_cast<size_t>(half.numerator().degree(0) / 2 + 1));
    for (const auto& term : half.numerator().terms()) {
      polynomial_[term.exponents[0] / 2] = term.coefficient;
    }
    if (has_rounded_decimals(scheme)) closer_.emplace(scheme);
  }

  std::optional<StabilityLimit> limit() {
    if (polynomial_.size() == 1) {  // a shear, or no motion at all
      if (is_multiple_of_one(ball(1))) return {};
      return StabilityLimit{0, true};
    }
    const auto first = std::find_if(polynomial_.begin() + 1, polynomial_.end(),
                                    [](const Integer& c) { return !c.is_zero(); });
    if (first->sign() > 0) return StabilityLimit{0, true};

    Univariate slope;
    for (size_t k = 1; k < polynomial_.size(); ++k) {
      slope.push_back(polynomial_[k] * static_cast<slong>(k));
    }
    StabilityLimit result{0, false};
    Ball inside = ball(0);
    std::optional<Ball> outside;
    constexpr double by_design = 100;
    int turns = 0;
    visit_positive_roots(slope, place_bits, [&](const Rational& root) {
      const Ball turn = ball(root);
      ++turns;
      const Ball excess = abs(at(turn)) - 1;
      const bool reaches_edge = excess.sign() > 0 || is_negligible(excess, 2 * zero_bits);
      if (reaches_edge && !is_multiple_of_one(turn)) {
        const double place = sqrt(turn).to_double();
        const double width = 2 * std::sqrt(2 * std::max(0.0, excess.to_double()));
        const bool closes = closer_ && closer_->closes(sqrt(turn));
        if (closes && width < std::abs(place - turns * std::numbers::pi) / by_design) {
          result.rounding_gaps.push_back(place);
        } else {
          result.within_rounding = closes;
          outside = turn;
        }
      }
      if (!outside) inside = turn;
      return !outside;
    });
    // After the last turn it grows without bound, with the sign of its highest term.
    for (Ball step = inside + 1; !outside; step *= 2) {
      if ((at(inside + step) * polynomial_.back().sign() - 1).sign() > 0) outside = inside + step;
    }
    result.value = sqrt(crossing(inside, *outside)).to_exact();
    return result;
  }

 private:
  // The polynomial's terms are far larger than their sum.
  Ball ball(const Rational& value) const {
    return {value, working_bits + 8 * std::ssize(polynomial_)};
  }

  Ball at(const Ball& square) const {
    spend(300 * static_cast<double>(polynomial_.size()));
    return evaluate(polynomial_, square) / Ball(Rational(denominator_, 1), square.precision());
  }

  bool is_multiple_of_one(const Ball& square) const {
    const ex h = symbol("h");
    const BallValues place{{h, sqrt(square)}};
    const auto m = matrix_of(
        stages_, h, [&](const ex& entry) { return evaluate(entry, square.precision(), place); });
    return std::ranges::all_of(m.traceless_part(), [](const Ball& x) { return is_negligible(x); });
  }

  // By bisection. If the half trace only touches the edge at `outside`, that is the place.
  Ball crossing(Ball inside, Ball outside) const {
    const int side = at(outside).sign();
    while (!is_negligible((outside - inside) / outside, place_bits)) {
      const Ball middle = ((inside + outside) / 2).midpoint();
      ((at(middle) * side - 1).sign() < 0 ? inside : outside) = middle;
    }
    return outside;
  }

  std::vector<Stage> stages_;
  Univariate polynomial_;  // half the trace times the denominator, in h^2
  Integer denominator_;
  std::optional<GapCloser> closer_;
};

// The exact root of trace^2 = 4 that the numeric limit stands for, where that is short.
std::optional<ex> exact_limit(const std::vector<Stage>& stages, const ex& numeric) {
  constexpr size_t most_stages = 13;
  constexpr long highest_field_degree = 4;
  const ex h = symbol("h");
  std::vector<ex> formulas{h};
  for (const Stage& stage : stages) {
    if (!is_algebraic_number(stage.weight) || !is_algebraic_number(stage.gradient)) return {};
    formulas.push_back(stage_entry(stage, h));
  }
  if (stages.size() > most_stages) return {};
  const Field field(formulas);
  long degree = 1;
  for (int g = 0; g < field.algebraic_count(); ++g) degree *= field.relations()[g].degree(g);
  if (degree > highest_field_degree) return {};
  const ex half = half_trace(field, stages, h).to_formula();
  const int side = evaluate(half, working_bits, {{h, evaluate(numeric, working_bits)}}).sign();
  for (const ex& root : real_roots(half - side, h)) {
    if (is_negligible(evaluate(root / numeric - 1, working_bits), zero_bits - 20)) return root;
  }
  return {};
}

}  // namespace

void add_notes_on_gaps(const StabilityLimit& limit, std::vector<std::string>& notes) {
  if (limit.within_rounding) {
    notes.emplace_back(
        "The stability limit is at a gap so narrow that the digits given cannot tell whether the "
        "exact scheme has it; the scheme as written does.");
  }
  if (limit.rounding_gaps.empty()) return;
  const bool one = limit.rounding_gaps.size() == 1;
  notes.push_back(fmt::format(
      "As written the scheme is also unstable in {} at omega*h = {:.6g}. A scheme within the "
      "rounding of the decimals has no such gap, so the stability limit passes over {}.",
      one ? "a narrow gap" : "narrow gaps", fmt::join(limit.rounding_gaps, ", "),
      one ? "it" : "them"));
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

std::optional<StabilityLimit> stability_limit(const Scheme& scheme) {
  const Scheme kernel = scheme.kernel();  // a processor leaves the trace as it is
  if (kernel.operators().size() != 2 ||
      written_length(kernel.product()) > 2 * limits::diagnosed_stages) {
    return {};
  }
  const Task task("finding the stability limit", "use fewer digits");
  const auto stages = stages_of(kernel.factors());
  if (!stages || stages->size() > limits::diagnosed_stages || !kernel.symbols().empty() ||
      is_complex(kernel)) {
    return {};
  }
  std::vector<Stage> rational = *stages;
  for (Stage& stage : rational) {
    for (ex* value : {&stage.weight, &stage.gradient}) {
      if (!value->info(GiNaC::info_flags::rational)) {
        *value = approximate(*value, 2 * zero_bits + 40).real().to_exact();
      }
    }
  }
  std::optional<StabilityLimit> limit = Walk(kernel, rational).limit();
  if (!limit || limit->exact || has_rounded_decimals(kernel)) return limit;
  if (const auto exact = exact_limit(*stages, limit->value)) return StabilityLimit{*exact, true};
  return limit;
}

}  // namespace liestep
