#include "io/guess/foreign.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "io/message.hpp"
#include "io/text/cursor.hpp"

namespace pairup::io {
namespace {

using namespace std::string_view_literals;
using Lines = std::vector<std::string>;

bool holds(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

[[noreturn]] void refuse(std::string_view format, std::string_view conversion) {
  fail(0, "this is {}, which pairup does not read; {}", format, conversion);
}

[[noreturn]] void refuse_for_networkx(std::string_view format, std::string_view reader) {
  refuse(format, fmt::format("in Python, pairup.match(networkx.{0}(FILE)) matches it, and "
                             "networkx.to_pandas_edgelist(networkx.{0}(FILE)).to_csv(\"edges.csv\") converts it",
                             reader));
}

bool is_gml(const Lines& lines) {
  for (std::size_t at = 0; at < std::min<std::size_t>(lines.size(), 5); ++at) {
    const std::vector<std::string_view> words = split_words(lines[at]);
    const bool opens =
        words.size() > 1 ? words[1].starts_with('[') : at + 1 < lines.size() && lines[at + 1].starts_with('[');
    if (words[0].starts_with("graph[") || (words[0] == "graph" && opens)) return true;
  }
  return false;
}

bool is_tsplib(const Lines& lines) {
  const auto has_key = [&](std::string_view key) {
    return std::ranges::any_of(lines, [key](std::string_view line) {
      return line.starts_with(key) && trimmed(line.substr(key.size())).starts_with(':');
    });
  };
  return has_key("dimension") && (has_key("type") || has_key("name"));
}

/// The third line has a code such as "rua" and sizes, and the fourth has Fortran's formats.
bool is_rutherford_boeing(const Lines& lines) {
  for (std::size_t at = 1; at < 3 && at + 1 < lines.size(); ++at) {
    const std::vector<std::string_view> words = split_words(lines[at]);
    const std::string_view code = words[0];
    if (words.size() >= 4 && code.size() == 3 && holds("rcipq", code.substr(0, 1)) &&
        holds("suhzr", code.substr(1, 1)) && holds("ae", code.substr(2)) && lines[at + 1].starts_with('(')) {
      return true;
    }
  }
  return false;
}

bool is_dot(std::string_view line) {
  if (line.starts_with("strict ")) line.remove_prefix(7);
  if (line.starts_with("di")) line.remove_prefix(2);
  return (line.starts_with("graph ") || line.starts_with("graph{")) && holds(line, "{") && !holds(line, ":");
}

}  // namespace

void refuse_container(std::string_view head) {
  if (head.starts_with("PK\3\4") && holds(head, ".npy")) {
    refuse("a .npz file of NumPy or SciPy",
           "in Python, pass scipy.sparse.load_npz(FILE) or an array from numpy.load(FILE) to pairup.match, or save it "
           "with scipy.io.mmwrite");
  }
  if (head.starts_with("PK\3\4") &&
      (holds(head, "[Content_Types].xml") || holds(head, "xl/") || holds(head, "docProps/"))) {
    refuse("an Excel workbook (.xlsx)", "save it as CSV, or in Python pass pandas.read_excel(FILE) to pairup.match");
  }
  struct Container {
    std::size_t offset;
    std::string_view magic, advice;
  };
  static constexpr std::array<Container, 12> containers{{
      {0, "PK\3\4", "a zip archive or a spreadsheet (.xlsx, .ods); unpack it, or save it as CSV"},
      {0, "\xd0\xcf\x11\xe0", "an Excel workbook or the like; save it as CSV"},
      {0, "\x93NUMPY", "a .npy file; in Python, pass numpy.load(FILE) to pairup.match, or save it with numpy.savetxt"},
      {0, "MATLAB 5.0 MAT",
       "a MATLAB file; in Python, read it with scipy.io.loadmat and save it with scipy.io.mmwrite"},
      {0, "\x89HDF\r\n", "an HDF5 file; save it as CSV or as Matrix Market"},
      {0, "\x1f\x8b", "packed with gzip twice; pipe it through zcat"},
      {4, "1AY&SY", "packed with bzip2; pipe it through bzcat"},
      {0, "\3757zXZ", "packed with xz; pipe it through xzcat"},
      {0, "\x28\xb5\x2f\xfd", "packed with zstd; pipe it through zstdcat"},
      {0, "PAR1\x15", "a Parquet file; save it as CSV"},
      {257, "ustar\0"sv, "a tar archive; unpack it"},
      {257, "ustar  \0"sv, "a tar archive; unpack it"},
  }};
  for (const auto& [offset, magic, advice] : containers) {
    if (head.size() > offset && head.substr(offset).starts_with(magic)) fail(0, "this is {}", advice);
  }
}

void refuse_foreign_text(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 8192));
  Lines lines;
  for (std::string_view rest = start; !rest.empty() && lines.size() < 12;) {
    const std::string_view line = trimmed(take_line(rest));
    if (!line.empty() && !is_comment_mark(line.front())) lines.emplace_back(line);
  }
  if (lines.empty()) return;
  const std::string_view first = lines[0];
  if (first.starts_with('<') && holds(start, "<graphml")) refuse_for_networkx("GraphML", "read_graphml");
  if (first.starts_with('<') && holds(start, "<gexf")) refuse_for_networkx("GEXF", "read_gexf");
  if (first.starts_with("<?xml") || first.starts_with("<!doctype") || first.starts_with("<html")) {
    refuse("XML or a web page", "save the edges as CSV");
  }
  if (first.starts_with("*vertices") || first.starts_with("*network")) refuse_for_networkx("Pajek", "read_pajek");
  if (is_gml(lines)) refuse_for_networkx("GML", "read_gml");
  if (is_dot(first)) refuse_for_networkx("Graphviz's DOT", "nx_pydot.read_dot");
  if (first == "{" || first == "[" || first.starts_with("{\"") || first.starts_with("[{")) {
    refuse("JSON", "load it in Python, as with networkx.node_link_graph, and pass that to pairup.match");
  }
  if (is_tsplib(lines))
    refuse("TSPLIB",
           "pairup match reads its coordinates as points; or in Python, load them and pass them to pairup.Points");
  if (is_rutherford_boeing(lines)) {
    refuse("Rutherford-Boeing (or Harwell-Boeing)",
           "take the Matrix Market form of it, or in Python try scipy.io.mmwrite(\"out.mtx\", scipy.io.hb_read(FILE))");
  }
}

}  // namespace pairup::io
