// The messages that a lane's nodes have sent, and that it has yet to post.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engines/protocol/letter.hpp"

namespace pairup::engines::protocol {

class Outbox {
 public:
  void send(Letter letter, Row row, Port port) {
    *room_for(1) = {row.reverse_arcs[port], row.neighbours[port], letter};
    ++size_;
  }

  /// Through each port that passes `test`, with no branch on that.
  template <class Test>
  void send_each(Letter letter, const Row row, Test test) {
    Envelope* next = room_for(row.size);
    for (Port port = 0; port < row.size; ++port) {
      const bool passes = test(port);
      *next = {row.reverse_arcs[port], row.neighbours[port], letter};
      next += passes ? 1 : 0;
    }
    size_ = static_cast<std::size_t>(next - room_.data());
  }

  [[nodiscard]] std::span<const Envelope> messages() const { return {room_.data(), size_}; }
  void clear() { size_ = 0; }

 private:
  Envelope* room_for(std::size_t count) {
    if (room_.size() < size_ + count) room_.resize(2 * (size_ + count));
    return room_.data() + size_;
  }

  std::vector<Envelope> room_;
  std::size_t size_ = 0;
};

}  // namespace pairup::engines::protocol
