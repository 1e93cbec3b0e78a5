#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "base/cores.hpp"

namespace liestep::detail {

/// The number of threads for a request, in which 0 means one for each core that may be used.
inline size_t thread_count(int requested) {
  return requested > 0 ? static_cast<size_t>(requested) : available_cores();
}

/// Frees what FLINT keeps for the calling thread.
void release_thread();

/// Calls task(index, worker) for each index below count, taking them in order. Worker 0 is the
/// calling thread. The first exception stops the work and is thrown again here.
/// If the system refuses a thread, the others do its share.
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
      try {
        workers.emplace_back([&, worker] {
          work(worker);
          release_thread();
        });
      } catch (const std::system_error&) {
        break;
      }
    }
    work(0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace liestep::detail
