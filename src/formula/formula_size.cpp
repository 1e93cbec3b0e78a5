#include "formula/formula_size.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "math/radicals.hpp"

namespace liestep::detail {
namespace {

using GiNaC::is_a;
using GiNaC::numeric;

// How many monomials of degree up to n there are in k variables.
double monomials(double n, double k) {
  return std::exp(std::lgamma(n + k + 1) - std::lgamma(n + 1) - std::lgamma(k + 1));
}

struct Size {
  double terms = 1;
  double degree = 0;
  double bits = 0;

  Size operator*(const Size& b) const {
    return {terms * b.terms, degree + b.degree, bits + b.bits};
  }
  Size raised(double n) const {
    return {monomials(std::ceil(n), terms - 1), degree * n, (bits + std::log2(terms)) * n};
  }
};

struct Quotient {
  Size above;
  std::map<ex, std::pair<Size, double>, GiNaC::ex_is_less> below;  // each factor and its power

  Size denominator() const {
    Size product;
    for (const auto& [factor, entry] : below) product = product * entry.first.raised(entry.second);
    return product;
  }
};

class Estimate {
 public:
  void check(const ex& formula, double power) {
    const Quotient size = measure(formula);
    require(size.above.raised(power));
    require(size.denominator().raised(power));
    if (symbols_.size() > limits::symbols) {
      throw limit_error(fmt::format("a formula may have {} symbols at most", limits::symbols));
    }
  }

 private:
  Size capped(Size size) const {
    // Radicals of numbers add terms but no degree; their own limit bounds them.
    const double numbers = std::min(std::exp2(numbers_.size()), double{limits::field_degree});
    size.terms = std::min(size.terms,
                          numbers * monomials(size.degree, static_cast<double>(symbols_.size())));
    return size;
  }

  void require(Size size) const {
    // Written so that an estimate that has overflowed fails too.
    if (!(size.bits <= limits::number_bits)) {
      throw limit_error(fmt::format("this would give a number of more than {} digits",
                                    limits::number_bits * 3 / 10));
    }
    if (!(size.degree <= limits::exponent)) {
      throw limit_error(fmt::format("a formula's degree may be {} at most", limits::exponent));
    }
    if (!(capped(size).terms <= limits::formula_terms)) {
      throw limit_error(
          fmt::format("multiplied out, this would have more than {} terms", limits::formula_terms));
    }
  }

  Quotient measure(const ex& formula) {
    if (++nodes_ > 5 * limits::formula_terms) throw limit_error("this formula is too long");
    if (is_guard(formula)) return measure(formula.op(0));
    Quotient result;
    if (is_a<numeric>(formula)) {
      const auto& number = GiNaC::ex_to<numeric>(formula);
      const numeric top = number.numer();
      const numeric largest =
          std::max(GiNaC::abs(top.real()) + GiNaC::abs(top.imag()), number.denom());
      result.above.bits = largest == 1 ? 0 : largest.int_length();
    } else if (is_a<GiNaC::add>(formula)) {
      result = sum(formula);
    } else if (is_a<GiNaC::mul>(formula)) {
      for (const ex& factor : formula) {
        const Quotient part = measure(factor);
        result.above = capped(result.above * part.above);
        for (const auto& [base, entry] : part.below) {
          result.below.try_emplace(base, entry.first, 0).first->second.second += entry.second;
        }
      }
    } else if (is_a<GiNaC::power>(formula) && formula.op(1).info(GiNaC::info_flags::rational)) {
      result = power(formula.op(0), GiNaC::ex_to<numeric>(formula.op(1)));
    } else {
      for (const ex& argument : formula) {
        if (!is_a<GiNaC::lst>(argument)) measure(argument);
      }
      symbols_.insert(formula);
      result.above.degree = 1;
    }
    result.above = capped(result.above);
    require(result.above);
    return result;
  }

  Quotient sum(const ex& formula) {
    Quotient result{{0, 0, 0}, {}};
    for (const ex& term : formula) {
      const Quotient part = measure(term);
      result.above = {result.above.terms + part.above.terms,
                      std::max(result.above.degree, part.above.degree),
                      std::max(result.above.bits, part.above.bits)};
      for (const auto& [base, entry] : part.below) {
        double& power = result.below.try_emplace(base, entry).first->second.second;
        power = std::max(power, entry.second);
      }
    }
    result.above = result.above * result.denominator();
    return result;
  }

  Quotient power(const ex& base, const numeric& exponent) {
    if (GiNaC::abs(exponent) > limits::number_bits) throw limit_error("an exponent is too large");
    const double n = std::abs(exponent.to_double());
    Quotient result = measure(base);
    if (!exponent.is_integer()) {
      (result.above.degree == 0 ? numbers_ : symbols_).insert(GiNaC::lst{base, exponent.denom()});
    }
    if (exponent.is_negative()) {
      return {result.denominator().raised(n), {{base, {result.above, n}}}};
    }
    result.above = result.above.raised(n);
    for (auto& entry : result.below) entry.second.second *= n;
    return result;
  }

  GiNaC::exset symbols_;
  GiNaC::exset numbers_;
  double nodes_ = 0;
};

}  // namespace

void check_size(const ex& formula, const numeric& power) {
  if (GiNaC::abs(power) > limits::number_bits) {
    throw limit_error(fmt::format("an exponent may be {} at most", limits::number_bits));
  }
  Estimate().check(formula, std::abs(power.to_double()));
}

}  // namespace liestep::detail
