// Rounds in which each rank works and then sends one batch to each rank that it has something for. Knows no graphs.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mpi/ranks.hpp"

namespace pairup::mpi {

using Word = std::uint64_t;

/// A round costs one MPI_Alltoall, which carries the batches' sizes and also tells every rank whether any rank has
/// failed and whether all are silent. No batch is in flight between rounds, so a silent round is the end.
class Exchange {
 public:
  /// Collective.
  explicit Exchange(const Ranks& ranks);

  /// The batch that this round will send.
  [[nodiscard]] std::vector<Word>& to(int rank) { return peers_[static_cast<std::size_t>(rank)].outbox; }

  /// The batch that the last round brought.
  [[nodiscard]] std::span<const Word> from(int rank) const { return peers_[static_cast<std::size_t>(rank)].received; }

  /// Collective. Runs work() as Ranks::together does, then delivers. Returns whether any rank sent anything.
  template <class Work>
  bool round(const Work& work) {
    return deliver(attempt(work));
  }

  /// Those in which any rank sent anything.
  [[nodiscard]] std::uint64_t rounds() const { return rounds_; }
  [[nodiscard]] std::uint64_t bytes_sent() const { return words_sent_ * sizeof(Word); }

 private:
  struct Peer {
    std::vector<Word> outbox;
    std::span<Word> received;
  };

  struct Notice {
    Word words_for_you;
    Word words_for_all;  ///< Or `failed`.
  };

  bool deliver(const std::exception_ptr& failure);
  void make_room();
  void transfer();

  const Ranks& ranks_;
  std::vector<Peer> peers_;
  std::vector<Notice> told_, heard_;
  std::vector<Word> inbox_;
  std::vector<MPI_Request> transfers_;
  std::uint64_t rounds_ = 0;
  std::uint64_t words_sent_ = 0;
};

}  // namespace pairup::mpi
