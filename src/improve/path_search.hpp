// One search for an alternating path or cycle that gains weight. It only reads the pairing.
//
// The search grows a tree from a free node, best first. A branch ends at a node that has just lost its mate; its
// promise is the gain so far plus that node's price, which is about what the node can still earn.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "improve/pairing.hpp"
#include "improve/visits.hpp"
#include "pricing/rows.hpp"

namespace pairup::improver {

/// A link of a path, with the mates that its ends had when it was found.
struct Step {
  Link link;
  Node mate_of_one, mate_of_other;
};

/// What every search of a pass reads.
struct Terrain {
  const Rows& rows;
  const Pairing& pairing;
  std::span<const float> prices;
  /// What taking each node costs: its pair's weight, less the price of the mate who is set free.
  std::span<const float> tolls;
};

class PathSearch {
 public:
  /// What a row costs in a budget, beside its arcs.
  static constexpr std::int64_t row_cost = 16;

  explicit PathSearch(const Terrain& terrain) : terrain_(terrain) {}

  /// Looks for a gainful path that starts at `root`, or runs through its pair, until it has read about `budget` arcs.
  /// Returns whether it found one, and then appends its steps.
  bool run(Node root, std::int64_t budget, std::vector<Step>& steps);

  /// Whether the last run had to leave promising branches unexplored.
  [[nodiscard]] bool was_cut_short() const { return cut_short_; }

 private:
  static constexpr std::uint32_t none = Visits::none;

  /// The edge from the parent's loose end to `taken`, whose mate becomes the new loose end.
  struct Branch {
    Node taken, loose;
    std::uint32_t parent = none;
    float weight = 0;
    float gain = 0;  // this and the next two count from the root
    float promise = 0;
    float delay = 0;
  };

  /// A branch that waits its turn. No two compare equal, so every standard library's heap gives the same order.
  struct Lead {
    float urgency;
    std::uint32_t branch;
    bool operator<(const Lead& other) const {
      return urgency != other.urgency ? urgency < other.urgency : branch > other.branch;
    }
  };

  struct Choice {
    float worth;  // the weight less the toll
    Node node;
    float weight;
  };

  struct Choices {
    std::array<Choice, 3> best;  // the rest of a row seldom matters
    float closing = 0;           // the weight of the edge to the partner
  };

  bool search_both_ways(Node root, std::vector<Step>& steps);
  bool search_from(Node start, Node partner, float least_gain, std::vector<Step>& steps, std::size_t first);
  void expand(std::uint32_t from, Node partner);
  Choices choose(const Branch& stem, Node partner);
  bool crosses_own_path(const Branch& branch);

  const Terrain& terrain_;
  std::vector<Branch> tree_;
  std::vector<Lead> leads_;
  std::vector<Choice> passed_;
  Visits visits_;  // the branch that took each node
  std::int64_t budget_ = 0;
  std::uint32_t best_ = none;
  float best_gain_ = 0;
  bool cut_short_ = false;
};

}  // namespace pairup::improver
