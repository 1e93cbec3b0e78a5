// What a stepper calls, in order, with powers left as loops.
//
// Calls that follow each other are joined where that is exact: two of one flow, or all the kicks at
// one position. So that a loop does not stand in the way, its ends are taken out of it:
//
//     (a X b)^m  =  a  X (b a) X (b a) ... X  b.
//
// The loop then has a body X, and b a joined between two rounds, while a and b are free to join
// their neighbours outside. A run of steps is one more such loop.
#pragma once

#include <functional>

#include "liestep/scheme.hpp"

namespace liestep::detail {

/// What the user supplies. The callables of a form are numbered from 0.
enum class Supplied {
  forces,     ///< for each operator but the first, which is p^2/2
  flows,      ///< for each operator
  symmetric,  ///< one step, S
  adjoint     ///< M and M*
};

struct Action;
using Schedule = std::vector<Action>;

/// One call, the kicks at one position, or a loop.
struct Action {
  struct Weights {
    ex weight = 0;
    ex gradient = 0;
    /// Set where the gradient is evaluated for another kick too; see shift_of.
    std::optional<ex> shared_shift{};  // NOLINT(readability-redundant-member-init)
    /// A run that goes on finds this force where the last step left it.
    bool reusable = false;

    bool evaluates_gradient() const { return shared_shift || !gradient.is_zero(); }
  };

  /// By the callable's number. A loop has none.
  std::map<size_t, Weights> calls;
  ex count = 1;
  Schedule body;
  Schedule between;

  bool is_loop() const { return calls.empty(); }
  /// Whether it is the first operator's flow.
  bool is_drift() const { return calls.contains(0); }
  bool is_kick() const { return !is_loop() && !is_drift(); }
};

/// Any number of rounds: opening, body, between, body, ..., body, closing.
struct Repetition {
  Schedule opening;
  Schedule body;
  Schedule between;
  Schedule closing;
  /// Whether the ends evaluate something that cancels between rounds.
  bool cancels = false;
};

/// The steps must be compositions, for those forms. Throws input_error for a factor that is no
/// drift and no kick, and limit_error for loops that no language could run.
Schedule schedule_of(const std::vector<Step>& steps, size_t operators, Supplied supplied);

/// A run of steps, whose two ends share their evaluations.
Repetition run_of(const Schedule& step, Supplied supplied);

/// Without a Hessian: how far, in units of h^2 F, a kick's second force is taken from q.
ex shift_of(const Action::Weights& kick);

/// Visits each call as it is written, with the number of times that it is made.
using CallVisitor = std::function<void(size_t callable, const Action::Weights&, const ex& times)>;
void for_each_call(const Schedule& schedule, const CallVisitor& visit, const ex& times = 1);

/// Every language's default integer can count so far, and one further.
constexpr long longest_loop = 1'000'000'000;

}  // namespace liestep::detail
