#include "mpi/block.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <string>

#include "mpi/access.hpp"
#include "wording/errors.hpp"

namespace pairup::mpi {
namespace {

using detail::Element;

struct Shape {
  std::uint64_t rows, arcs, seed;
  Element weights;
  Order order;
};

GraphView no_rows() {
  static constexpr std::array<std::uint64_t, 1> offsets{0};
  return {offsets, std::span<const Node>()};
}

GraphView checked_view(const Rows& rows) {
  if (Access::offsets(rows).size + Access::targets(rows).size + Access::weights(rows).size == 0) return no_rows();
  const GraphView view = detail::Access::view(Access::offsets(rows), Access::targets(rows), Access::weights(rows));
  const graph::Offsets offsets(Access::offsets(rows));
  if (offsets.rise(0, view.node_count())) return view;
  for (std::size_t row = 0; row < view.node_count(); ++row) {
    if (offsets[row + 1] < offsets[row] || offsets[row + 1] > view.arc_count()) {
      throw Error(
          fmt::format("offsets[{}] is out of order; offsets must rise from 0 to {}", row + 1, view.arc_count()));
    }
  }
  return view;
}

const char* name_of(Element weights) {
  if (weights == Element::none) return "no";
  if (weights == Element::float32) return "float";
  if (weights == Element::float64) return "double";
  return weights == Element::int32 ? "int32_t" : "int64_t";
}

/// Returns the type of weight.
Element check_agreement(const std::vector<Shape>& shapes) {
  auto model = std::ranges::find_if(shapes, [](const Shape& shape) { return shape.arcs > 0; });
  if (model == shapes.end()) {
    model = std::ranges::find_if(shapes, [](const Shape& shape) { return shape.weights != Element::none; });
  }
  for (std::size_t rank = 0; rank < shapes.size(); ++rank) {
    const Shape& shape = shapes[rank];
    if (shape.order != shapes[0].order)
      throw wording::error(Error::Kind::bad_option, "ranks 0 and {} ask for different orders", rank);
    if (shape.seed != shapes[0].seed)
      throw wording::error(Error::Kind::bad_option, "ranks 0 and {} ask for different seeds", rank);
    if (shape.arcs > 0 && shape.weights != model->weights) {
      throw Error(fmt::format("rank {} has {} weights, but rank {} has {} weights", model - shapes.begin(),
                              name_of(model->weights), rank, name_of(shape.weights)));
    }
  }
  return model == shapes.end() ? Element::none : model->weights;
}

std::string id_text(Node id, Element element) {
  if (element == Element::int32) return std::to_string(static_cast<std::int32_t>(id));
  return element == Element::int64 ? std::to_string(static_cast<std::int64_t>(id)) : std::to_string(id);
}

}  // namespace

wording::Text node_text(Node node) {
  if (node > UINT32_MAX) return std::to_string(node);
  return wording::NodeId{static_cast<std::uint32_t>(node)};
}

Error on_rank(int rank, const Error& error) {
  return wording::error(error.kind(), "on rank {}, {}", rank, wording::text_of(error));
}

Block::Block(const Ranks& ranks, const Rows& rows, Order order, std::uint64_t seed) : rows_(no_rows()) {
  ranks.together([&] {
    try {
      rows_ = checked_view(rows);
    } catch (const Error& error) {
      throw on_rank(ranks.self(), error);
    }
    firsts_.reserve(static_cast<std::size_t>(ranks.size()) + 1);
  });
  const std::vector shapes =
      ranks.gather(Shape{rows_.node_count(), rows_.arc_count(), seed, Access::weights(rows).element, order});
  weight_type_ = check_agreement(shapes);
  firsts_.push_back(0);
  for (const Shape& shape : shapes) {
    firsts_.push_back(firsts_.back() + shape.rows);
    arc_count_ += shape.arcs;
  }
  first_ = first_of(ranks.self());
}

Node Block::target_limit() const {
  const bool narrow_and_signed = detail::Access::targets(rows_).element == Element::int32;
  return narrow_and_signed ? std::min(firsts_.back(), Node{1} << 31) : firsts_.back();
}

void Block::check_arcs() const {
  const detail::Array& array = detail::Access::targets(rows_);
  const graph::Offsets targets(array);
  const Node limit = target_limit();
  for (pairup::Node row = 0; row < rows_.node_count(); ++row) {
    for (graph::Arc arc = rows_.offset(row), end = rows_.offset(row + 1); arc < end; ++arc) {
      if (targets[arc] >= limit) {
        throw wording::error(Error::Kind::bad_input, "node {} has the neighbour {}, but the ids run from 0 to {}{}",
                             node_text(first_ + row), id_text(targets[arc], array.element), firsts_.back() - 1,
                             targets[arc] == firsts_.back() ? "; if ids count from 1, subtract 1" : "");
      }
      if (const double weight = rows_.weight(arc); !std::isfinite(weight)) {
        throw wording::error(Error::Kind::not_finite, "the edge from node {} to {} weighs {}; weights must be finite",
                             node_text(first_ + row), node_text(targets[arc]), std::isnan(weight) ? "NaN" : "infinity");
      }
    }
  }
}

}  // namespace pairup::mpi
