#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "math/flint.hpp"

namespace liestep {

/// The number of threads for a request, in which 0 means one a core.
inline size_t thread_count(int requested) {
  return requested > 0 ? static_cast<size_t>(requested)
                       : std::max(1U, std::thread::hardware_concurrency());
}

/// Calls task(index, worker) for each index below count, taking them in order. Worker 0 is the
/// calling thread. The first exception stops the work and is thrown again here.
/// No task may touch a GiNaC or CLN object.
template <class Task>
void parallel_for(size_t count, size_t threads, const Task& task) {
  std::atomic<size_t> next = 0;
  std::exception_ptr failure;
  std::once_flag failed;
  const auto work = [&](size_t worker) {
    try {
      for (size_t index = next++; index < count; index = next++) task(index, worker);
    } catch (...) {
      next = count;
      std::call_once(failed, [&] { failure = std::current_exception(); });
    }
  };
  {
    std::vector<std::jthread> workers;
    for (size_t worker = 1; worker < std::min(threads, count); ++worker) {
      workers.emplace_back([&, worker] {
        work(worker);
        flint_cleanup();
      });
    }
    work(0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace liestep
