// Ctrl-C, and the other ways in which a process is asked to end.
#pragma once

#include <functional>

namespace pairup::system {

/// Call it once, before any thread starts. From then on an interrupt no longer ends the process, but calls `react` on
/// an ordinary thread of its own, with a number that is not 0. A write to a closed pipe only fails.
/// `react` must see to it that the process ends, since it may be called for the first interrupt only.
void watch_for_interrupts(std::function<void(int interrupt)> react);

/// Ends the process as that interrupt would have, since shells look for that.
void end_by(int interrupt);

}  // namespace pairup::system
