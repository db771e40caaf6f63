#include "pairup/flags.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <pairup/error.hpp>

#include "io/message.hpp"
#include "io/text/csv.hpp"
#include "pairup/process.hpp"

namespace pairup::cli {
namespace {

/// Empty if the text is no row of CSV.
std::vector<std::string> list_of_columns(std::string_view text) {
  io::RowSplitter splitter;
  std::string_view rest = text;
  if (text.empty() || splitter.split(rest) != io::RowSplitter::Fault::none || !rest.empty()) return {};
  return {splitter.fields().begin(), splitter.fields().end()};
}

std::vector<std::string> columns_in(std::string_view text) {
  std::vector<std::string> columns = list_of_columns(text);
  if (columns.size() < 2 || columns.size() > 3) {
    throw Error(io::shown(text) + " is not two or three columns, such as from,to,score or 1,2");
  }
  return columns;
}

char delimiter_in(std::string_view text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return io::blanks;
  if (text.size() != 1) throw Error(io::shown(text) + " is not one ASCII character, tab or space");
  return text.front();
}

struct Switch {
  std::string flag, help;
  std::function<void()> set;
};

/// Two flags that exclude each other. The blank text keeps CLI11 from saying so in the help.
void add_rivals(CLI::App& app, const std::string& group, const Switch& one, const Switch& other) {
  CLI::Option* const first = app.add_flag_callback(one.flag, one.set, one.help)->group(group)->option_text(" ");
  app.add_flag_callback(other.flag, other.set, other.help)->group(group)->option_text(" ")->excludes(first);
}

void add_table_flags(CLI::App& app, ReadOptions& options) {
  const std::string group = "Reading tables (each is detected if left out)";
  add_value(app, "--columns", "A,B[,W]", "Source, target and weight, by header or position",
            [&options](const std::string& text) { options.columns = columns_in(text); })
      ->group(group);
  add_value(app, "--names", "COLUMN", "The column that labels the rows", [&options](const std::string& text) {
    if (text.empty()) throw Error("give a column's header, or its position from 1");
    options.names = text;
  })->group(group);
  add_columns(app, "--skip", "Columns to leave out of a matrix", options.skip)->group(group);
  add_rivals(app, group, {"--header", "The first row names the columns", [&options] { options.header = true; }},
             {"--no-header", "The first row is an edge", [&options] { options.header = false; }});
  add_value(app, "--delimiter", "CHAR", "What parts the fields: a character, tab or space",
            [&options](const std::string& text) { options.delimiter = delimiter_in(text); })
      ->group(group);
  add_value(app, "--decimal", "CHAR", "The decimal mark in weights: . or ,", [&options](const std::string& text) {
    static constexpr std::array<std::string_view, 2> marks{".", ","};
    options.decimal = marks.at(choice(text, marks)).front();
  })->group(group);
  add_value(app, "--encoding", "NAME", "The text's encoding, by any name that iconv knows",
            [&options](const std::string& text) { options.encoding = text; })
      ->group(group);
}

std::string usage_fault(const CLI::App& app, const CLI::ParseError& error) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  const std::string command = chosen.empty() ? app.get_name() : app.get_name() + " " + chosen.front()->get_name();
  // A misspelt flag or command explains whatever else is missing, so it is reported first.
  const std::vector<std::string> extras = app.remaining(true);
  const std::string cause = extras.empty() || dynamic_cast<const CLI::ValidationError*>(&error) != nullptr
                                ? io::printable(error.what())
                                : fmt::format("{} does not take {}", command, io::shown(extras.front()));
  return fmt::format("{}; see {} --help", cause, command);
}

}  // namespace

std::uint64_t whole_number(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault == std::errc() && end == text.data() + text.size() && value >= least && value <= most) return value;
  throw Error(fmt::format("{} is not a whole number from {} to {}", io::shown(text), least, most));
}

double real_number(std::string_view text, double least, double most) {
  double value = 0;
  const auto [end, fault] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (fault == std::errc() && end == text.data() + text.size() && value >= least && value <= most) return value;
  throw Error(fmt::format("{} is not a number from {} to {}", io::shown(text), least, most));
}

std::size_t choice(std::string_view text, std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), text);
  if (found == names.end()) throw Error(fmt::format("{} is not one of: {}", io::shown(text), fmt::join(names, " ")));
  return static_cast<std::size_t>(found - names.begin());
}

Format format_named(std::string_view text) {
  static constexpr std::array<std::string_view, 12> names{"mtx",   "metis", "dimacs", "pairup", "matrix", "sif",
                                                          "table", "csv",   "tsv",    "snap",   "konect", "edgelist"};
  static constexpr std::array formats{Format::matrix_market, Format::metis, Format::dimacs, Format::pairup,
                                      Format::matrix,        Format::sif,   Format::table};
  return formats.at(std::min(choice(text, names), formats.size() - 1));
}

CLI::Option* add_value(CLI::App& app, const std::string& flag, const std::string& value_name, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
  const auto take_first = [flag, take](const CLI::results_t& values) {
    try {
      take(values.front());
    } catch (const Error& error) {
      throw CLI::ValidationError(flag, error.what());
    }
    return true;
  };
  return app.add_option(flag, CLI::callback_t(take_first), help)->option_text(value_name);
}

CLI::Option* add_path(CLI::App& app, const std::string& flag, const std::string& value_name, const std::string& help,
                      std::optional<std::string>& path) {
  return add_value(app, flag, value_name, help, [&path](const std::string& text) { path = text; });
}

CLI::Option* add_columns(CLI::App& app, const std::string& flag, const std::string& help,
                         std::vector<std::string>& columns) {
  return add_value(app, flag, "COLUMNS", help, [&columns](const std::string& text) {
    columns = list_of_columns(text);
    if (columns.empty()) throw Error(io::shown(text) + " is no list of columns, such as x,y or 2,3");
  });
}

void add_version(CLI::App& app) { app.set_version_flag("--version", app.get_name() + " " PAIRUP_VERSION_TEXT); }

void add_seed(CLI::App& app, std::uint64_t& seed) {
  add_value(app, "--seed", "N", "Order equal weights by this (default: 0, by id)",
            [&seed](const std::string& text) { seed = whole_number(text, 0, UINT64_MAX); });
}

void add_threads(CLI::App& app, int& threads, const std::string& help) {
  add_value(app, "--threads", "N", help,
            [&threads](const std::string& text) { threads = static_cast<int>(whole_number(text, 0, most_threads)); });
}

void add_input(CLI::App& app, Input& input) {
  add_value(app, "FILE", " ", "The graph, gzipped or not; - is standard input", [&input](const std::string& text) {
    input.path = text;
  })->required();

  const std::string group = "Reading";
  ReadOptions& options = input.options;
  add_value(app, "--format", "NAME", "mtx, metis, dimacs, table, matrix, sif or pairup\n(default: detected)",
            [&options](const std::string& text) { options.format = format_named(text); })
      ->group(group);
  add_rivals(
      app, group,
      {"--bipartite", "Keep rows and columns, or sources and targets, apart", [&options] { options.bipartite = true; }},
      {"--one-set", "A square matrix's rows and columns are the same nodes", [&options] { options.one_set = true; }});
  add_rivals(app, group, {"--abs", "Pair by absolute value", [&options] { options.order = Order::magnitude; }},
             {"--lightest", "Pair the lightest edges first: for distances and costs",
              [&options] { options.order = Order::lightest; }});
  add_value(app, "--repeats", "RULE",
            "Merge repeated and opposite edges: max, min or sum\n(default: max, or min with --lightest)",
            [&options](const std::string& text) {
              static constexpr std::array<std::string_view, 3> names{"max", "min", "sum"};
              options.repeats = std::array{Repeats::max, Repeats::min, Repeats::sum}.at(choice(text, names));
            })
      ->group(group);
  add_value(app, "--threshold", "T", "Keep edges of weight T or more; with --lightest, T or less",
            [&options](const std::string& text) { options.threshold = real_number(text, -HUGE_VAL, HUGE_VAL); })
      ->group(group);
  add_value(app, "--missing", "RULE", "A table's row with no weight: error (default) or skip",
            [&options](const std::string& text) {
              static constexpr std::array<std::string_view, 2> names{"error", "skip"};
              options.missing = static_cast<Missing>(choice(text, names));
            })
      ->group(group);
  add_table_flags(app, options);
}

void add_output(CLI::App& app, Output& output) {
  add_path(app, "-o,--output", "PAIRS", "Write the pairs here, not to standard output", output.path);
  app.add_flag("--json", output.json, "Print the totals as JSON in place of the pairs");
  app.add_flag("--raw-names", output.raw_names, "Put no ' before a name that looks like a formula");
}

std::optional<std::string> parse(CLI::App& app, int argc, const char* const* argv) {
  app.get_formatter()->column_width(24);
  try {
    app.parse(argc, argv);
    return std::nullopt;
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::CallForVersion& version) {
    return fmt::format("{}\n", version.what());
  } catch (const CLI::ParseError& error) {
    throw Error(usage_fault(app, error));
  }
}

std::optional<std::string> parse_match_flags(const std::string& program, const std::string& description, int argc,
                                             const char* const* argv, MatchRequest& request) {
  CLI::App app(description, program);
  add_version(app);
  add_output(app, request.output);
  add_threads(app, request.input.options.threads, "Threads in each rank (default: its share of the cores)");
  add_seed(app, request.seed);
  add_input(app, request.input);
  return parse(app, argc, argv);
}

}  // namespace pairup::cli
