#include "pairup/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <pairup/error.hpp>
#include <pairup/improve.hpp>

#include "generate/generate.hpp"
#include "graph/point_sets.hpp"
#include "io/message.hpp"
#include "pairup/flags.hpp"

namespace pairup::cli {
namespace {

using Text = const std::string&;

/// One number for every node, or one for the sources and one for the targets.
void add_numbers_by_side(CLI::App& app, Text flag, Text help, std::vector<std::int64_t>& numbers,
                         ReadOptions& options) {
  add_value(app, flag, "B|S,T", help, [&numbers, &options](std::string_view text) {
    const std::size_t comma = text.find(',');
    numbers = {static_cast<std::int64_t>(whole_number(text.substr(0, comma), 0, INT64_MAX))};
    if (comma == std::string_view::npos) return;
    numbers.push_back(static_cast<std::int64_t>(whole_number(text.substr(comma + 1), 0, INT64_MAX)));
    options.bipartite = true;
  });
}

void add_capacities(CLI::App& app, CapacityFlags& flags, ReadOptions& options) {
  add_numbers_by_side(app, "--capacity", "Partners for each node, or for sources and targets\n(default: 1)",
                      flags.numbers, options);
  add_numbers_by_side(app, "--at-least", "With --exact, the fewest that they should have\n(default: 0)", flags.minimums,
                      options);
  add_path(app, "--capacities", "FILE", "A table of nodes, each with its own capacity or at_least", flags.path);
}

constexpr const char* threads_help = "How many threads (default: PAIRUP_THREADS, or the usable cores)";

void add_cost_limit(CLI::App& app, std::optional<double>& limit) {
  add_value(app, "--cost-limit", "C", "With --lightest, a pair is worth C less its cost;\nseek the most worth, exactly",
            [&limit](Text text) { limit = real_number(text, -HUGE_VAL, HUGE_VAL); });
}

void add_points(CLI::App& app, PointFlags& flags) {
  const std::string group = "Points (a table with a row for each)";
  add_columns(app, "--points", "The coordinates, by header or position; the nearest\npoints pair first",
              flags.columns.coordinates)
      ->group(group);
  add_path(app, "--sides", "COLUMN", "Two values: rows with the greater are the sources", flags.columns.sides)
      ->group(group);
  add_path(app, "--against", "FILE", "A second table, which holds the targets", flags.against)->group(group);
  add_columns(app, "--groups", "Only points that agree in these pair", flags.columns.groups)->group(group);
  add_value(app, "--metric", "NAME", "euclidean (default), sqeuclidean, cityblock, cosine,\nmahalanobis or haversine",
            [&flags](Text text) { flags.metric = static_cast<Metric>(choice(text, graph::metric_names)); })
      ->group(group);
}

CLI::App* add_match(CLI::App& parent, MatchRequest& request) {
  CLI::App& app = *parent.add_subcommand("match", "Pair up the nodes of a graph, heaviest edge first");
  add_output(app, request.output);
  add_threads(app, request.input.options.threads, threads_help);
  add_value(app, "--engine", "NAME", "mailbox (default), protocol or sequential: same pairs",
            [&request](Text text) { request.engine = static_cast<Engine>(choice(text, engine_names)); });
  add_seed(app, request.seed);
  app.add_flag("--improve", request.improve, "Find heavier pairs, and prove how near the best they are");
  add_value(app, "--gap", "G", fmt::format("Stop improving this near the best (default: {})", ImproveOptions().gap),
            [&request](Text text) { request.gap = real_number(text, 0, 1); });
  app.add_flag("--exact", request.exact, "Find the most weight; with --lightest, the most pairs\nat the least cost");
  app.add_flag("--most-pairs", request.most_pairs, "Find the most pairs, and then the most weight, exactly");
  add_cost_limit(app, request.cost_limit);
  add_capacities(app, request.capacities, request.input.options);
  add_path(app, "--certificate", "FILE", "Save the proof of --improve or --exact", request.certificate);
  add_path(app, "--unpaired", "FILE", "Save the nodes that got no partner", request.unpaired);
  add_path(app, "--short", "FILE",
           "Save the nodes with fewer partners than --at-least,\nor without that, than their capacity",
           request.short_nodes);
  add_path(app, "--trace", "FILE", "Save the protocol engine's messages as JSON Lines", request.trace);
  add_input(app, request.input);
  add_points(app, request.points);
  app.footer(
      "The pairs are CSV under the header source,target,weight. A summary and any\n"
      "warnings go to standard error.\n\n"
      "Examples:\n"
      "  pairup match edges.csv -o pairs.csv\n"
      "  pairup match costs.csv --exact --lightest\n"
      "  pairup match towns.csv --points lat,lon --metric haversine --exact\n"
      "  pairup match matrix.mtx --abs --bipartite --improve --json");
  return &app;
}

CLI::App* add_verify(CLI::App& parent, VerifyRequest& request) {
  CLI::App& app = *parent.add_subcommand("verify", "Check pairs against their graph");
  add_path(app, "--certificate", "FILE", "Also check a proof from pairup match", request.certificate);
  app.add_flag("--exact", request.exact, "The pairs must be the best that there are");
  app.add_flag("--most-pairs", request.most_pairs, "The same, where the most pairs come first");
  add_cost_limit(app, request.cost_limit);
  add_capacities(app, request.capacities, request.input.options);
  add_seed(app, request.seed);
  add_threads(app, request.input.options.threads, threads_help);
  app.add_flag("--json", request.json, "Print the findings as JSON");
  app.add_flag("--raw-names", request.raw_names, "The pairs were written with --raw-names");
  add_input(app, request.input);
  add_points(app, request.points);
  add_value(app, "PAIRS", " ", "The pairs, as pairup match writes them", [&request](Text text) {
    request.pairs = text;
  })->required();
  app.footer(
      "Give the same flags as to pairup match. If none of --exact, --most-pairs, --abs\n"
      "and --lightest is given, the goal and any --cost-limit are the certificate's.\n\n"
      "The exit status is 0 if the pairs are a maximal matching, and either come with a\n"
      "certificate that holds or are no worse than those that pairup match finds.\n"
      "Otherwise it is 1.");
  return &app;
}

void add_destination(CLI::App& app, Text flag, Text value_name, Destination& destination) {
  add_value(app, flag, value_name,
            "The file to write: .mtx, .graph, .csv, .tsv or .pairup,\nperhaps followed by .gz; - is standard output",
            [&destination](Text text) { destination.path = text; })
      ->required();
  add_value(app, "--to", "NAME", "mtx, metis, csv or pairup (default: by the extension)", [&destination](Text text) {
    static constexpr std::array<std::string_view, 4> names{"mtx", "metis", "csv", "pairup"};
    destination.options.format = format_named(names.at(choice(text, names)));
  });
}

CLI::App* add_convert(CLI::App& parent, ConvertRequest& request) {
  CLI::App& app = *parent.add_subcommand("convert", "Write a graph in another format");
  WriteOptions& options = request.destination.options;
  add_input(app, request.input);
  add_destination(app, "OUT", " ", request.destination);
  add_threads(app, request.input.options.threads, threads_help);
  app.add_flag("--renumber", options.renumber, "Number the nodes from 1 if the format cannot hold names");
  app.add_flag("--raw-names", options.raw_names, "Put no ' before a name that looks like a formula");
  app.footer(
      "A .pairup file keeps the names and opens fastest.\n\n"
      "Example:\n"
      "  pairup convert edges.csv.gz edges.pairup");
  return &app;
}

CLI::App* add_generate(CLI::App& parent, GenerateRequest& request) {
  CLI::App& app = *parent.add_subcommand("generate", "Make a graph to experiment on");
  add_value(app, "FAMILY", " ", "One of those below", [&request](Text text) {
    request.family = generate::family(text).name;
  })->required();
  add_value(app, "--scale", "S", "About 8 * 2^S edges, or half that in the thin families", [&request](Text text) {
    request.scale = static_cast<int>(whole_number(text, generate::least_scale, generate::greatest_scale));
  })->required();
  add_value(app, "--seed", "N", fmt::format("The same seed gives the same graph (default: {})", request.seed),
            [&request](Text text) { request.seed = whole_number(text, 0, UINT64_MAX); });
  add_destination(app, "-o,--output", "OUT", request.destination);
  std::string footer = "Families:\n";
  for (const generate::Family& family : generate::families()) {
    footer += fmt::format("  {:<22}{}\n", family.name, family.summary);
  }
  app.footer(footer + "\nExample:\n  pairup generate rmat --scale 20 -o rmat.pairup");
  return &app;
}

CLI::App* add_stress(CLI::App& parent, stress::Plan& plan) {
  constexpr double most_seconds = 1e8;
  CLI::App& app = *parent.add_subcommand("stress", "Hunt for races, on small graphs and disturbed threads");
  const CLI::Option* const seconds =
      add_value(app, "--seconds", "N", fmt::format("Stop after this long (default: {}, unless --cases)", plan.seconds),
                [&plan](Text text) { plan.seconds = real_number(text, 0.001, most_seconds); });
  add_value(app, "--cases", "N", "Stop after this many cases", [&plan, seconds](Text text) {
    plan.cases = whole_number(text, 1, UINT64_MAX);
    if (seconds->count() == 0) plan.seconds = 0;
  });
  add_value(app, "--seed", "N", fmt::format("The first case's seed (default: {})", plan.seed),
            [&plan](Text text) { plan.seed = whole_number(text, 0, UINT64_MAX); });
  add_threads(app, plan.threads, "Exactly this many (default: from 2 to 64, case by case)");
  add_value(app, "--engine", "NAME",
            "mailbox, protocol, improve, exact, coarsen, b-match,\ndense, transport or points (default: all)",
            [&plan](Text text) { plan.engine = text; });
  add_value(app, "--patience", "N",
            fmt::format("Call a case hung after this many seconds (default: {})", plan.patience),
            [&plan](Text text) { plan.patience = real_number(text, 0.001, most_seconds); });
  app.footer("A failure saves its graph, prints the command that replays it, and exits with 1.");
  return &app;
}

}  // namespace

Command parse_arguments(int argc, const char* const* argv) {
  CLI::App app("Pairs up the nodes of a weighted graph, in parallel.", "pairup");
  app.allow_windows_style_options(false);  // On Windows, a path that starts with a slash would be taken for a flag.
  add_version(app);
  app.require_subcommand(0, 1);
  MatchRequest match;
  VerifyRequest verify;
  ConvertRequest convert;
  GenerateRequest generate;
  stress::Plan stress;
  std::optional<Command> request;
  add_match(app, match)->callback([&] { request = match; });
  add_verify(app, verify)->callback([&] { request = verify; });
  add_convert(app, convert)->callback([&] { request = convert; });
  add_generate(app, generate)->callback([&] { request = generate; });
  add_stress(app, stress)->callback([&] { request = stress; });
  app.footer(
      "Each has its own --help. To begin: pairup match edges.csv\n\n"
      "Exit status: 0 done, 1 verify or stress found a fault, 2 bad input or usage,\n"
      "3 the system failed.");

  if (std::optional<std::string> text = parse(app, argc, argv)) return TextRequest{std::move(*text)};
  if (!request) throw Error("name a command: match, verify, convert, generate or stress; see pairup --help");
  return *request;
}

}  // namespace pairup::cli
