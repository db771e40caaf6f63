// A call stack that can be left and taken up again on the same thread, far faster than a thread switch.
#pragma once

#include <ucontext.h>

#include <cstddef>
#include <vector>

namespace pairup::testing {

class Fiber {
 public:
  /// The next switch to this fiber calls `entry`, which must end by switching away.
  void reset(void (*entry)()) {
    constexpr std::size_t stack_bytes = std::size_t{1} << 20;
    stack_.resize(stack_bytes);
    getcontext(&context_);
    context_.uc_stack.ss_sp = stack_.data();
    context_.uc_stack.ss_size = stack_.size();
    context_.uc_link = nullptr;
    makecontext(&context_, entry, 0);
  }

  /// For the running fiber. One that was never reset stands for the thread's own stack.
  void switch_to(Fiber& other) {
    if (&other != this) swapcontext(&context_, &other.context_);
  }

 private:
  ucontext_t context_{};
  std::vector<std::byte> stack_;
};

}  // namespace pairup::testing
