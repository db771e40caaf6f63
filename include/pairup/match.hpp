// Pairing up the nodes of a graph, and checking a result.
#pragma once

#include <pairup/export.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <pairup/graph.hpp>
#include <pairup/stop.hpp>
#include <span>
#include <string>

namespace pairup {

/// All engines give the same pairs.
enum class Engine {
  mailbox,     ///< The tuned one.
  protocol,    ///< Hoepman's protocol to the letter, with every message counted.
  sequential,  ///< Sorts the edges and takes them in order: the reference.
};

/// One message of the protocol engine.
struct Message {
  enum class Kind { request, drop };
  Kind kind;
  Node from;
  Node to;
};

struct Options {
  /// At most this many, within oneTBB's limit. 0 stands for PAIRUP_THREADS in the environment. If that is not set, it
  /// is the size of the caller's oneTBB arena, by default every usable core, or a CPU quota if that is lower.
  int threads = 0;
  Engine engine = Engine::mailbox;
  Order order = Order::heaviest;
  /// A stopped call throws Cancelled.
  StopToken stop{};
  /// Called as each message is sent, from any thread but one call at a time. Needs Engine::protocol.
  std::function<void(const Message&)> trace{};
  /// Among equal weights, 0 takes the edge of the lower ids first. Any other number picks another fixed order.
  std::uint64_t seed = 0;
};

struct Stats {
  int threads = 0;             ///< How many the call had: 1 for a small graph, which runs inline.
  std::uint64_t requests = 0;  ///< Counted by the protocol engine only.
  std::uint64_t drops = 0;     ///< Counted by the protocol engine only.
};

/// Pairs of nodes, no node in two. It never changes, so copies share the mates; it does not refer to its graph.
class PAIRUP_API Matching {
 public:
  /// The matching of the graph with no nodes.
  Matching() = default;

  /// Copies a matching from elsewhere. Throws Error unless the mates pair both ways over edges that may be paired.
  [[nodiscard]] static Matching from_mates(const GraphView& graph, std::span<const Node> mates,
                                           Order order = Order::heaviest);

  /// Each node's mate, or `unmatched`. Valid while this matching or a copy of it lives.
  [[nodiscard]] std::span<const Node> mates() const noexcept { return {mates_.get(), mates_ ? node_count_ : 0}; }

  /// The number of pairs.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// The pairs' total weight, summed exactly and rounded once, so the same bit for bit on every run.
  [[nodiscard]] double weight() const noexcept { return weight_; }

  [[nodiscard]] const Stats& stats() const noexcept { return stats_; }

 private:
  friend struct detail::Access;

  std::shared_ptr<const Node> mates_;
  std::size_t node_count_ = 0;
  std::size_t size_ = 0;
  double weight_ = 0;
  Stats stats_;
};

/// Returns the greedy matching, which has at least half the greatest possible weight.
///
/// The pairs are the same on every engine, thread count and CPU. Calls may run side by side and inside a parallel loop;
/// `graph` is only read. Throws Error for a bad option, a weight that is not finite or an id out of range. On a view
/// that is not symmetric it throws Error or returns some valid matching.
[[nodiscard]] PAIRUP_API Matching match(const GraphView& graph, const Options& options = {});

/// What verify() found. Each of the three properties implies those before it.
struct Report {
  bool valid = false;    ///< The mates pair both ways, over edges that may be paired.
  bool maximal = false;  ///< No such edge joins two free nodes.
  bool greedy = false;   ///< These are the pairs that match() returns.
  double weight = 0;     ///< As Matching::weight(); 0 unless valid.
  std::string fault{};   ///< Why the first false property is false, in words.
};

/// Checks mates from anywhere, with none of the engines' code. Throws Error only for a bad graph.
[[nodiscard]] PAIRUP_API Report verify(const GraphView& graph, std::span<const Node> mates,
                                       Order order = Order::heaviest);

}  // namespace pairup
