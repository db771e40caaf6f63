// Gives a measurement its threads, as a caller of the library would.
#pragma once

#include <functional>
#include <vector>

namespace pairup::bench {

struct Threads {
  int count = 1;
  bool pinned = false;
};

/// The CPUs that this process may use: one of each core first, then their second hardware threads.
[[nodiscard]] std::vector<int> usable_cpus();

/// Calls body(option), where `option` is what Options::threads must be to get these threads. More threads than CPUs are
/// granted too. If pinned, thread k stays on usable_cpus()[k].
void with_threads(Threads threads, const std::function<void(int)>& body);

}  // namespace pairup::bench
