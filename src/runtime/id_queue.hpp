// The only door to moodycamel's ConcurrentQueue. Use ReadyQueue, which adds the count of unfinished work.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace pairup::runtime {

/// Batches of ids, from any lane to any lane, in no promised order. To an Observer each call is a single step.
class IdQueue {
 public:
  IdQueue();
  ~IdQueue();
  IdQueue(const IdQueue&) = delete;
  IdQueue& operator=(const IdQueue&) = delete;

  /// Happens before the taking of any of these ids. Throws std::bad_alloc.
  void push(std::span<const std::uint32_t> ids);

  /// One lane's. Each begins at another lane's ids, so that they do not all go for the same.
  class Taker {
   public:
    explicit Taker(IdQueue& queue);
    ~Taker();
    Taker(const Taker&) = delete;
    Taker& operator=(const Taker&) = delete;

   private:
    friend IdQueue;
    struct Token;
    std::unique_ptr<Token> token_;
  };

  /// Fills the front of `ids` and returns how far.
  std::size_t try_take(Taker& taker, std::span<std::uint32_t> ids);

 private:
  struct Slots;
  std::unique_ptr<Slots> slots_;
};

}  // namespace pairup::runtime
