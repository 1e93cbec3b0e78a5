#include "base/work.hpp"

#include <fmt/format.h>

#include <atomic>
#include <cmath>
#include <thread>
#include <utility>

#include "base/wording.hpp"
#include "liestep/error.hpp"

namespace liestep::detail {
namespace {

constexpr double usual_budget = 15 * second;
constexpr double units_between_reports = second / 50;

struct out_of_work : limit_error {
  using limit_error::limit_error;
};

// One serves all, since liestep is called from one thread. Its workers only add to `spent`.
struct Meter {
  double factor = 1;
  Progress progress;
  std::string name;
  std::string advice;
  std::thread::id caller;
  double budget = 0;  // none
  std::atomic<double> spent = 0;
  double next_report = 0;

  void start(double units, double already = 0) {
    caller = std::this_thread::get_id();
    budget = units;
    spent = already;
    next_report = already + units_between_reports;
  }
};

Meter& meter() {
  static Meter one;
  return one;
}

}  // namespace

Task::Task(std::string name, std::string_view advice, double budgets) : outermost_(!is_metered()) {
  if (!outermost_) return;
  meter().name = std::move(name);
  meter().advice = in_callers_words(advice);
  meter().start(usual_budget * budgets * meter().factor);
}

Task::~Task() {
  if (!outermost_) return;
  meter().budget = 0;
  meter().name.clear();
}

bool is_metered() { return meter().budget > 0; }

void spend(double units) {
  Meter& m = meter();
  if (m.budget == 0) return;
  // Whole units add up to the same in any order, and so with any number of threads.
  const double spent = m.spent += std::ceil(units);
  if (spent > m.budget) {
    throw out_of_work(
        worded("{} takes more work than its budget allows; {}, or multiply the budget with a "
               "larger --effort",
               m.name, m.advice));
  }
  if (std::this_thread::get_id() != m.caller || spent < m.next_report) return;
  m.next_report = spent + units_between_reports;
  report_progress(m.name + ", share of the budget", spent / m.budget);
}

void report_progress(std::string_view task, double done) {
  if (meter().progress) meter().progress(task, done);
}

bool completes_within(double units, const std::function<void()>& part) {
  struct Outer {
    double budget = meter().budget;
    double spent = meter().spent;
    ~Outer() { meter().start(budget, spent); }
  } const outer;
  meter().start(units * meter().factor);
  try {
    part();
    return true;
  } catch (const out_of_work&) {
    return false;
  }
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

Effort::Effort(double factor, Progress progress) : outer_factor_(meter().factor) {
  if (!(factor > 0)) throw input_error("the effort must be positive");
  meter().factor = factor;
  outer_progress_ = std::exchange(meter().progress, std::move(progress));
}

Effort::~Effort() {
  meter().factor = outer_factor_;
  meter().progress = std::move(outer_progress_);
}

}  // namespace liestep
