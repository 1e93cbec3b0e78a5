// The usual faults of a published table. Each guess is judged as the table itself was.
#include "order/repairs.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/work.hpp"
#include "formula/spelling.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "numeric/newton.hpp"
#include "order/judge.hpp"
#include "scheme/composition.hpp"

namespace liestep::detail {
namespace {

// A number that was typed once, in a step or in it and its mirror image.
struct Entry {
  std::string name;
  std::string letters;  // of a coefficient; empty for a step's size
  std::vector<size_t> places;
};

// The exponentials of a product, with nothing joined; none if it has a power.
Steps exponentials_of(const Steps& steps, size_t operators) {
  Steps flat;
  for (const Step& step : unfolded(steps)) {
    if (step.kind == Step::Kind::product) return {};
    for (const Factor& factor : step.kind == Step::Kind::exponential
                                    ? std::vector{step.exponent}
                                    : factors_of(step, operators)) {
      flat.push_back(Step::of(factor));
    }
  }
  return flat;
}

Steps map_exponents(Steps steps, const std::function<void(Factor&)>& change) {
  for (Step& step : steps) {
    change(step.exponent);
    step.steps = map_exponents(std::move(step.steps), change);
  }
  return steps;
}

Steps without_zeros(const Steps& steps) {
  Steps result = map_exponents(steps, [](Factor& factor) {
    std::erase_if(factor, [](const auto& term) { return term.second.is_zero(); });
  });
  std::erase_if(result, [](const Step& step) {
    return step.kind == Step::Kind::exponential && step.exponent.empty();
  });
  return result;
}

Steps with_inserted(Steps steps, size_t place, const Steps& more) {
  steps.insert(steps.begin() + static_cast<long>(place), more.begin(), more.end());
  return steps;
}

class Repairer {
 public:
  Repairer(const Scheme& scheme, Algebra algebra, int order, std::vector<Repair>& repairs)
      : scheme_(scheme),
        algebra_(algebra),
        order_(order),
        repairs_(repairs),
        names_(scheme.operators()),
        steps_(without_zeros(scheme.rounding ? scheme.rounding->steps : scheme.steps())),
        processor_(scheme.rounding ? scheme.rounding->processor : scheme.processor()) {
    if (scheme.rounding) values_ = scheme.rounding->values();
    if (algebra_of(scheme, algebra)->has_operators()) {
      flat_ = exponentials_of(steps_, names_.size());
    }
  }

  void find() {
    exchange();
    gradient_conventions();
    compositions();
    processor();
    for (const Entry& entry : entries()) change(entry);
    if (repairs_.empty()) insert_step();
    if (repairs_.empty()) insert_stage();
    if (repairs_.empty()) split_middle();
    if (repairs_.empty() && scheme_.rounding) retype_decimals();
  }

 private:
  bool attempt(const std::string& description, const Steps& steps) {
    return attempt(description, steps, processor_, scheme_.rounding.get());
  }

  bool attempt(const std::string& description, const Steps& steps, const Steps& processor,
               const Rounding* decimals) {
    Rounding record = decimals != nullptr ? *decimals : Rounding();
    record.steps = steps;
    record.processor = processor;
    spend(2e4 * static_cast<double>(count_steps(steps) + count_steps(processor)));
    Scheme candidate = scheme_of(names_, std::move(record));
    candidate.prints_steps = scheme_.prints_steps;
    const auto is_same = [&](const Steps& other) {
      return are_identical(other, candidate.product());
    };
    if (std::ranges::any_of(seen_, is_same)) return false;
    seen_.push_back(candidate.product());
    if (Judge(candidate).order(algebra_, order_).value < order_) return false;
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

  std::string flow_text(const Step& flow) const {
    const auto& [letters, weight] = *flow.exponent.begin();
    return names_[place_of(letters[0])] + "(" + spelled(weight) + ")";
  }

  void exchange() {
    if (names_.size() != 2 || flat_.empty()) return;
    const auto exchanged = [](const Steps& steps) {
      return map_exponents(steps, [](Factor& factor) {
        Factor other;
        for (const auto& [letters, value] : factor) {
          other[letters == "T" ? "V" : letters == "V" ? "T" : letters] = value;
        }
        factor = other;
      });
    };
    attempt(fmt::format("exchange {} and {}", names_[0], names_[1]), exchanged(flat_),
            exchanged(exponentials_of(processor_, 2)), scheme_.rounding.get());
    if (flat_.size() % 2 == 1 || is_composition(steps_)) return;
    Steps turned = flat_;
    for (size_t i = 0; i < turned.size(); i += 2) std::swap(turned[i], turned[i + 1]);
    attempt("apply each row's drift and kick in the other order", turned);
  }

  void gradient_conventions() {
    const ex v = symbol("v");
    for (const ex& base : {ex(1), 1 / v, v}) {
      for (const ex& scale : {ex(1), ex(-1), ex(2), ex(-2), ex(1) / 2, ex(-1) / 2}) {
        bool has_gradient = false;
        const auto convert = [&](Factor& factor) {
          for (auto& [letters, weight] : factor) {
            if (letters != gradient_letters(letters[0])) continue;
            has_gradient = true;
            const ex kick = coefficient_of(factor, {letters[0]});
            if (!kick.is_zero() || !base.has(v)) weight *= scale * base.subs(v == kick);
          }
        };
        const Steps steps = map_exponents(steps_, convert);
        const Steps processor = map_exponents(processor_, convert);
        if (!has_gradient) return;
        attempt(fmt::format("the gradient weight follows another convention: in each {}(v, u) "
                            "replace u by {}",
                            names_.size() == 2 ? names_[1] : "V",
                            to_string(symbol("u") * scale * base)),
                steps, processor, scheme_.rounding.get());
      }
    }
  }

  void compositions() {
    for (const auto& [description, steps] : adjoint_guesses(steps_)) attempt(description, steps);
    // A triple jump is as often typed in drifts and kicks.
    const Scheme composed = as_composition(scheme_, Algebra::symmetric);
    const bool own = !std::ranges::all_of(
        steps_, [](const Step& step) { return step.kind == Step::Kind::exponential; });
    const Steps& written = own                 ? steps_
                           : composed.rounding ? composed.rounding->steps
                                               : composed.steps();
    for (const auto& [description, steps] : exponent_guesses(written, values_)) {
      attempt(description, steps);
    }
  }

  void processor() {
    if (processor_.empty()) return;
    const auto try_it = [&](const std::string& description, const Steps& processor) {
      attempt(description, steps_, processor, scheme_.rounding.get());
    };
    try_it("the processor is the one that runs after the steps; take its inverse",
           inverse(processor_));
    try_it("the processor's factors stand in reverse order",
           {processor_.rbegin(), processor_.rend()});
    try_it("the processor's weights have the wrong sign", inverse(adjoint(processor_)));
    for (const auto& [description, processor] : adjoint_guesses(processor_)) {
      try_it("in the processor, " + description, processor);
    }
  }

  std::string entry_name(const Step& step, const std::string& letters) const {
    if (step.kind == Step::Kind::symmetric) return "the weight of S";
    if (step.kind == Step::Kind::product) return "the size of " + step.name;
    if (letters.empty()) {
      return step.kind == Step::Kind::method ? "the weight of M" : "the weight of M*";
    }
    if (letters.size() > 1) return "the gradient weight";
    if (names_ == Alphabet().names()) return letters == "T" ? "the drift" : "the kick";
    return "the weight of " + names_[place_of(letters[0])];
  }

  static bool has_entry(const Step& step, const std::string& letters) {
    if (!letters.empty()) return step.exponent.contains(letters);
    return step.kind == Step::Kind::product ? !step.name.empty()
                                            : step.kind != Step::Kind::exponential;
  }

  const ex& value_at(size_t place, const std::string& letters) const {
    return letters.empty() ? steps_[place].size : steps_[place].exponent.at(letters);
  }

  std::vector<Entry> entries() const {
    std::vector<Entry> all;
    for (size_t i = 0; i < steps_.size(); ++i) {
      std::vector<std::string> keys{""};
      for (const auto& term : steps_[i].exponent) keys.push_back(term.first);
      for (const std::string& letters : keys) {
        if (!has_entry(steps_[i], letters)) continue;
        Entry entry{
            fmt::format("{} in stage {}", entry_name(steps_[i], letters), i + 1), letters, {i}};
        all.push_back(entry);
        const size_t mirror = steps_.size() - 1 - i;
        if (mirror <= i || !has_entry(steps_[mirror], letters) ||
            !vanishes(value_at(mirror, letters) - value_at(i, letters))) {
          continue;
        }
        entry.name += fmt::format(" and in stage {}", mirror + 1);
        entry.places.push_back(mirror);
        all.push_back(entry);
      }
    }
    return all;
  }

  Steps with(const Entry& entry, const ex& value) const {
    Steps changed = steps_;
    for (const size_t i : entry.places) {
      (entry.letters.empty() ? changed[i].size : changed[i].exponent[entry.letters]) = value;
    }
    return changed;
  }

  // A wrong weight shows in the sum of the weights, and a wrong gradient weight in e_VTV.
  void change(const Entry& entry) {
    const ex old = value_at(entry.places[0], entry.letters);
    if (attempt(fmt::format("flip the sign of {}, which is {}", entry.name, spelled(old)),
                with(entry, -old))) {
      return;
    }
    const size_t mirror = steps_.size() - 1 - entry.places[0];
    const auto report = [&](const ex& value) {
      return attempt(fmt::format("{} is mistyped: it is {}, and should be {}", entry.name,
                                 spelled(old), spelled(value)),
                     with(entry, value));
    };
    if (has_entry(steps_[mirror], entry.letters) && report(value_at(mirror, entry.letters))) return;
    const bool gradient = entry.letters.size() > 1;
    if (gradient &&
        (entry.letters != gradient_letters(entry.letters[0]) || order_ < 3 || scheme_.rounding)) {
      return;
    }
    // Either is linear in the entry. A step's size shows in any operator that the step has.
    for (size_t k = 0; k < names_.size(); ++k) {
      const char letter = letter_of(k);
      if (!entry.letters.empty() && letter != entry.letters[0]) continue;
      const auto miss = [&](const ex& value) -> ex {
        if (!gradient) return total_of(with(entry, value), letter) - 1;
        return expand(Scheme::of_steps(names_, with(entry, value), processor_), 3)
            .coefficient("e_" + Alphabet(names_).word_text(entry.letters));
      };
      const ex slope = simplify(miss(1) - miss(0));
      if (!vanishes(substitute(slope, values_))) return void(report(simplify(-miss(0) / slope)));
    }
  }

  void insert_step() {
    if (!is_symmetric_composition(steps_)) return;
    const ex missing = simplify(1 - total_of(steps_, 'T'));
    for (size_t i = 0; i <= steps_.size(); ++i) {
      attempt(fmt::format("a step is missing: put S({}) after stage {}", spelled(missing), i),
              with_inserted(steps_, i, {Step::of(Step::Kind::symmetric, missing)}));
    }
  }

  void insert_stage() {
    if (flat_.empty()) return;
    Steps missing;
    for (size_t k = 0; k < names_.size(); ++k) {
      const char letter = letter_of(k);
      missing.push_back(Step::of(Factor{{{letter}, simplify(1 - total_of(flat_, letter))}}));
      for (size_t i = 0; i <= flat_.size(); ++i) {
        attempt(fmt::format("a stage is missing: put {} after stage {}", flow_text(missing[k]), i),
                with_inserted(flat_, i, {missing[k]}));
      }
    }
    // One row, with a stage of each operator.
    for (size_t i = 0; i <= flat_.size() && repairs_.empty(); ++i) {
      for (const Steps& row : {missing, Steps(missing.rbegin(), missing.rend())}) {
        std::string text;
        for (const Step& flow : row) text += flow_text(flow) + " ";
        attempt(fmt::format("{} stages are missing: put {}after stage {}",
                            row.size() == 2 ? "two" : std::to_string(row.size()), text, i),
                with_inserted(flat_, i, row));
      }
    }
  }

  // A symmetric scheme has one more of its outer stage than of the other. Where a table has as
  // many of each, the middle one of the outer kind may have been given the weight of two.
  void split_middle() {
    for (const bool outer_drift : {true, false}) {
      Steps outer;
      Steps inner;
      for (const Step& step : flat_) {
        (step.exponent.contains("T") == outer_drift ? outer : inner).push_back(step);
      }
      if (outer.size() != inner.size() || outer.size() % 2 == 0) return;
      const auto middle = outer.begin() + std::ssize(outer) / 2;
      for (auto& term : middle->exponent) term.second /= 2;
      outer.insert(middle, Step(*middle));
      Steps longer{outer[0]};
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
              steps_, processor_, &changed);
    }
  }

  const Scheme& scheme_;
  Algebra algebra_;
  int order_;
  std::vector<Repair>& repairs_;
  const std::vector<std::string>& names_;
  /// With a symbol for each decimal.
  Steps steps_;
  Steps processor_;
  /// The kernel's exponentials; empty where the algebra has none, or the kernel a power.
  Steps flat_;
  int digits_ = std::clamp(Judge(scheme_).written_digits(), 4, scheme_.rounding ? 100 : 12);
  GiNaC::exmap values_;
  std::vector<Steps> seen_;
};

}  // namespace

void find_repairs(const Scheme& scheme, Algebra algebra, int order, std::vector<Repair>& repairs) {
  // Where every decimal is exact, a repair may as well be any fraction.
  Scheme judged = scheme;
  if (!has_rounded_decimals(scheme)) judged.rounding = nullptr;
  Repairer(judged, algebra, order, repairs).find();
}

}  // namespace liestep::detail
