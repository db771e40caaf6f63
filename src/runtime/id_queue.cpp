// ConcurrentQueue orders the reuse of a block by fences, which ThreadSanitizer ignores. Two things keep it silent with
// nothing suppressed: no ProducerToken, and slots that are only ever accessed atomically.
#include "runtime/id_queue.hpp"

#include <concurrentqueue.h>

#include <new>

#include "runtime/observer.hpp"

namespace pairup::runtime {
namespace {

// Not a std::atomic, whose constructor writes plainly. Relaxed: the queue's own indices publish the slots.
class Slot {
 public:
  explicit Slot(std::uint32_t id) noexcept { __atomic_store_n(&id_, id, __ATOMIC_RELAXED); }
  operator std::uint32_t() const noexcept { return __atomic_load_n(&id_, __ATOMIC_RELAXED); }

 private:
  std::uint32_t id_;
};

struct Traits : moodycamel::ConcurrentQueueDefaultTraits {
  static constexpr std::size_t BLOCK_SIZE = 256;
  // Through operator new, like all our memory, so that a program that replaces it sees this too.
  static void* malloc(std::size_t bytes) { return ::operator new(bytes, std::nothrow); }
  static void free(void* block) { ::operator delete(block); }
};

}  // namespace

struct IdQueue::Slots {
  moodycamel::ConcurrentQueue<Slot, Traits> queue{0};
};

struct IdQueue::Taker::Token : moodycamel::ConsumerToken {
  using ConsumerToken::ConsumerToken;
};

IdQueue::Taker::Taker(IdQueue& queue) : token_(std::make_unique<Token>(queue.slots_->queue)) {}

IdQueue::Taker::~Taker() = default;

IdQueue::IdQueue() : slots_(std::make_unique<Slots>()) {}

IdQueue::~IdQueue() = default;

void IdQueue::push(std::span<const std::uint32_t> ids) {
  Observer* const observer = Observer::current;
  const SharedAccess access{this, SharedAccess::Kind::update, std::memory_order_release};
  if (observer != nullptr) observer->before(access);
  if (!slots_->queue.enqueue_bulk(ids.data(), ids.size())) throw std::bad_alloc();
  if (observer != nullptr) observer->after(access, 0, ids.size());
}

std::size_t IdQueue::try_take(Taker& taker, std::span<std::uint32_t> ids) {
  Observer* const observer = Observer::current;
  SharedAccess access{this, SharedAccess::Kind::update, std::memory_order_acquire};
  if (observer != nullptr) observer->before(access);
  const std::size_t taken = slots_->queue.try_dequeue_bulk(*taker.token_, ids.data(), ids.size());
  if (taken == 0) access = {this, SharedAccess::Kind::refused, std::memory_order_relaxed};
  if (observer != nullptr) observer->after(access, taken, 0);
  return taken;
}

}  // namespace pairup::runtime
