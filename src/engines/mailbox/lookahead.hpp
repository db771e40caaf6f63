// Keeps the memory busy while a lane works on rows that it has already read.
#pragma once

#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"

namespace pairup::engines::mailbox {

/// Prefetches the weights of the rows after `nodes`, as many again, a little at each of `steps`. Not `wanted`, it stays
/// where it starts.
class Lookahead {
 public:
  Lookahead(const Rows& rows, Range nodes, bool wanted, std::size_t steps)
      : next_(rows.weight_address(rows.offsets[nodes.last])),
        stride_(wanted ? (next_ - rows.weight_address(rows.offsets[nodes.first])) / steps : 0),
        lines_((stride_ + runtime::cache_line / 2) / runtime::cache_line) {}

  void step() {
    for (std::size_t line = 0; line < lines_; ++line) runtime::prefetch(next_ + line * runtime::cache_line);
    next_ += stride_;
  }

 private:
  std::uintptr_t next_;
  std::size_t stride_;
  std::size_t lines_;
};

}  // namespace pairup::engines::mailbox
