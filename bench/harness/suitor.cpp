// Suitor, after Manne and Halappanavar, "New Effective Multithreaded Matching Algorithms" (IPDPS 2014).
//
// Each node proposes to its heaviest neighbour that holds no better offer, and the node it displaces proposes again.
// To be fair to it, its arrays and threads are kept from one repeat to the next, it checks no input, it sums no weight,
// and on one thread it takes no lock.
#include <algorithm>
#include <atomic>
#include <memory>
#include <utility>

#include "graph/csr.hpp"
#include "harness/baselines.hpp"

namespace pairup::bench {
namespace {

/// The best offer that each node holds. Passed by value, so that the pointers stay in registers.
template <class Weight, bool concurrent>
struct Offers {
  Weight* weights;
  Node* suitors;
  std::uint8_t* locks;

  /// Offers only improve, so without the lock a refusal is final and only a yes can be stale.
  [[nodiscard]] bool would_accept(Node node, Node suitor, Weight weight) const {
    const Weight held = load(weights[node]);
    return weight > held || (weight == held && suitor < load(suitors[node]));
  }

  /// Returns who must propose next: the displaced suitor if any, or this one again if it came too late.
  [[nodiscard]] Node propose(Node node, Node suitor, Weight weight) const {
    if constexpr (!concurrent) {
      weights[node] = weight;
      return std::exchange(suitors[node], suitor);
    }
    const std::atomic_ref lock(locks[node]);
    while (lock.exchange(1, std::memory_order_acquire) != 0) continue;  // pairs with the unlocking store
    Node loser = suitor;
    if (would_accept(node, suitor, weight)) {
      loser = load(suitors[node]);
      // Both pair with load(). The suitor goes first, so that nobody sees the new weight beside the old suitor.
      std::atomic_ref(suitors[node]).store(suitor, std::memory_order_release);
      std::atomic_ref(weights[node]).store(weight, std::memory_order_release);
    }
    lock.store(0, std::memory_order_release);
    return loser;
  }

  template <class T>
  static T load(T& word) {
    if constexpr (concurrent) return std::atomic_ref(word).load(std::memory_order_acquire);  // pairs with propose()
    return word;
  }
};

/// Rows must rise, so that the first of equal weights is the one to take.
template <class Csr, class Offset, class Offers>
[[gnu::noinline]] void propose_from(const Csr csr, const Offset* offsets, const Offers offers, std::size_t begin,
                                    std::size_t end) {
  for (std::size_t first = begin; first < end; ++first) {
    for (auto suitor = static_cast<Node>(first); suitor != unmatched;) {
      typename Csr::Weight best_weight = 0;
      Node best = unmatched;
      for (graph::Arc arc = offsets[suitor], row_end = offsets[std::size_t{suitor} + 1]; arc < row_end; ++arc) {
        if (csr.weights[arc] > best_weight &&
            offers.would_accept(static_cast<Node>(csr.targets[arc]), suitor, csr.weights[arc])) {
          best_weight = csr.weights[arc];
          best = static_cast<Node>(csr.targets[arc]);
        }
      }
      if (best == unmatched) break;
      suitor = offers.propose(best, suitor, best_weight);
    }
  }
}

template <class Csr>
class Suitor {
 public:
  explicit Suitor(const Csr& csr) : csr_(csr), weights_(csr.nodes), suitors_(csr.nodes), locks_(csr.nodes) {}

  std::span<const Node> run(runtime::Team& team) {
    // Long runs of nodes keep threads apart where ids follow position; several for each thread even out the load.
    const std::size_t block = std::max<std::size_t>(1024, csr_.nodes / 8 / static_cast<std::size_t>(team.size()));
    team.for_blocks(csr_.nodes, block, [&](std::size_t begin, std::size_t end, int /*lane*/) {
      std::fill_n(&weights_[begin], end - begin, 0);
      std::fill_n(&suitors_[begin], end - begin, unmatched);
      if (team.size() > 1) std::fill_n(&locks_[begin], end - begin, 0);
    });
    team.for_blocks(csr_.nodes, block, [&](std::size_t begin, std::size_t end, int /*lane*/) {
      csr_.offsets.visit([&](const auto* offsets) {
        team.size() == 1 ? propose_from(csr_, offsets, offers<false>(), begin, end)
                         : propose_from(csr_, offsets, offers<true>(), begin, end);
      });
    });
    return suitors_.span();
  }

 private:
  template <bool concurrent>
  Offers<typename Csr::Weight, concurrent> offers() {
    return {weights_.data(), suitors_.data(), locks_.data()};
  }

  Csr csr_;
  // On huge pages, like the engines' own arrays.
  runtime::Buffer<typename Csr::Weight> weights_;
  runtime::Buffer<Node> suitors_;
  runtime::Buffer<std::uint8_t> locks_;
};

}  // namespace

MatchCall prepare_suitor(const GraphView& graph) {
  return graph::visit(graph, []<class Csr>(const Csr& csr) -> MatchCall {
    return [suitor = std::make_shared<Suitor<Csr>>(csr)](runtime::Team& team) { return suitor->run(team); };
  });
}

}  // namespace pairup::bench
