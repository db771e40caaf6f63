#include "pairup-mpi/pairs.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "mpi/exchange.hpp"
#include "pairup/pairs_writer.hpp"

namespace pairup::mpi {
namespace {

// A pair travels as its lower node, its higher node and its weight's bits.
constexpr std::size_t pair_words = 3;
constexpr std::size_t batch_words = pair_words << 15;

/// A file's rows are sorted and have no repeats, and its weights take one word or are absent.
Word weight_bits(const Share& share, std::size_t row, Node mate) {
  if (share.weights.element == detail::Element::none) return std::bit_cast<Word>(1.0);
  const auto* const targets = static_cast<const pairup::Node*>(share.targets.data);
  const auto arc = std::lower_bound(targets + share.offsets[row], targets + share.offsets[row + 1], mate) - targets;
  Word bits = 0;
  std::memcpy(&bits, static_cast<const Word*>(share.weights.data) + arc, sizeof bits);
  return bits;
}

/// Takes the pairs from `row` on, and moves that along.
void fill_batch(std::vector<Word>& batch, const Share& share, const Matching& matching, std::size_t& row) {
  for (; row < matching.mates().size() && batch.size() < batch_words; ++row) {
    const Node node = matching.first_node() + row;
    const Node mate = matching.mates()[row];
    if (node < mate && mate != unmatched) batch.insert(batch.end(), {node, mate, weight_bits(share, row, mate)});
  }
}

std::string as_text(std::span<const Word> batch, Source& source, const cli::MatchRequest& request) {
  const bool integers = source.share().weights.element == detail::Element::int64;
  const Order order = request.input.options.order;
  std::string text;
  for (; !batch.empty(); batch = batch.subspan(pair_words)) {
    for (const Word node : batch.first(2)) {
      cli::append_name(text, source.name(static_cast<pairup::Node>(node)), request.output.raw_names);
    }
    integers ? cli::append_weight(text, std::bit_cast<std::int64_t>(batch[2]), order)
             : cli::append_weight(text, std::bit_cast<double>(batch[2]), order);
  }
  return text;
}

}  // namespace

void write_pairs(const Ranks& ranks, Source& source, const Matching& matching, const cli::MatchRequest& request,
                 io::OutputFile* out) {
  ranks.together([&] {
    if (out != nullptr) out->write(cli::pairs_header);
  });
  Exchange exchange(ranks);
  std::size_t row = 0;
  for (int sender = 0; sender < ranks.size();) {
    const bool any_sent = exchange.round([&] {
      if (request.input.options.stop.stop_requested()) throw Cancelled();
      if (out != nullptr) out->write(as_text(exchange.from(sender), source, request));
      if (ranks.self() == sender) fill_batch(exchange.to(0), source.share(), matching, row);
    });
    if (!any_sent) ++sender;
  }
}

}  // namespace pairup::mpi
