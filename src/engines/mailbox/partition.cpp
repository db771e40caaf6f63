#include "engines/mailbox/partition.hpp"

#include <pairup/error.hpp>

namespace pairup::engines::mailbox {

Partition::Partition(const GraphView& graph, std::uint64_t first_id, Range own, Order order, int widest,
                     runtime::Team& team, const Tuning& tuning)
    : team_(team),
      tuning_(tuning),
      rows_(graph, Scale(graph, order, widest), tuning.instruction_set, first_id),
      heads_(graph.node_count()),
      rests_(graph.node_count()),
      border_rests_(graph.node_count()),
      arrays_{heads_.data(), rests_.data(), own, border_rests_.data()},
      run_(rows_, look_at(rows_, own, team.size(), tuning), arrays_, team, tuning_),
      crossing_(graph.node_count()),
      crossed_(graph.node_count()) {}

Post Partition::start() {
  run_.start();
  return collect({});
}

Post Partition::deliver(const Post& incoming) {
  const auto mailboxes = run_.mailboxes();
  std::vector<Node> dropped;
  std::vector<Node> dropped_abroad;
  for (const Letter& drop : incoming.drops) {
    const Request refused = crossing_[drop.to];
    if (mailboxes.accepts(refused)) {
      heads_[drop.from] = refused.head;
      border_rests_[drop.from] = refused.rest();
    }
    crossed_[drop.to] = false;
    dropped.push_back(drop.to);
  }
  constexpr std::size_t lead = 16;
  for (std::size_t at = 0; at < incoming.requests.size(); ++at) {
    mailboxes.prefetch(incoming.requests[std::min(at + lead, incoming.requests.size() - 1)].to);
    const Letter& letter = incoming.requests[at];
    const Request request = crossing_[letter.from] = Request::of(letter.from, letter.to, letter.score);
    crossed_[letter.from] = true;
    if (const std::uint64_t loser = mailboxes.post_alone(request); loser != 0) {
      (arrays_.own.contains(node_in(loser)) ? dropped : dropped_abroad).push_back(node_in(loser));
    }
  }
  run_.resume(dropped);
  return collect(dropped_abroad);
}

Post Partition::collect(std::span<const Node> dropped_on_arrival) {
  Outgoing outgoing = run_.take_outgoing();
  outgoing.dropped.insert(outgoing.dropped.end(), dropped_on_arrival.begin(), dropped_on_arrival.end());
  Post post;
  post.requests.reserve(outgoing.requests.size());
  post.drops.reserve(outgoing.dropped.size());
  for (const Request request : outgoing.requests) {
    crossing_[request.asker()] = request;
    crossed_[request.asker()] = true;
    rests_[request.asker()] = request.rest();
    post.requests.push_back({request.asker(), request.target(), request.score()});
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

  const Tally tally = harvest(arrays_, rows_.scale, own, team_);
  Tally all = tally;
  for (const Range border : {Range{0, own.first}, Range{own.last, nodes}}) {
    all.add(harvest(arrays_, rows_.scale, border, team_));
  }
  if (!all.two_sided()) throw Error("the graph is not symmetric");
  return {std::move(rests_), tally};
}

}  // namespace pairup::engines::mailbox
