// Many descents, and the ranking of what they find.
#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "check/check.hpp"
#include "numeric/multistart.hpp"
#include "numeric/newton.hpp"
#include "scheme/composition.hpp"
#include "scheme/rounding.hpp"
#include "scheme/steps.hpp"
#include "solve/descent.hpp"

namespace liestep {

using namespace detail;

namespace {

// Calls take on the best of each cluster, best first, until it has accepted enough.
template <class Item, class Take>
void take_best(std::vector<Item> items, int keep, const Take& take) {
  std::ranges::sort(items, {},
                    [](const Item& item) { return std::pair(item.objective, item.start); });
  std::vector<const Item*> seen;
  for (const Item& item : items) {
    if (keep == 0) return;
    const auto same = [&](const Item* other) { return are_close(item.point, other->point, 1e-3); };
    if (std::ranges::any_of(seen, same)) continue;
    seen.push_back(&item);
    if (take(item)) --keep;
  }
}

// The scheme in doubles, without stages that have all but vanished. A family with such a stage has
// the same scheme at many of its points.
std::vector<double> outline_of(const Scheme& scheme) {
  const auto unless_tiny = [](const ex& weight) {
    return std::abs(evaluate(weight, 64).to_complex()) < 1e-6 ? ex(0) : weight;
  };
  const Scheme joined =
      Scheme::of_steps(scheme.operators(), map_weights(scheme.product(), unless_tiny));
  std::vector<double> outline;
  for_each_step(joined.product(), [&](const Step& part) {
    for (const auto& [letters, coefficient] : part.exponent) {
      for (const char letter : letters) outline.push_back(static_cast<double>(place_of(letter)));
      const std::complex<double> value = evaluate(coefficient, 64).to_complex();
      outline.insert(outline.end(), {value.real(), value.imag()});
    }
  });
  return outline;
}

// Adds a scheme unless the result has it already.
bool add_new(SearchResult& result, const Found& found) {
  const std::vector<double> outline = outline_of(found.scheme);
  const auto same = [&](const Found& other) {
    return are_close(outline, outline_of(other.scheme), 2e-4);
  };
  if (std::ranges::any_of(result.solutions, same)) return false;
  result.solutions.push_back(found);
  return true;
}

void check_options(const SearchOptions& options) {
  check_table_digits(options.digits);
  if (options.starts < 1 || options.starts > limits::starts) {
    throw limit_error(fmt::format("the starts must be from 1 to {}", limits::starts));
  }
  if (options.shard < 1 || options.shard > options.shards) {
    throw input_error("a shard I/N needs 1 <= I <= N");
  }
  if (options.keep < 1) throw input_error("at least 1 scheme must be kept");
}

// Judges the decimals as check would judge them.
bool meets(const Scheme& scheme, const Requirements& wanted) {
  Judge judge(scheme);
  const int order = wanted.order.value_or(1);
  const int effective = wanted.effective_order.value_or(1);
  return judge.order(wanted.algebra, order).value == order &&
         judge.effective_order(wanted.algebra, effective).value == effective &&
         (!wanted.forward || is_forward(scheme) == true);
}

}  // namespace

SearchResult search(const Scheme& scheme, const SearchOptions& options) {
  const Scheme family = as_composition(scheme, options.algebra);
  check_options(options);
  Problem problem = [&] {
    const Task task("setting the search up", "lower the order", 4);
    return Problem(family, options);
  }();
  Descent descent(problem);
  Multistart multistart(options.starts);
  multistart.shard = options.shard;
  multistart.shards = options.shards;
  multistart.threads = options.threads;
  multistart.progress = options.progress;
  multistart.interrupted = options.interrupted;
  Arrivals minima = multistart.run([&, descent](long start) mutable -> std::optional<Arrival> {
    std::vector<double> point = problem.unknowns.start(options.seed, start, options.forward);
    const std::optional<double> objective = descent.run(point);
    if (!objective) return {};
    return Arrival{start, std::move(point), *objective};
  });
  SearchResult result;
  result.starts = minima.tried;
  result.converged = std::ssize(minima.found);
  result.interrupted = minima.interrupted;

  long tries = 0;
  take_best(std::move(minima.found), options.keep, [&](const Arrival& candidate) {
    if (options.progress) {
      options.progress("polishing", static_cast<double>(result.solutions.size()) / options.keep);
    }
    // After an interrupt only the best few are worth waiting for.
    constexpr int spare_tries = 20;
    if (++tries > long{options.keep} + spare_tries && options.interrupted &&
        options.interrupted()) {
      result.interrupted = true;
      return true;
    }
    if (descent.is_saddle(candidate.point, candidate.objective)) return false;
    std::vector<Node> equations = problem.equalities;
    for (const size_t i : descent.active(candidate.point)) {
      equations.push_back(problem.inequalities[i]);
    }
    // A stage that has all but vanished should cost nothing.
    std::vector<Node> with_zeros = equations;
    for (size_t i = 0; i < candidate.point.size(); ++i) {
      if (std::abs(candidate.point[i]) < 1e-8) {
        with_zeros.push_back(problem.tape(problem.tape.inputs()[i]));
      }
    }
    const auto polished = [&](const std::vector<Node>& outputs) {
      return polish(problem.tape, outputs, to_balls(candidate.point, 64),
                    bits_for_digits(options.digits + 8));
    };
    auto point = polished(with_zeros);
    if (!point && with_zeros.size() > equations.size()) point = polished(equations);
    if (!point) return false;
    const Scheme found = rounded_scheme(family, problem.unknowns.values(*point), options.digits);
    return meets(found, options) &&
           add_new(result, {found, candidate.objective, candidate.start, candidate.point});
  });
  return result;
}

SearchResult merge(const std::vector<SearchResult>& shards, int keep) {
  SearchResult result;
  std::vector<Found> all;
  for (const SearchResult& shard : shards) {
    all.insert(all.end(), shard.solutions.begin(), shard.solutions.end());
    result.starts += shard.starts;
    result.converged += shard.converged;
    result.interrupted = result.interrupted || shard.interrupted;
  }
  take_best(std::move(all), keep, [&](const Found& found) { return add_new(result, found); });
  return result;
}

}  // namespace liestep
