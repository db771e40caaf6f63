#include "assign/table.hpp"

#include <fmt/format.h>

#include <pairup/error.hpp>
#include <vector>

#include "graph/builder.hpp"

namespace pairup {

MatrixView::MatrixView(std::size_t rows, std::size_t columns, detail::Array values)
    : rows_(rows), columns_(columns), values_(values) {
  if (rows > graph::most_nodes || columns > graph::most_nodes - rows) {
    throw Error(
        fmt::format("{} rows and {} columns are more nodes than the limit of {}", rows, columns, graph::most_nodes));
  }
  if (values.size != rows * columns) {
    throw Error(fmt::format("there are {} values for {} rows and {} columns", values.size, rows, columns));
  }
  if (values.data == nullptr && values.size != 0) throw Error("the matrix's values are a null pointer");
}

namespace assignment {
namespace {

[[noreturn]] void refuse_entry(const Table& table, std::size_t row, std::size_t column, double entry) {
  if (table.columns_first) std::swap(row, column);
  const auto name = [](double value) { return std::isnan(value) ? "NaN" : value > 0 ? "infinity" : "minus infinity"; };
  throw Error(fmt::format("the entry in row {} and column {} is {}; weights must be finite, or {} to forbid a pair",
                          row, column, name(entry), name(table.forbidding())));
}

}  // namespace

Graph copy_to_graph(const Table& table, runtime::Team& team) {
  return table.visit([&]<class Weight>(const Weight* values) {
    const std::size_t rows = table.matrix.rows(), columns = table.matrix.columns();
    for (std::size_t at = 0; at < rows * columns; ++at) {
      const auto entry = static_cast<double>(values[at]);
      if (!std::isfinite(entry) && entry != table.forbidding()) refuse_entry(table, at / columns, at % columns, entry);
    }
    std::vector<Node> sources, targets;
    std::vector<Weight> weights;
    for (std::size_t row = 0; row < rows; ++row) {
      team.checkpoint();
      for (std::size_t column = 0; column < columns; ++column) {
        if (!table.is_edge(values[row * columns + column])) continue;
        sources.push_back(table.first_row() + static_cast<Node>(row));
        targets.push_back(table.first_column() + static_cast<Node>(column));
        weights.push_back(values[row * columns + column]);
      }
    }
    const Node nodes = table.node_count();
    return graph::build_graph(nodes,
                              graph::checked_batches(nodes, nodes, detail::erase(sources), detail::erase(targets),
                                                     detail::erase(weights), team),
                              team);
  });
}

}  // namespace assignment
}  // namespace pairup
