#include "runtime/plain_threads.hpp"

#include <exception>

#include "platform/cores.hpp"
#include "runtime/first_throw.hpp"

namespace pairup::runtime {

PlainThreads::PlainThreads(int threads, std::span<const int> cores) {
  const auto help = [this] {
    prepare_to_throw();
    std::unique_lock lock(mutex_);
    for (; !closing_; take_lanes(lock)) changed_.wait(lock, [this] { return closing_ || unstarted_ != 0; });
  };
  try {
    while (size() < threads) {
      std::thread& helper = helpers_.emplace_back(help);
      if (!cores.empty()) platform::move_to_cores(helper, cores);
    }
  } catch (const std::exception&) {
    return;  // out of threads or of memory for them, so fewer will do
  }
}

PlainThreads::~PlainThreads() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void PlainThreads::run(int lanes, void (*lane)(void*, int), void* job) {
  std::unique_lock lock(mutex_);
  lane_ = lane;
  job_ = job;
  unstarted_ = unfinished_ = lanes;
  changed_.notify_all();
  take_lanes(lock);
  changed_.wait(lock, [this] { return unfinished_ == 0; });
}

void PlainThreads::take_lanes(std::unique_lock<std::mutex>& lock) {
  while (unstarted_ != 0) {
    const int index = --unstarted_;
    lock.unlock();
    lane_(job_, index);  // which stay as they are until this lane has finished
    lock.lock();
    if (--unfinished_ == 0) changed_.notify_all();
  }
}

}  // namespace pairup::runtime
