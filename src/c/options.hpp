// The options and the verdict, which the calls with capacities share with those without.
#pragma once

#include <limits>

#include "c/arguments.hpp"
#include "graph/csr.hpp"
#include "graph/goal.hpp"

namespace pairup::c {

inline constexpr double no_bound = std::numeric_limits<double>::infinity();

inline bool has_wide_ids(const GraphView& view) { return graph::is_wide(detail::Access::targets(view).element); }

[[nodiscard]] Options options_of(const pairup_options* given);

class ExactCall {
 public:
  explicit ExactCall(const pairup_exact_options* given);

  [[nodiscard]] ExactOptions options() const;
  [[nodiscard]] double bound(double weight) const;

  /// If a file was asked for.
  void save(const Certificate& proof) const;

 private:
  pairup_exact_options chosen_;
};

/// Reads the certificate, and makes sure that the verdict can be written.
[[nodiscard]] CheckOptions check_options_of(const pairup_exact_options* given, const pairup_verdict* verdict);

/// A fault that `call` finds is no failure, but becomes the last error.
template <class Call>
pairup_status guarded_check(pairup_verdict* verdict, Call call) noexcept {
  Verdict found;
  const pairup_status status = guarded([&] {
    found = call();
    *verdict = {verdict->size,   found.valid,   found.maximal, found.greedy,
                found.certified, found.optimal, found.weight,  found.upper_bound};
  });
  return status != PAIRUP_OK ? status : finish(status, !found.maximal ? found.fault : found.certificate_fault);
}

}  // namespace pairup::c
