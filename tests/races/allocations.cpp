// All is relaxed, so that allocating orders no threads in ThreadSanitizer's eyes.
#include "races/allocations.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <new>

namespace pairup::testing {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;

std::atomic<std::int64_t> live{0};
std::atomic<std::int64_t> until_mishap{-1};
std::atomic<bool> always{false};
std::atomic<bool (*)()> planned_mishap{nullptr};

void* try_allocate(std::size_t bytes, std::align_val_t alignment = std::align_val_t{alignof(std::max_align_t)}) {
  const bool due = until_mishap.fetch_sub(1, relaxed) == 0 || always.load(relaxed);
  if (due && !planned_mishap.load(relaxed)()) return nullptr;
  void* block = nullptr;
  const std::size_t boundary = std::max(static_cast<std::size_t>(alignment), sizeof(void*));
  if (posix_memalign(&block, boundary, std::max<std::size_t>(bytes, 1)) != 0) return nullptr;
  live.fetch_add(1, relaxed);
  return block;
}

void* or_throw(void* block) { return block != nullptr ? block : throw std::bad_alloc(); }

void release(void* block) {
  if (block != nullptr) live.fetch_sub(1, relaxed);
  std::free(block);
}

}  // namespace

std::int64_t live_blocks() { return live.load(relaxed); }

AllocationMishap::AllocationMishap(std::int64_t number, bool (*mishap)()) {
  planned_mishap.store(mishap, relaxed);
  until_mishap.store(number, relaxed);
  always.store(number == every_one, relaxed);
}

AllocationMishap::~AllocationMishap() {
  until_mishap.store(-1, relaxed);
  always.store(false, relaxed);
}

bool AllocationMishap::happened() const { return until_mishap.load(relaxed) < 0; }

}  // namespace pairup::testing

using pairup::testing::or_throw, pairup::testing::release, pairup::testing::try_allocate;

// The array forms call these, or under a sanitizer pair up with its own.
void* operator new(std::size_t bytes) { return or_throw(try_allocate(bytes)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) { return or_throw(try_allocate(bytes, alignment)); }
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept { return try_allocate(bytes); }
void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept { release(block); }
