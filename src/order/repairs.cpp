// The usual faults of a published table. Each guess is judged as the table itself was.
#include <fmt/format.h>

#include <cmath>

#include "base/work.hpp"
#include "check/check.hpp"
#include "formula/spelling.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "numeric/newton.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
namespace {

using Factors = std::vector<Factor>;

// Coefficients that were typed as one number: one weight, or the three of S(w), perhaps with their
// mirror images.
struct Entry {
  std::string name;
  std::string letters;  // of the coefficient that shows its value
  size_t shown = 0;
  std::vector<std::pair<size_t, std::string>> places;
};

class Repairer {
 public:
  Repairer(const Scheme& scheme, Algebra algebra, int order, std::vector<Repair>& repairs)
      : scheme_(scheme),
        algebra_(algebra),
        order_(order),
        repairs_(repairs),
        factors_(scheme.rounding ? scheme.rounding->factors : scheme.factors()) {
    for (Factor& factor : factors_) {
      std::erase_if(factor, [](const auto& term) { return term.second.is_zero(); });
    }
    std::erase_if(factors_, [](const Factor& factor) { return factor.empty(); });
    if (scheme.rounding) values_ = scheme.rounding->values();
  }

  void find() {
    exchange();
    gradient_conventions();
    for (const Entry& entry : entries()) change(entry);
    if (repairs_.empty()) insert_stage();
    if (repairs_.empty()) split_middle();
    if (repairs_.empty() && scheme_.rounding) retype_decimals();
  }

 private:
  bool attempt(const std::string& description, const Factors& factors,
               const Rounding* decimals = nullptr) {
    if (decimals == nullptr) decimals = scheme_.rounding.get();
    Scheme candidate(substitute(factors, decimals != nullptr ? decimals->values() : values_));
    if (decimals != nullptr) {
      candidate.rounding = std::make_shared<Rounding>(Rounding{decimals->decimals, factors});
    }
    spend(2e4 * static_cast<double>(factors.size()));
    const std::string text = to_string(Scheme(candidate.factors()));
    if (!seen_.insert(text).second || Judge(candidate).order(algebra_, order_).value < order_) {
      return false;
    }
    repairs_.push_back({description, candidate});
    return true;
  }

  std::string spelled(const ex& written) const {
    const ex value = simplify(substitute(written, values_));
    const bool exact = !is_constant(value) || vanishes(value - written);
    if (exact) return to_string(value);
    for (int digits = 1; digits <= digits_ + 2; ++digits) {  // as it was typed, if it was
      if (parse_formula(to_decimal(value, digits)).is_equal(value)) {
        return to_decimal(value, digits);
      }
    }
    return to_decimal(value, digits_);
  }

  static ex sum(const Factors& factors, const std::string& letters) {
    GiNaC::exvector terms;
    for (const Factor& factor : factors) terms.push_back(coefficient_of(factor, letters));
    return GiNaC::add(terms);
  }

  void exchange() {
    Factors swapped;
    for (const Factor& factor : factors_) {
      swapped.emplace_back();
      for (const auto& [letters, value] : factor) {
        swapped.back()[letters == "T" ? "V" : letters == "V" ? "T" : letters] = value;
      }
    }
    attempt("exchange T and V", swapped);
    if (factors_.size() % 2 == 1) return;
    Factors turned = factors_;
    for (size_t i = 0; i < turned.size(); i += 2) std::swap(turned[i], turned[i + 1]);
    attempt("apply each row's drift and kick in the other order", turned);
  }

  void gradient_conventions() {
    if (std::ranges::none_of(factors_, [](const Factor& f) { return f.contains("VTV"); })) return;
    const ex v = symbol("v");
    for (const ex& base : {ex(1), 1 / v, v}) {
      for (const ex& scale : {ex(1), ex(-1), ex(2), ex(-2), ex(1) / 2, ex(-1) / 2}) {
        Factors changed = factors_;
        for (Factor& factor : changed) {
          const ex kick = coefficient_of(factor, "V");
          if (!factor.contains("VTV") || (kick.is_zero() && base.has(v))) continue;
          factor["VTV"] *= scale * base.subs(v == kick);
        }
        attempt(fmt::format("the gradient weight follows another convention: in each V(v, u) "
                            "replace u by {}",
                            to_string(symbol("u") * scale * base)),
                changed);
      }
    }
  }

  std::vector<Entry> entries() const {
    std::vector<Entry> singles;
    for (size_t i = 0; i < factors_.size(); ++i) {
      const auto is_half = [&](size_t j) {
        return factors_[j].size() == 1 && vanishes(2 * coefficient_of(factors_[j], "T") -
                                                   coefficient_of(factors_[i + 1], "V"));
      };
      const bool composed = factors_.size() % 3 == 0 && i % 3 == 0 && is_half(i) &&
                            is_half(i + 2) && factors_[i + 1].size() == 1 &&
                            factors_[i + 1].contains("V");
      if (composed) {
        singles.push_back({"the weight of S", "V", i + 1, {{i, "T"}, {i + 1, "V"}, {i + 2, "T"}}});
        i += 2;
        continue;
      }
      for (const auto& [letters, value] : factors_[i]) {
        const char* name = letters == "T"   ? "the drift"
                           : letters == "V" ? "the kick"
                                            : "the gradient weight";
        singles.push_back({name, letters, i, {{i, letters}}});
      }
    }
    std::vector<Entry> all;
    for (Entry entry : singles) {
      const size_t size = entry.places.size();
      const size_t mirror = factors_.size() - 1 - entry.shown;
      entry.name += fmt::format(" in stage {}", entry.shown / size + 1);
      all.push_back(entry);
      const auto twin = std::ranges::find_if(singles, [&](const Entry& other) {
        return other.shown == mirror && other.letters == entry.letters &&
               other.places.size() == size;
      });
      if (mirror <= entry.shown || twin == singles.end() ||
          !vanishes(value_of(*twin) - value_of(entry))) {
        continue;
      }
      entry.name += fmt::format(" and in stage {}", mirror / size + 1);
      entry.places.insert(entry.places.end(), twin->places.begin(), twin->places.end());
      all.push_back(entry);
    }
    return all;
  }

  ex value_of(const Entry& entry) const { return factors_[entry.shown].at(entry.letters); }

  Factors with(const Entry& entry, const ex& value) const {
    Factors changed = factors_;
    for (const auto& [i, letters] : entry.places) {
      changed[i][letters] = letters == entry.letters ? value : value / 2;
    }
    return changed;
  }

  // A wrong weight shows in the sum of the weights, and a wrong gradient weight in e_VTV.
  void change(const Entry& entry) {
    const ex old = value_of(entry);
    if (attempt(fmt::format("flip the sign of {}, which is {}", entry.name, spelled(old)),
                with(entry, -old))) {
      return;
    }
    const auto copies =
        std::ranges::count(entry.places, entry.letters, &std::pair<size_t, std::string>::second);
    const Factors without = with(entry, 0);
    const size_t mirror = factors_.size() - 1 - entry.shown;
    const auto report = [&](const ex& value) {
      return attempt(fmt::format("{} is mistyped: it is {}, and should be {}", entry.name,
                                 spelled(old), spelled(value)),
                     with(entry, value));
    };
    if (factors_[mirror].contains(entry.letters) && report(factors_[mirror].at(entry.letters))) {
      return;
    }
    if (entry.letters.size() == 1) {
      report(simplify((1 - sum(without, entry.letters)) / copies));
    } else if (entry.letters == "VTV" && order_ >= 3 && !scheme_.rounding) {
      report(simplify(-expand(Scheme(without), 3).coefficient("e_VTV") / copies));
    }
  }

  void insert_stage() {
    for (const std::string letters : {"T", "V"}) {
      const ex missing = simplify(1 - sum(factors_, letters));
      for (size_t i = 0; i <= factors_.size(); ++i) {
        Factors longer = factors_;
        longer.insert(longer.begin() + static_cast<long>(i), {{letters, missing}});
        attempt(fmt::format("a stage is missing: put {}({}) after stage {}", letters,
                            spelled(missing), i),
                longer);
      }
    }
    // One row, a drift and a kick together.
    const Factor drift{{"T", simplify(1 - sum(factors_, "T"))}};
    const Factor kick{{"V", simplify(1 - sum(factors_, "V"))}};
    for (size_t i = 0; i <= factors_.size() && repairs_.empty(); ++i) {
      for (const auto& pair : {Factors{drift, kick}, Factors{kick, drift}}) {
        Factors longer = factors_;
        longer.insert(longer.begin() + static_cast<long>(i), pair.begin(), pair.end());
        const auto spell = [&](const Factor& f) {
          return f.begin()->first + "(" + spelled(f.begin()->second) + ")";
        };
        attempt(fmt::format("two stages are missing: put {} {} after stage {}", spell(pair[0]),
                            spell(pair[1]), i),
                longer);
      }
    }
  }

  // A symmetric scheme has one more of its outer stage than of the other. Where a table has as
  // many of each, the middle one of the outer kind may have been given the weight of two.
  void split_middle() {
    for (const bool outer_drift : {true, false}) {
      Factors outer;
      Factors inner;
      for (const Factor& factor : factors_) {
        (factor.contains("T") == outer_drift ? outer : inner).push_back(factor);
      }
      if (outer.size() != inner.size() || outer.size() % 2 == 0) return;
      const auto middle = outer.begin() + std::ssize(outer) / 2;
      for (auto& term : *middle) term.second /= 2;
      outer.insert(middle, Factor(*middle));
      Factors longer{outer[0]};
      for (size_t i = 0; i < inner.size(); ++i) {
        longer.insert(longer.end(), {inner[i], outer[i + 1]});
      }
      attempt(fmt::format(
                  "a stage is missing: the middle {0} is two stages of half its weight, and the "
                  "scheme begins and ends with a {0}",
                  outer_drift ? "drift" : "kick"),
              longer);
    }
  }

  // A decimal that the sums do not fix: a gradient weight, or one that other entries are made from.
  void retype_decimals() {
    TracedDecimals traced(scheme_);
    std::vector<Node> conditions;
    for (int n = 1; n <= std::min(order_, 5); ++n) {
      std::ranges::copy(
          traced.trace([&](auto& expansion) { return expansion.errors(algebra_, n); }),
          std::back_inserter(conditions));
    }
    Function<double> function(traced.tape(), conditions);
    for (size_t j = 0; j < function.columns(); ++j) {
      const double fitted = fit_input(function, to_doubles(traced.centre()), j);
      if (!std::isfinite(fitted) || fitted == 0) continue;
      Rounding changed = *scheme_.rounding;
      Number& number = changed.decimals[traced.places()[j]].number;
      const std::string old = spelling_of(number);
      number = round_decimal(exactly(fitted), std::clamp(traced.written_digits(), 3, 15));
      attempt(fmt::format("the decimal {} is mistyped: it should be about {}", old,
                          spelling_of(number)),
              factors_, &changed);
    }
  }

  const Scheme& scheme_;
  Algebra algebra_;
  int order_;
  std::vector<Repair>& repairs_;
  Factors factors_;
  int digits_ = std::clamp(Judge(scheme_).written_digits(), 4, scheme_.rounding ? 100 : 12);
  GiNaC::exmap values_;
  std::set<std::string> seen_;
};

}  // namespace

void find_repairs(const Scheme& scheme, Algebra algebra, int order, std::vector<Repair>& repairs) {
  // Where every decimal is exact, a repair may as well be any fraction.
  const Scheme judged =
      has_rounded_decimals(scheme) || !scheme.rounding ? scheme : Scheme(scheme.factors());
  Repairer(judged, algebra, order, repairs).find();
}

}  // namespace liestep
