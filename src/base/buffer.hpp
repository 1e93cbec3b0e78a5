#pragma once

#include <sys/mman.h>

#include <memory>
#include <new>
#include <vector>

namespace liestep::detail {

/// Leaves plain values unset and asks for huge pages, since page faults would otherwise take a
/// large share of an expansion.
template <class T>
struct BufferAllocator {
  using value_type = T;
  static constexpr size_t huge_page = size_t{2} << 20;

  BufferAllocator() = default;
  template <class U>
  BufferAllocator(const BufferAllocator<U>& /*other*/) {}

  T* allocate(size_t count) {
    if (count * sizeof(T) < huge_page) return std::allocator<T>().allocate(count);
    void* memory = ::operator new (count * sizeof(T), std::align_val_t{huge_page});
#ifdef MADV_HUGEPAGE
    madvise(memory, count * sizeof(T), MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, size_t count) {
    if (count * sizeof(T) < huge_page) return std::allocator<T>().deallocate(memory, count);
    ::operator delete (memory, std::align_val_t{huge_page});
  }
  void construct(T* place) { ::new (static_cast<void*>(place)) T; }
  friend bool operator==(const BufferAllocator& /*a*/, const BufferAllocator& /*b*/) {
    return true;
  }
};

template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace liestep::detail
