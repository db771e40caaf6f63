// Standard error: messages for people, and on a terminal a line of progress.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace pairup::cli {

/// Writes a line to standard error. A failure is ignored, as there is nowhere left to report it.
void say(std::string_view line);

void warn(std::string_view text);

/// Whether standard error is a terminal that can redraw a line.
[[nodiscard]] bool on_terminal();

/// Whether standard input is a keyboard.
[[nodiscard]] bool is_typed_in();

/// Removes a line of progress, if one shows.
void clear_progress();

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// One stage of the work. If it takes long, a terminal shows it until it is destroyed; one with no title never shows.
class Stage {
 public:
  explicit Stage(std::string title);
  ~Stage();
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  /// From any thread. A total of 0 is an unknown one.
  void advance(std::uint64_t done, std::uint64_t total);

 private:
  void draw_until_done();

  std::string title_;
  Stopwatch stopwatch_;
  std::atomic<int> percent_{-1};  // relaxed: it is only shown, and publishes nothing
  std::mutex mutex_;
  std::condition_variable wake_;
  bool done_ = false;
  std::thread painter_;
};

}  // namespace pairup::cli
