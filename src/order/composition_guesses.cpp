// What goes wrong in a composition, as against a table of drifts and kicks.
//
// From a symmetric step of order r, Yoshida and Suzuki make one of order r + 2: k equal steps of
// the size w = 1/(k - k^(1/(r + 1))) about one that makes up the sum, with k = 2 or 4. The exponent
// is easily taken from another order. It is read off from the weights' values, so that it is found
// however they were written, and even if the recursion has been multiplied out.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>
#include <set>

#include "math/ball.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"
#include "order/repairs.hpp"

namespace liestep::detail {
namespace {

constexpr double weights_tolerance = 1e-5;

bool has_adjoint(const Step& step) {
  return step.kind == Step::Kind::method || step.kind == Step::Kind::adjoint;
}

void exchange_with_adjoint(Step& step) {
  if (!has_adjoint(step)) return;
  step.kind = step.kind == Step::Kind::method ? Step::Kind::adjoint : Step::Kind::method;
}

/// One level of the recursion.
struct Jump {
  int outer_steps;
  ex exponent;

  ex weight() const { return 1 / (outer_steps - principal_power(outer_steps, exponent)); }
  std::string text() const {
    return fmt::format("1/({0} - {0}^({1}))", outer_steps, to_string(exponent));
  }
};

// The fraction x with a small denominator that makes w = 1/(k - k^x).
std::optional<ex> exponent_of(double weight, int k) {
  constexpr long largest_denominator = 16;
  const double x = std::log(k - 1 / weight) / std::log(k);
  for (long below = 1; std::abs(x) < 20 && below <= largest_denominator; ++below) {
    const double above = x * static_cast<double>(below);
    if (std::abs(above - std::round(above)) < 1e-3) return ex(std::lround(above)) / below;
  }
  return {};
}

// The levels that give these sizes, outermost first; empty if none do.
std::vector<Jump> jumps_of(const std::vector<double>& sizes) {
  for (const int k : {2, 4}) {
    const size_t block = sizes.size() / static_cast<size_t>(k + 1);
    if (block == 0 || sizes.size() % static_cast<size_t>(k + 1) != 0) continue;
    std::vector<double> inner(sizes.begin(), sizes.begin() + static_cast<long>(block));
    const double weight = std::accumulate(inner.begin(), inner.end(), 0.0);
    for (double& size : inner) size /= weight;
    bool fits = true;
    for (size_t i = 0; i < sizes.size(); ++i) {
      const double outer = 2 * (i / block) == static_cast<size_t>(k) ? 1 - k * weight : weight;
      fits = fits && std::abs(sizes[i] - outer * inner[i % block]) < weights_tolerance;
    }
    const std::optional<ex> exponent = fits ? exponent_of(weight, k) : std::nullopt;
    std::vector<Jump> jumps = exponent ? jumps_of(inner) : std::vector<Jump>();
    if (!exponent || (jumps.empty() && block > 1)) continue;
    jumps.insert(jumps.begin(), {k, *exponent});
    return jumps;
  }
  return {};
}

// Empty unless all are one step, in sizes that are real numbers.
std::vector<double> sizes_of(const Steps& steps, const GiNaC::exmap& values) {
  constexpr long most_steps = 625;
  std::vector<double> sizes;
  for (const Step& step : steps) {
    const ex size = substitute(step.size, values);
    if (step.kind == Step::Kind::exponential || step.kind != steps[0].kind ||
        !are_identical(step.steps, steps[0].steps) || !is_constant(size) ||
        !step.count.info(GiNaC::info_flags::posint) || step.count + sizes.size() > most_steps) {
      return {};
    }
    const std::complex<double> value = evaluate(size, 128).to_complex();
    if (value.imag() != 0) return {};
    sizes.insert(sizes.end(), GiNaC::ex_to<GiNaC::numeric>(step.count).to_long(), value.real());
  }
  return sizes;
}

std::vector<Guess> guesses_for_level(const Steps& steps, const GiNaC::exmap& values,
                                     const std::string& where) {
  constexpr int highest_basic_order = 10;
  const std::vector<Jump> written = jumps_of(sizes_of(steps, values));
  std::vector<Guess> guesses;
  for (int basic = 2; basic <= highest_basic_order && !written.empty(); basic += 2) {
    Step unit = steps[0];
    unit.size = unit.count = 1;
    Steps composed{unit};
    std::vector<std::string> changes;
    int order = basic;
    for (auto level = written.rbegin(); level != written.rend(); ++level, order += 2) {
      const Jump right{level->outer_steps, ex(1) / (order + 1)};
      if (!right.exponent.is_equal(level->exponent)) {
        changes.push_back(fmt::format("{} should be {}", level->text(), right.text()));
      }
      Steps longer;
      for (int i = 0; i <= right.outer_steps; ++i) {
        for (Step step : composed) {
          step.size *=
              2 * i == right.outer_steps ? 1 - right.outer_steps * right.weight() : right.weight();
          longer.push_back(step);
        }
      }
      composed = std::move(longer);
    }
    if (changes.empty()) continue;
    guesses.push_back({fmt::format("the exponent in a weight{} is wrong: {}", where,
                                   fmt::join(changes, ", and ")),
                       composed});
  }
  return guesses;
}

Steps with_body(Steps steps, const std::string& name, const Steps& body) {
  for (Step& step : steps) {
    step.steps = step.name == name ? body : with_body(std::move(step.steps), name, body);
  }
  return steps;
}

}  // namespace

std::vector<Guess> adjoint_guesses(const Steps& steps) {
  std::vector<Guess> guesses;
  if (std::ranges::none_of(steps, has_adjoint)) return guesses;
  Steps in_turn = steps;
  for (size_t i = 0; i < steps.size(); ++i) {
    if ((steps[i].kind == steps[0].kind) != (i % 2 == 0)) exchange_with_adjoint(in_turn[i]);
  }
  size_t first = steps.size();
  size_t changed = 0;
  for (size_t i = steps.size(); i-- > 0;) {
    if (in_turn[i].kind == steps[i].kind) continue;
    first = i;
    ++changed;
  }
  const auto single = [&](size_t i) {
    return fmt::format("a method is exchanged with its adjoint: step {} should be {}", i + 1,
                       steps[i].kind == Step::Kind::method ? "M*" : "M");
  };
  if (changed > 1) {
    guesses.push_back({fmt::format("a method is exchanged with its adjoint: M and M* should take "
                                   "turns, which they cease to at step {}",
                                   first + 1),
                       in_turn});
  }
  for (size_t i = 0; i < steps.size(); ++i) {
    if (!has_adjoint(steps[i])) continue;
    guesses.push_back({single(i), steps});
    exchange_with_adjoint(guesses.back().steps[i]);
  }
  guesses.push_back(
      {"a method is exchanged with its adjoint: exchange M and M* throughout", steps});
  std::ranges::for_each(guesses.back().steps, exchange_with_adjoint);
  return guesses;
}

std::vector<Guess> exponent_guesses(const Steps& steps, const GiNaC::exmap& values) {
  std::vector<Guess> guesses = guesses_for_level(steps, values, "");
  std::set<std::string> names{""};
  for_each_step(steps, [&](const Step& step) {
    if (!names.insert(step.name).second) return;
    for (const Guess& inner : guesses_for_level(step.steps, values, " of " + step.name)) {
      guesses.push_back({inner.description, with_body(steps, step.name, inner.steps)});
    }
  });
  return guesses;
}

}  // namespace liestep::detail
