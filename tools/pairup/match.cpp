// pairup match
#include <fmt/format.h>

#include <pairup/pairup.hpp>
#include <system_error>

#include "b_match/exact/exact.hpp"
#include "io/write/output_file.hpp"
#include "pairup/commands.hpp"
#include "pairup/console.hpp"
#include "pairup/files.hpp"
#include "pairup/json.hpp"
#include "pairup/pairs_reader.hpp"
#include "pairup/pairs_writer.hpp"
#include "pairup/process.hpp"
#include "pairup/summary.hpp"
#include "verify/certificate.hpp"

namespace pairup::cli {
namespace {

/// Opened before the work starts, so that a bad path costs no time.
struct Outputs {
  explicit Outputs(const MatchRequest& request) {
    if (request.certificate) certificate.emplace(*request.certificate);
    if (request.trace) trace.emplace(*request.trace);
    if (request.unpaired) unpaired.emplace(*request.unpaired);
    if (const auto path = request.output.pairs_path()) pairs.emplace(*path);
  }

  /// All are flushed first, so that a full disk or Ctrl-C keeps every one of them from appearing.
  void commit(const std::stop_token& stop) {
    for (auto* file : {&certificate, &trace, &unpaired, &pairs}) {
      if (*file) (*file)->flush();
    }
    if (stop.stop_requested()) throw Cancelled();
    for (auto* file : {&certificate, &trace, &unpaired, &pairs}) {
      if (*file) (*file)->commit();
    }
  }

  std::optional<io::OutputFile> certificate, trace, unpaired, pairs;
};

void check_usage(const MatchRequest& request) {
  if (request.exact) {
    const char* const other = request.improve     ? "--improve"
                              : request.engine    ? "--engine"
                              : request.trace     ? "--trace"
                              : request.seed != 0 ? "--seed"
                                                  : "";
    if (*other != 0)
      throw Error(fmt::format("{} cannot go with {}", request.most_pairs ? "--most-pairs" : "--exact", other));
  } else if (request.certificate && !request.improve) {
    throw Error("--certificate requires --improve or --exact");
  }
  if (request.capacities.given()) {
    const char* const other = request.improve                      ? "--improve"
                              : request.trace                      ? "--trace"
                              : request.engine == Engine::protocol ? "--engine protocol"
                                                                   : "";
    if (*other != 0) throw Error(fmt::format("{} cannot go with {}", request.capacities.name(), other));
  }
  if (request.trace && request.engine.value_or(Engine::protocol) != Engine::protocol) {
    throw Error("--trace needs --engine protocol, the only one that sends every message");
  }
  if (request.improve && request.input.options.order == Order::lightest) {
    throw Error("--improve seeks the most weight, so it cannot go with --lightest; --exact can");
  }
  require_distinct({{"the graph", request.input.path}, {"--capacities", request.capacities.path}},
                   {{"the pairs", request.output.pairs_path()},
                    {"--json", request.output.json ? std::optional("-") : std::nullopt},
                    {"--certificate", request.certificate},
                    {"--trace", request.trace},
                    {"--unpaired", request.unpaired}});
}

std::string trace_line(const Message& message, const NamedGraph& file) {
  JsonObject line;
  line.text("kind", message.kind == Message::Kind::request ? "request" : "drop");
  line.text("from", file.name(message.from)).text("to", file.name(message.to));
  if (const auto left = file.left_count()) line.text("side", message.from < *left ? "source" : "target");
  return line.line();
}

/// `call` takes the Options.
template <class Call>
auto match_greedily(const MatchRequest& request, const NamedGraph& file, Outputs& outputs, Summary& summary,
                    Call call) {
  const ReadOptions& shared = request.input.options;
  summary.engine = request.engine.value_or(request.trace ? Engine::protocol : Engine::mailbox);
  Options options{.threads = shared.threads,
                  .engine = summary.engine,
                  .order = shared.order,
                  .stop = shared.stop,
                  .seed = request.seed};
  if (outputs.trace) options.trace = [&](const Message& message) { outputs.trace->write(trace_line(message, file)); };

  const Stage stage(request.trace == "-" ? "" : "matching");
  const Stopwatch stopwatch;
  auto found = call(options);
  summary.match_seconds = stopwatch.seconds();
  summary.stats = found.stats();
  return found;
}

Improvement improve_on(const Matching& start, const MatchRequest& request, const NamedGraph& file, Summary& summary) {
  const ReadOptions& shared = request.input.options;
  const Stage stage("improving");
  const Stopwatch stopwatch;
  Improvement better = improve(
      file.graph, start, {.threads = shared.threads, .gap = request.gap, .order = shared.order, .stop = shared.stop});
  summary.proof = {better.upper_bound, request.gap, better.outcome, stopwatch.seconds()};
  return better;
}

/// `call` takes the ExactOptions.
template <class Call>
auto match_exactly(const MatchRequest& request, Summary& summary, Call call) {
  const ReadOptions& shared = request.input.options;
  Stage stage("solving");
  const Stopwatch stopwatch;
  auto best = call(ExactOptions{.threads = shared.threads,
                                .order = shared.order,
                                .most_pairs = request.most_pairs,
                                .stop = shared.stop,
                                .progress = [&](auto done, auto total) { stage.advance(done, total); }});
  summary.match_seconds = stopwatch.seconds();
  summary.optimum = graph::Goal(shared.order, request.most_pairs);
  return best;
}

void save(const Certificate& proof, const MatchRequest& request, Outputs& outputs) {
  certificate::write(proof, [&](std::string_view text) {
    if (request.input.options.stop.stop_requested()) throw Cancelled();
    outputs.certificate->write(text);
  });
}

Matching find_mates(const MatchRequest& request, const NamedGraph& file, Outputs& outputs, Summary& summary) {
  if (request.exact) {
    const Optimum best =
        match_exactly(request, summary, [&](const ExactOptions& options) { return match_exact(file.graph, options); });
    summary.stats = best.matching.stats();
    if (outputs.certificate) save(best.certificate, request, outputs);
    return best.matching;
  }
  Matching greedy = match_greedily(request, file, outputs, summary,
                                   [&](const Options& options) { return match(file.graph, options); });
  if (!request.improve) return greedy;
  const Improvement better = improve_on(greedy, request, file, summary);
  if (outputs.certificate) save(Certificate(better), request, outputs);
  return better.matching;
}

BMatching find_partners(const MatchRequest& request, const NamedGraph& file, Outputs& outputs, Summary& summary) {
  const std::vector<std::int64_t> capacities = read_capacities(request.capacities, file, request.input.options.stop);
  const auto greedy = [&](const Options& options) { return b_match(file.graph, capacities, options); };
  const auto exact = [&](const ExactOptions& options) {
    return b_matching::match_exact(file.graph, capacities, options,
                                   [&](Node node) { return node_in_words(file, node); });
  };
  BMatching found =
      request.exact ? match_exactly(request, summary, exact) : match_greedily(request, file, outputs, summary, greedy);
  if (outputs.certificate) save(found.certificate(), request, outputs);
  summary.stats = found.stats();
  Shortfall& fell = summary.shortfall.emplace(Shortfall{.has_sides = file.left_count().has_value()});
  for (Node node = 0; node < file.graph.node_count(); ++node) {
    if (std::ssize(found.partners(node)) < capacities[node])
      ++(node < file.left_count().value_or(unmatched) ? fell.sources : fell.targets);
  }
  return found;
}

std::span<const Node> rows_of(const Matching& found) { return found.mates(); }
std::vector<Pair> rows_of(const BMatching& found) { return found.pairs(); }
bool is_alone(const Matching& found, Node node) { return found.mates()[node] == unmatched; }
bool is_alone(const BMatching& found, Node node) { return found.partners(node).empty(); }

template <class Found>
void finish(Outputs& outputs, const MatchRequest& request, const NamedGraph& file, const Found& found,
            Summary& summary) try {
  const ReadOptions& shared = request.input.options;
  summary.pairs = found.size();
  summary.weight = found.weight();
  if (outputs.pairs) {
    const Stage stage(request.output.pairs_path() == "-" ? "" : "writing");
    runtime::Team team(runtime::threads_for(file.graph.node_count(), shared.threads), shared.stop);
    write_pairs(*outputs.pairs, file, rows_of(found), shared.order, request.output.raw_names, team);
  }
  if (outputs.unpaired) {
    write_unpaired(*outputs.unpaired, file, request.output.raw_names, [&](Node node) { return is_alone(found, node); });
  }
  outputs.commit(shared.stop);
} catch (const std::system_error& error) {
  // A closed pipe is not reported as such, but what is lost with it must be.
  if (error.code() == std::errc::broken_pipe && (request.certificate || request.trace || request.unpaired)) {
    warn("the pipe was closed early, so no file was written");
  }
  throw;
}

}  // namespace

int run(MatchRequest request, const std::stop_token& stop) {
  ReadOptions& shared = request.input.options;
  shared.stop = stop;
  request.exact |= request.most_pairs;
  check_usage(request);
  allow_threads(shared.threads);
  Outputs outputs(request);

  const Stopwatch reading;
  NamedGraph file = read_input(request.input);
  if (request.most_pairs) file.ignored.non_positive = 0;
  Summary summary{.nodes = file.graph.node_count(),
                  .edges = file.edge_count(),
                  .ignored = file.ignored,
                  .skips_missing = shared.missing == Missing::skip,
                  .has_threshold = shared.threshold.has_value(),
                  .read_seconds = reading.seconds()};
  warn_of_ignored(file.ignored, shared);

  if (request.capacities.given()) {
    finish(outputs, request, file, find_partners(request, file, outputs, summary), summary);
  } else {
    finish(outputs, request, file, find_mates(request, file, outputs, summary), summary);
  }
  if (request.output.json) print(as_json(summary));
  say(in_words(summary));
  return done;
}

}  // namespace pairup::cli
