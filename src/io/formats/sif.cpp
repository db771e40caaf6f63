// Cytoscape's SIF: a node, a kind of interaction, and any number of other nodes; or a node alone.
#include <deque>

#include "io/formats/parsers.hpp"
#include "io/names/numbering.hpp"

namespace pairup::io {
namespace {

struct Lane : LaneDraft {
  explicit Lane(NameTables& tables) : names(tables, false) {}

  NameReader names;
  std::uint64_t lone_nodes = 0;
};

void parse_lines(const Chunk& chunk, char delimiter, bool bipartite, Lane& lane) {
  RowSplitter splitter(delimiter);
  std::uint64_t line = chunk.first_line;
  std::vector<std::string_view> words;
  for (std::string_view text = chunk.text; !text.empty(); ++line) {
    const std::string_view whole = trimmed(take_line(text));
    std::string_view rest = whole;
    if (whole.empty() || whole.starts_with("# ")) continue;
    if (splitter.split(rest) != RowSplitter::Fault::none) fail(line, "{} has a stray quote", shown(whole));
    words = splitter.fields();
    std::erase(words, "");
    if (words.size() == 2) fail(line, "{} has a node and an interaction, but no second node", shown(whole));
    if (words.size() == 1 && !bipartite) {
      lane.names.add_edge(words[0], words[0], lane, line);
      ++lane.lone_nodes;
    }
    for (std::size_t at = 2; at < words.size(); ++at) lane.names.add_edge(words[0], words[at], lane, line);
  }
  lane.names.resolve(lane);
}

}  // namespace

void parse_sif(TextSource& text, const ReadOptions& options, runtime::Team& team, Listing& listing) {
  // Names may hold spaces if the file has tabs.
  const char delimiter = text.sample().lines.find('\t') != std::string_view::npos ? '\t' : blanks;
  NameTables tables(team.size(), options.bipartite);
  std::deque<Lane> lanes;
  for (int lane = 0; lane < team.size(); ++lane) lanes.emplace_back(tables);
  text.parse_chunks(team, {}, [&](const Chunk& chunk, int lane) {
    parse_lines(chunk, delimiter, options.bipartite, lanes[lane]);
    listing.edges.add(chunk.index, lanes[lane]);
  });
  for (const Lane& lane : lanes) {
    lane.names.finish();
    listing.placeholders += lane.lone_nodes;
  }
  number_names(tables, listing, team);
}

}  // namespace pairup::io
