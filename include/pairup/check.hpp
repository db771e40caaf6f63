// Proofs of how good a matching is, and the check that needs no trust in whoever made them.
#pragma once

#include <pairup/export.h>

#include <cstdint>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <pairup/graph.hpp>
#include <pairup/improve.hpp>
#include <pairup/match.hpp>
#include <pairup/stop.hpp>
#include <span>
#include <string>
#include <utility>

namespace pairup {

namespace detail {
struct Proof;
}

/// Prices that bound every matching of one graph; from match_exact(), they prove its pairs the best there are.
/// It never changes, so copies share the prices; it does not refer to its graph.
class PAIRUP_API Certificate {
 public:
  /// The bound of 0 for the graph with no nodes.
  Certificate() = default;

  /// Copies the prices and the bound that improve() found.
  explicit Certificate(const Improvement& improvement);

  /// Whether it sets out to prove the optimum, and not just a bound. Only check() tells whether it does.
  [[nodiscard]] bool claims_optimum() const noexcept;

 private:
  friend struct detail::Access;
  explicit Certificate(std::shared_ptr<const detail::Proof> proof) : proof_(std::move(proof)) {}

  std::shared_ptr<const detail::Proof> proof_;
};

/// Reads any version, from a file or from standard input for "-". Throws an Error that names the file, line and cause.
[[nodiscard]] PAIRUP_API Certificate read_certificate(const std::filesystem::path& path);

/// Writes a text file, whole or not at all, or standard output for "-".
PAIRUP_API void write_certificate(const Certificate& certificate, const std::filesystem::path& path);

struct CheckOptions {
  /// As in Options.
  int threads = 0;
  /// With `most_pairs`, this is the goal. A certificate for another goal does not hold.
  Order order = Order::heaviest;
  /// The seed by which Report::greedy is judged.
  std::uint64_t seed = 0;
  /// As in ExactOptions: every edge may be paired, and the number of pairs comes first.
  bool most_pairs = false;
  std::optional<Certificate> certificate{};
  /// A stopped call throws Cancelled.
  StopToken stop{};
};

/// What check() found.
struct Verdict : Report {
  /// The certificate holds, and proves all that it claims.
  bool certified = false;
  /// It proves that no pairs are better than these, to the precision of match_exact().
  bool optimal = false;
  /// No matching weighs more. Infinite unless a certificate for the most weight holds.
  double upper_bound = std::numeric_limits<double>::infinity();
  /// Why a certificate does not hold, in words.
  std::string certificate_fault{};
};

/// As verify(), and checks a certificate in exact arithmetic, with none of the solvers' code.
/// Throws Error only for a bad graph or option.
[[nodiscard]] PAIRUP_API Verdict check(const GraphView& graph, std::span<const Node> mates,
                                       const CheckOptions& options = {});

}  // namespace pairup
