#include "cli/allocators.hpp"

#include <cln/malloc.h>
#include <gmp.h>
#include <mpfr.h>
#include <sys/resource.h>

#include <flint/flint.h>  // after GMP and MPFR, which it would include as C

#include <algorithm>
#include <cstdlib>
#include <new>

#include "cli/signals.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace liestep::cli {
namespace {

void* granted(void* memory) {
  if (memory == nullptr) exit_for_lack_of_memory();
  return memory;
}

// For a size of 0, a null pointer would be no failure.
void* allocate(size_t size) { return granted(std::malloc(std::max<size_t>(size, 1))); }
void* allocate_zeros(size_t count, size_t size) {
  return granted(std::calloc(std::max<size_t>(count, 1), std::max<size_t>(size, 1)));
}
void* reallocate(void* memory, size_t size) {
  return granted(std::realloc(memory, std::max<size_t>(size, 1)));
}

// glibc reserves 64 MB of addresses for each thread's arena, and where it cannot, it maps a page
// for every small allocation.
void fit_arenas_to_address_space() {
#ifdef M_ARENA_MAX
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur == RLIM_INFINITY) return;
  mallopt(M_ARENA_MAX, static_cast<int>(std::clamp<rlim_t>(space.rlim_cur >> 29, 1, 1024)));
#endif
}

}  // namespace

void install_allocators() {
  std::set_new_handler(exit_for_lack_of_memory);
  __flint_set_memory_functions(allocate, allocate_zeros, reallocate, std::free);
  // MPFR uses GMP's.
  mp_set_memory_functions(
      allocate, [](void* memory, size_t, size_t size) { return reallocate(memory, size); },
      nullptr);
  cln::malloc_hook = allocate;
  fit_arenas_to_address_space();
}

}  // namespace liestep::cli
