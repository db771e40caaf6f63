// Ties a crash or a sanitizer's report to the case that caused it.
#pragma once

#include <string_view>

namespace pairup::stress {

/// One at a time. While it lives, a fatal signal or a sanitizer's report also writes the note to standard error.
class CrashNote {
 public:
  CrashNote();
  ~CrashNote();
  CrashNote(const CrashNote&) = delete;
  CrashNote& operator=(const CrashNote&) = delete;

  /// Only while no lane is running.
  void set(std::string_view text);

  /// Whether a sanitizer has reported something and let the process go on.
  [[nodiscard]] bool sanitizer_reported() const;
};

}  // namespace pairup::stress
