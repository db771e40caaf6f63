// The options and the verdict, which the calls with capacities share with those without.
#pragma once

#include <fmt/format.h>

#include <limits>
#include <vector>

#include "c/arguments.hpp"
#include "graph/csr.hpp"
#include "graph/goal.hpp"
#include "solve/check.hpp"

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

/// Throws Error unless the caller's array, which can hold `space` pairs, can hold all that were found. `name` is that
/// of `space`.
void require_space(std::size_t pairs, std::int64_t space, std::string_view name);

/// Throws Error unless the verdict can be written.
void require_verdict(const pairup_verdict* verdict);

/// Throws Error for a negative count, and for a missing array that would not be empty.
void require_pairs(const void* pairs, std::int64_t count);

/// Copies `count` pairs of two `Id`s each. Throws Error for an end that is no node.
template <class Id>
[[nodiscard]] std::vector<Pair> read_pairs(const void* ends, std::int64_t count, Node nodes) {
  require_pairs(ends, count);
  std::vector<Pair> pairs(static_cast<std::size_t>(count));
  for (std::size_t at = 0; at < 2 * pairs.size(); ++at) {
    const std::int64_t end = static_cast<const Id*>(ends)[at];
    if (end < 0 || end >= nodes) throw Error(fmt::format("pair {} has the end {}, which is no node", at / 2, end));
    pairs[at / 2][at % 2] = static_cast<Node>(end);
  }
  return pairs;
}

/// Reads any certificate, makes sure that the verdict can be written, and checks the pairs.
[[nodiscard]] detail::solve::Checked check_with(const pairup_exact_options* given, const pairup_verdict* verdict,
                                                const GraphView& graph, detail::solve::GivenPairs pairing,
                                                const std::optional<Capacities>& capacity);

/// A fault that `call` finds is no failure, but becomes the last error.
template <class Call>
pairup_status guarded_check(pairup_verdict* verdict, Call call) noexcept {
  std::string fault;
  const pairup_status status = guarded([&] {
    const detail::solve::Checked checked = call();
    const Verdict& found = checked.verdict;
    fault = in_c(!found.maximal ? checked.fault : checked.certificate_fault);
    *verdict = {verdict->size,   found.valid,   found.maximal, found.greedy,
                found.certified, found.optimal, found.weight,  found.upper_bound};
  });
  return status != PAIRUP_OK ? status : finish(status, fault);
}

}  // namespace pairup::c
