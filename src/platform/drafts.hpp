// The drafts that FileWriters keep beside their destinations.
#pragma once

#include <string>

#include "platform/process_id.hpp"

namespace pairup::platform {

/// The writer counts `attempt` up until it finds a name that is free.
[[nodiscard]] inline std::string draft_name(unsigned attempt) {
  return ".pairup-" + std::to_string(process_id()) + "-" + std::to_string(attempt);
}

/// Removes every draft that would outlive the process. It is for a process that is about to end without unwinding, and
/// may be called from any thread. On POSIX, a writer that needs a new draft fails from then on.
void remove_drafts();

}  // namespace pairup::platform
