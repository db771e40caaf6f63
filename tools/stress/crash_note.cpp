#include "stress/crash_note.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>

namespace pairup::stress {
namespace {

constexpr std::array fatal_signals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

std::array<struct sigaction, fatal_signals.size()> earlier_actions;
std::array<char, 512> note;
std::size_t note_size = 0;
std::atomic<bool> reported{false};  // relaxed throughout: it is read after the lanes have been joined

void write_error(const char* text, std::size_t size) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text, size);
}

void on_fatal_signal(int number) {
  write_error(note.data(), note_size);
  static_cast<void>(std::raise(number));  // the default action is back
}

}  // namespace

CrashNote::CrashNote() {
  reported.store(false, std::memory_order_relaxed);
  struct sigaction action {};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (std::size_t index = 0; index < fatal_signals.size(); ++index) {
    sigaction(fatal_signals[index], nullptr, &earlier_actions[index]);
    // A sanitizer's own handler says more than ours.
    if (earlier_actions[index].sa_handler == SIG_DFL) sigaction(fatal_signals[index], &action, nullptr);
  }
}

CrashNote::~CrashNote() {
  note_size = 0;
  for (std::size_t index = 0; index < fatal_signals.size(); ++index) {
    sigaction(fatal_signals[index], &earlier_actions[index], nullptr);
  }
}

void CrashNote::set(std::string_view text) { note_size = text.copy(note.data(), note.size()); }

bool CrashNote::sanitizer_reported() const { return reported.load(std::memory_order_relaxed); }

}  // namespace pairup::stress

// Every sanitizer calls this with the last line of a report, and lets a program replace it.
extern "C" __attribute__((visibility("default"))) void __sanitizer_report_error_summary(const char* summary) {
  using namespace pairup::stress;
  reported.store(true, std::memory_order_relaxed);
  write_error(summary, std::strlen(summary));
  write_error("\n", 1);
  write_error(note.data(), note_size);
}
