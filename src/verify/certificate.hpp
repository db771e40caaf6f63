// The proof that no matching weighs more than a bound: its file, and a check that uses none of the solver's code.
//
//   pairup-certificate 1
//   bound 7
//   prices 3
//   0
//   7
//   0
//   end
//
// After the bound come sections, each a name and a count of lines. Version 1 has only the prices, in node order.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <pairup/graph.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pairup::certificate {

struct Certificate {
  double bound = 0;
  std::vector<double> prices{};
};

/// Hands the file's text to `sink`, a piece at a time. Every number reads back bit for bit.
void write(double bound, std::span<const double> prices, const std::function<void(std::string_view)>& sink);

/// Throws an Error that names the file, line and cause unless the text is a whole certificate. Proves nothing yet.
[[nodiscard]] Certificate read(std::istream& text, std::string_view file_name);
[[nodiscard]] Certificate read(const std::filesystem::path& path);

/// Gives a node's name for a message.
using NodeNamer = std::function<std::string(Node)>;

/// Why `proof` does not bound the matchings of `graph`, in words; empty if it does. One pass, in exact arithmetic.
///
/// The bound must be the prices' sum rounded up, no more and no less, so an edit to either shows. Nodes are named by
/// number unless `name` is given. Throws Error for a bad graph or Order::lightest.
[[nodiscard]] std::string find_fault(const GraphView& graph, const Certificate& proof, Order order = Order::heaviest,
                                     const NodeNamer& name = {});

}  // namespace pairup::certificate
