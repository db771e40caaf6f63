// The odd sets of a certificate as a tree, which tells what the sets around an edge pay towards it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "verify/certificate.hpp"

namespace pairup::certificate {

class NestedSets {
 public:
  /// No price of a set may be negative.
  explicit NestedSets(const Optimality& proof) : sets_(proof.sets.size() + 1) {
    if (proof.sets.empty()) return;
    for (const SetId set : proof.set_of) ++sets_[set].nodes;
    std::vector<SetId> largest_child(sets_.size(), no_set);
    for (auto set = static_cast<SetId>(proof.sets.size()); set != no_set; --set) {
      const SetId parent = proof.sets[set - 1].parent;
      sets_[parent].nodes += sets_[set].nodes;
      SetId& largest = largest_child[parent];
      if (largest == no_set || sets_[set].nodes > sets_[largest].nodes) largest = set;
    }
    for (SetId set = 1; set < sets_.size(); ++set) {
      const auto& [price, parent] = proof.sets[set - 1];
      // A sum that is cut short only covers less.
      sets_[set].paid = std::min(sets_[parent].paid + price, graph::Wide{1} << most_price_bits);
      const bool same_path = largest_child[parent] == set;
      sets_[set].top = same_path ? sets_[parent].top : set;
      sets_[set].above = same_path ? sets_[parent].above : parent;
    }
  }

  [[nodiscard]] Node nodes_in(SetId set) const { return sets_[set].nodes; }

  /// The prices of all the sets that hold both. The way up jumps along paths of largest children, so it is short.
  [[nodiscard]] graph::Wide paid_around(SetId one, SetId other) const {
    while (sets_[one].top != sets_[other].top) {
      SetId& deeper = sets_[one].top > sets_[other].top ? one : other;
      deeper = sets_[deeper].above;
    }
    return sets_[std::min(one, other)].paid;
  }

 private:
  struct Set {
    graph::Wide paid = 0;
    SetId top = no_set, above = no_set;  // the first of its path, and that one's parent
    Node nodes = 0;
  };
  std::vector<Set> sets_;
};

}  // namespace pairup::certificate
