// How one lane's requests reach their mailboxes.
#pragma once

#include <optional>
#include <vector>

#include "engines/mailbox/post/mailboxes.hpp"

namespace pairup::engines::mailbox {

/// Requests to nodes beyond its reach are held back. Small, so that a loop can keep a copy in registers.
class Courier {
 public:
  /// Other lanes post to the same mailboxes.
  Courier(const MailboxArrays& arrays, std::vector<Request>& held_back)
      : arrays_(&arrays), held_back_(&held_back), reach_(arrays.own) {}

  Courier(const MailboxArrays& arrays, std::vector<Request>& held_back, Territory territory)
      : arrays_(&arrays), held_back_(&held_back), reach_(territory.nodes()), territory_(territory) {}

  [[nodiscard]] const MailboxArrays& arrays() const { return *arrays_; }

  [[nodiscard]] bool alone() const { return territory_.has_value(); }

  /// Returns the head of the request that is dropped, or 0.
  template <class Mailboxes>
  [[nodiscard, gnu::always_inline]] std::uint64_t deliver(const Mailboxes& mailboxes, Request request) const {
    if (!reach_.contains(request.target())) [[unlikely]] {
      hold_back(*held_back_, request.head, request.tail);
      return 0;
    }
    return territory_ ? mailboxes.post(request, *territory_) : mailboxes.post(request);
  }

 private:
  /// By words, or the compiler builds the request in memory before every post.
  [[gnu::cold, gnu::noinline]] static void hold_back(std::vector<Request>& held_back, std::uint64_t head,
                                                     std::uint64_t tail) {
    held_back.push_back({head, tail});
  }

  const MailboxArrays* arrays_;
  std::vector<Request>* held_back_;
  Range reach_;
  std::optional<Territory> territory_;
};

}  // namespace pairup::engines::mailbox
