// How long a call may work, and how it tells its progress.
#pragma once

#include <functional>
#include <string_view>

namespace liestep {

/// Told now and then, on the calling thread, what is being done and what part of it is done.
using Progress = std::function<void(std::string_view task, double done)>;

/// A call whose cost cannot be foreseen has a budget of ten or twenty seconds' work, and throws
/// limit_error when that is spent. Work is counted, not timed, so the outcome is the same on every
/// machine.
///
/// While an Effort lives, each budget is multiplied by its factor, and `progress` is told what
/// part of the budget is gone. An exception that `progress` throws ends the call.
class Effort {
 public:
  /// Throws input_error unless the factor is positive.
  explicit Effort(double factor, Progress progress = {});
  Effort(const Effort&) = delete;
  Effort& operator=(const Effort&) = delete;
  ~Effort();

 private:
  double outer_factor_;
  Progress outer_progress_;
};

}  // namespace liestep
