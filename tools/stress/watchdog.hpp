// Notices a case that does not end.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

namespace pairup::stress {

class Watchdog {
 public:
  explicit Watchdog(double patience_seconds);
  ~Watchdog();

  /// Once the patience has run out it stops `source`. If that does not help, it calls `give_up` on its own thread.
  void watch(std::stop_source source, std::function<void()> give_up);

  /// Returns false if the patience had run out.
  bool release();

 private:
  void keep_watch();

  double patience_seconds_;
  std::mutex mutex_;
  std::condition_variable leave_;
  bool leaving_ = false;
  double watched_seconds_ = 0;
  std::stop_source source_{std::nostopstate};
  std::function<void()> give_up_;
  std::thread thread_;
};

}  // namespace pairup::stress
