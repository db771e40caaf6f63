#include "engines/mailbox/partition.hpp"

#include <pairup/error.hpp>

#include "engines/mailbox/plans/plans.hpp"

namespace pairup::engines::mailbox {

Partition::Partition(const GraphView& graph, std::uint64_t first_id, Range own, Order order, int widest,
                     graph::Precedence precedence, runtime::Team& team, const Tuning& tuning)
    : team_(team),
      tuning_(tuning),
      rows_(graph, Scale(graph, order, widest), precedence, tuning.instruction_set, first_id),
      heads_(graph.node_count()),
      remainders_(graph.node_count()),
      border_remainders_(graph.node_count()),
      arrays_{heads_.data(), rows_.scale.keys_are_exact() ? nullptr : remainders_.data(), own,
              border_remainders_.data()},
      crew_(rows_, arrays_, team, tuning_, look_at(rows_, own, team.size(), tuning)),
      crossing_(graph.node_count()),
      crossed_(graph.node_count()) {}

Post Partition::start() {
  run(crew_);
  return collect();
}

/// Returns the nodes that are dropped.
template <class Mailboxes>
std::vector<Node> Partition::take_in(const Post& incoming, const Mailboxes mailboxes) {
  std::vector<Node> dropped;
  for (const Letter& drop : incoming.drops) {
    const Request refused = crossing_[drop.to];
    if (mailboxes.accepts(refused)) {
      heads_[drop.from] = refused.head;
      border_remainders_[drop.from] = refused.remainder();
    }
    crossed_[drop.to] = false;
    dropped.push_back(drop.to);
  }
  constexpr std::size_t lead = 16;
  const Territory territory = Territory::of_only_lane(arrays_.own, 1);
  for (std::size_t at = 0; at < incoming.requests.size(); ++at) {
    mailboxes.prefetch(incoming.requests[std::min(at + lead, incoming.requests.size() - 1)].to);
    const Letter& letter = incoming.requests[at];
    crossing_[letter.from] = Request::of(rows_.precedence.place_of(letter.from), letter.to, letter.score);
    crossed_[letter.from] = true;
    if (const std::uint64_t loser = mailboxes.post(crossing_[letter.from], territory); loser != 0) {
      dropped.push_back(rows_.precedence.node_at(asker_in(loser)));
    }
  }
  return dropped;
}

Post Partition::deliver(const Post& incoming) {
  std::vector<Node> dropped = rows_.scale.keys_are_exact()
                                  ? take_in(incoming, Mailboxes<runtime::Unobserved, true>(arrays_))
                                  : take_in(incoming, Mailboxes<runtime::Unobserved, false>(arrays_));
  crew_.settle(dropped);
  return collect();
}

Post Partition::collect() {
  const Outgoing outgoing = crew_.take_outgoing();
  Post post;
  post.requests.reserve(outgoing.requests.size());
  post.drops.reserve(outgoing.dropped.size());
  for (const Request request : outgoing.requests) {
    const Node asker = rows_.precedence.node_at(request.asker());
    crossing_[asker] = request;
    crossed_[asker] = true;
    remainders_[request.asker()] = request.remainder();
    post.requests.push_back({asker, request.target(), request.score()});
  }
  for (const Node asker : outgoing.dropped) {
    crossed_[asker] = false;
    post.drops.push_back({crossing_[asker].target(), asker, crossing_[asker].score()});
  }
  return post;
}

Partition::Result Partition::finish() && {
  // A request that crossed and was never dropped is the one that its target holds.
  const Range own = arrays_.own;
  const Node nodes = rows_.graph.node_count();
  std::fill(heads_.begin(), heads_.begin() + own.first, 0);
  std::fill(heads_.begin() + own.last, heads_.end(), 0);
  for (Node node = own.first; node < own.last; ++node) {
    if (crossed_[node]) heads_[crossing_[node].target()] = crossing_[node].head;
  }

  runtime::Buffer<Node> mates(nodes);
  const Tally tally = harvest(rows_, arrays_, own, mates.span(), team_);
  Tally all = tally;
  for (const Range border : {Range{0, own.first}, Range{own.last, nodes}}) {
    all.add(harvest(rows_, arrays_, border, mates.span(), team_));
  }
  if (!all.two_sided()) throw Error("the graph is not symmetric");
  return {std::move(mates), tally};
}

}  // namespace pairup::engines::mailbox
