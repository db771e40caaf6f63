// How much memory a piece of work needs, as Linux counts it.
#pragma once

#include <cstdint>
#include <optional>

namespace pairup::bench {

/// The growth of the process's resident memory since construction, at its peak. One at a time.
class PeakMemory {
 public:
  PeakMemory();

  /// Empty where the system does not tell.
  [[nodiscard]] std::optional<std::uint64_t> bytes() const;

 private:
  std::optional<std::uint64_t> baseline_;
};

}  // namespace pairup::bench
