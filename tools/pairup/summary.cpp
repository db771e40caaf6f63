#include "pairup/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "graph/point_sets.hpp"
#include "io/names/names.hpp"
#include "pairup/console.hpp"
#include "pairup/json.hpp"
#include "pairup/requests.hpp"

namespace pairup::cli {
namespace {

std::string_view name_of(Engine engine) { return engine_names.at(static_cast<std::size_t>(engine)); }

std::string_view name_of(Metric metric) { return graph::metric_names.at(static_cast<std::size_t>(metric)); }

std::string why_it_stopped(const Proof& proof) {
  return proof.outcome == Outcome::within_gap
             ? fmt::format("stopped within --gap {}", proof.gap)
             : fmt::format("stopped gaining short of --gap {}; --exact finds the best", proof.gap);
}

std::string in_words(const NodeCount& count) {
  if (!count.has_sides) return counted(count.sources, "node");
  return counted(count.sources, "source") + " and " + counted(count.targets, "target");
}

JsonObject as_json(const NodeCount& count) {
  JsonObject counts;
  counts.count("nodes", count.sources + count.targets);
  if (count.has_sides) counts.count("sources", count.sources).count("targets", count.targets);
  return counts;
}

double to_microseconds(double seconds) { return std::round(seconds * 1e6) / 1e6; }

}  // namespace

std::string share_of_best(double weight, double upper_bound) {
  if (!std::isfinite(upper_bound)) return "with a bound too large to state";
  if (weight >= upper_bound) return "at least 100% of the best possible";
  // A step down covers the division's rounding. Near 100%, more digits are shown.
  const double share = std::nextafter(weight / upper_bound, 0.0);
  const int decimals = share < 0.999 ? 1 : share < 0.9999 ? 2 : 3;
  const double steps = std::pow(10, decimals + 2);
  const double shown = std::min(std::floor(share * steps), steps - 1) / steps;
  return fmt::format("at least {:.{}f}% of the best possible", 100 * shown, decimals);
}

std::string best_in_words(graph::Goal goal) {
  if (goal.has_minimums) return "the least shortfall and then " + best_in_words(goal.without_minimums());
  if (goal.cost_limit) return fmt::format("the most worth possible under a cost limit of {}", *goal.cost_limit);
  if (goal.order == Order::lightest) return "the most pairs possible at the least cost";
  if (goal.order == Order::magnitude) {
    return goal.most_pairs ? "the most pairs possible with the most weight by absolute value"
                           : "the most weight possible by absolute value";
  }
  return goal.most_pairs ? "the most pairs possible with the most weight" : "the most weight possible";
}

std::string in_words(const Summary& summary) {
  std::string line = summary.reading.empty() ? "" : summary.reading + "; ";
  line += fmt::format("{} of total weight {}", counted(summary.pairs, "pair"), summary.weight);
  if (summary.proof) {
    line += fmt::format(", {} ({})", share_of_best(summary.weight, summary.proof->upper_bound),
                        why_it_stopped(*summary.proof));
  }
  if (summary.optimum) line += fmt::format(", {}", best_in_words(*summary.optimum));
  line += summary.metric
              ? fmt::format(", from {} by {} distance", counted(summary.nodes, "point"), name_of(*summary.metric))
              : fmt::format(", from {} and {}", counted(summary.nodes, "node"), counted(summary.edges, "edge"));
  if (summary.short_of_capacity) {
    line += fmt::format("; {} short of capacity", in_words(*summary.short_of_capacity));
  } else if (const std::uint64_t left = summary.nodes - 2 * summary.pairs; summary.optimum && left != 0) {
    line += fmt::format("; {} left unpaired", counted(left, "node"));
  }
  if (summary.engine == Engine::protocol) {
    line +=
        fmt::format("; {} and {}", counted(summary.stats.requests, "request"), counted(summary.stats.drops, "drop"));
  }
  line += fmt::format("; read in {:.3f} s, matched in {:.3f} s on {}", summary.read_seconds, summary.match_seconds,
                      counted(summary.stats.threads, "thread"));
  if (summary.proof) line += fmt::format(", improved in {:.3f} s", summary.proof->seconds);
  return line;
}

std::string as_json(const Summary& summary) {
  JsonObject ignored;
  ignored.count("loops", summary.ignored.loops);
  ignored.count("repeats", summary.ignored.repeats);
  ignored.count("non_positive", summary.ignored.non_positive);
  if (summary.skips_missing) ignored.count("missing", summary.ignored.missing);
  if (summary.has_threshold) ignored.count("beyond_threshold", summary.ignored.beyond_threshold);
  JsonObject seconds;
  seconds.number("read", to_microseconds(summary.read_seconds));
  seconds.number("match", to_microseconds(summary.match_seconds));
  if (summary.proof) seconds.number("improve", to_microseconds(summary.proof->seconds));

  JsonObject all;
  all.count("nodes", summary.nodes);
  if (summary.metric) {
    all.null("edges");
  } else {
    all.count("edges", summary.edges);
  }
  all.count("pairs", summary.pairs);
  all.number("weight", summary.weight).object("ignored", ignored);
  all.text("engine", summary.optimum ? "exact" : summary.metric ? "points" : name_of(summary.engine));
  all.count("threads", summary.stats.threads).object("seconds", seconds);
  if (summary.engine == Engine::protocol)
    all.count("requests", summary.stats.requests).count("drops", summary.stats.drops);
  if (summary.proof) {
    all.number("upper_bound", summary.proof->upper_bound);
    all.text("stopped", summary.proof->outcome == Outcome::within_gap ? "within_gap" : "stalled");
  }
  if (summary.optimum) all.flag("optimal", true);
  if (summary.short_of_capacity) all.object("short_of_capacity", as_json(*summary.short_of_capacity));
  if (summary.optimum) all.text("solver", summary.solver);
  if (summary.short_of_minimum)
    all.object("short_of_minimum", as_json(*summary.short_of_minimum)).count("shortfall", summary.shortfall);
  if (summary.precision_lost) all.flag("precision_lost", true);
  if (summary.metric) all.text("metric", name_of(*summary.metric));
  if (!summary.reading.empty()) all.text("reading", summary.reading);
  return all.line();
}

void warn_of_answer(const Summary& summary) {
  if (summary.short_of_minimum && summary.shortfall != 0) {
    warn(fmt::format("the minimums cannot be met for {}, by {} in all; --short lists them",
                     in_words(*summary.short_of_minimum), counted(summary.shortfall, "partner")));
  }
  if (summary.precision_lost) {
    warn("precision was lost: some pairs weigh so much more than the rest that the rest may not be the best");
  }
}

void warn_of_ignored(const Ignored& ignored, const NamedGraph& file, const ReadOptions& options) {
  // The reader has given what advice there is on the sides of a matrix, whose diagonal is no surprise. And where a
  // table has a loop at every node, two sides would only pair each node with its namesake.
  const io::Names* const names = io::Names::held_by(file);
  const bool from_matrix = names != nullptr && names->from_matrix;
  const bool has_all_loops = !file.reading().empty() && ignored.loops >= file.graph.node_count();
  const bool offers_sides = !options.bipartite && !options.one_set && !from_matrix && !has_all_loops;
  if (ignored.loops != 0 && !from_matrix) {
    warn(fmt::format("left out {}{}", counted(ignored.loops, "loop"),
                     offers_sides ? "; --bipartite keeps loops, as edges between two sides" : ""));
  }
  if (ignored.missing != 0) warn(fmt::format("left out {} with no weight", counted(ignored.missing, "row")));
  if (ignored.repeats != 0 && options.repeats == Repeats::automatic) {
    warn(fmt::format("merged {}, keeping the {}; --repeats sum adds them up{}",
                     counted(ignored.repeats, options.bipartite ? "repeated edge" : "repeated or opposite edge"),
                     options.order == Order::lightest ? "lightest" : "heaviest",
                     offers_sides ? ", and --bipartite keeps opposite ones apart" : ""));
  }
  if (ignored.non_positive != 0) {
    warn(fmt::format("left out {} of weight {}", counted(ignored.non_positive, "edge"),
                     options.order == Order::magnitude
                         ? "zero; only --most-pairs and --lightest pair those"
                         : "zero or less; --abs pairs by absolute value, --lightest takes the lightest first, and "
                           "--most-pairs pairs all that it can"));
  }
}

}  // namespace pairup::cli
