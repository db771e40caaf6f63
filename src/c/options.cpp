#include "c/options.hpp"

#include <cstddef>

namespace pairup::c {
namespace {

Engine engine_of(int engine) {
  if (engine == PAIRUP_MAILBOX) return Engine::mailbox;
  if (engine == PAIRUP_PROTOCOL) return Engine::protocol;
  if (engine == PAIRUP_SEQUENTIAL) return Engine::sequential;
  throw Error(fmt::format("engine is {}; give PAIRUP_MAILBOX, PAIRUP_PROTOCOL or PAIRUP_SEQUENTIAL", engine));
}

}  // namespace

Options options_of(const pairup_options* given) {
  const auto chosen = read_options<pairup_options>(given, PAIRUP_OPTIONS_INIT, offsetof(pairup_options, seed));
  return {.threads = chosen.threads,
          .engine = engine_of(chosen.engine),
          .order = order_of(chosen.order),
          .seed = chosen.seed};
}

ExactCall::ExactCall(const pairup_exact_options* given)
    : chosen_(read_options<pairup_exact_options>(given, PAIRUP_EXACT_OPTIONS_INIT)) {
  if (chosen_.seed != 0) throw Error("a seed orders the greedy pairs, so it cannot go with an exact call");
}

ExactOptions ExactCall::options() const {
  const graph::Goal goal(order_of(chosen_.order), chosen_.most_pairs != 0);
  return {.threads = chosen_.threads, .order = goal.order, .most_pairs = goal.most_pairs};
}

double ExactCall::bound(double weight) const {
  if (options().most_pairs) return no_bound;
  return weight;
}

void ExactCall::save(const Certificate& proof) const {
  if (chosen_.certificate != nullptr) write_certificate(proof, chosen_.certificate);
}

CheckOptions check_options_of(const pairup_exact_options* given, const pairup_verdict* verdict) {
  const auto chosen = read_options<pairup_exact_options>(given, PAIRUP_EXACT_OPTIONS_INIT);
  require_pointer(verdict, "verdict");
  if (verdict->size < sizeof *verdict) throw Error("the verdict's size is too small; start from PAIRUP_VERDICT_INIT");
  CheckOptions asked{.threads = chosen.threads,
                     .order = order_of(chosen.order),
                     .seed = chosen.seed,
                     .most_pairs = chosen.most_pairs != 0};
  if (chosen.certificate != nullptr) asked.certificate = read_certificate(chosen.certificate);
  return asked;
}

}  // namespace pairup::c
