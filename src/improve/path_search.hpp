// One search for an alternating path or cycle that gains weight. It only reads the pairing.
//
// The search grows a tree from a free node, best first. A branch ends at a node that has just lost its mate; its
// promise is the gain so far plus that node's price, which is about what the node can still earn.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "improve/pairing.hpp"
#include "improve/rows.hpp"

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

  /// Appends the steps of a gainful path that starts at `root`, or runs through its pair, if it finds one before it has
  /// read `budget` arcs. Returns how much it spent.
  std::int64_t run(Node root, std::int64_t budget, std::vector<Step>& steps);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// The edge from the parent's loose end to `taken`, whose mate becomes the new loose end.
  struct Branch {
    Node taken, loose;
    std::uint32_t parent;
    float weight;
    float gain;  // from the root up to here
  };

  struct Lead {
    float promise;
    std::uint32_t branch;
    bool operator<(const Lead& other) const {
      return promise != other.promise ? promise < other.promise : branch > other.branch;
    }
  };

  /// The branch that took each node. Clearing is free: entries of earlier searches count as empty.
  class Visits {
   public:
    void clear();
    void add(Node node, std::uint32_t branch);
    [[nodiscard]] std::uint32_t find(Node node) const;

   private:
    struct Entry {
      Node node;
      std::uint32_t branch;
      std::uint64_t search;
    };
    [[nodiscard]] std::size_t place_of(Node node) const;

    std::vector<Entry> entries_ = std::vector<Entry>(256);
    std::size_t count_ = 0;
    std::uint64_t search_ = 1;
  };

  bool search_from(Node start, Node partner, float least_gain, std::span<const Step> avoided);
  void expand(std::uint32_t from, Node partner);
  bool crosses_own_path(const Branch& branch);
  void append_best(std::vector<Step>& steps) const;

  const Terrain& terrain_;
  std::vector<Branch> tree_;
  std::vector<Lead> leads_;
  Visits visits_;
  std::int64_t budget_ = 0;
  std::uint32_t best_ = none;
  float best_gain_ = 0;
};

}  // namespace pairup::improver
