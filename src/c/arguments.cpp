#include "c/arguments.hpp"

#include <array>

#include "graph/convert.hpp"
#include "graph/csr.hpp"

namespace pairup::c {
namespace {

using detail::Element;

static_assert(PAIRUP_INT32 == static_cast<int>(Element::int32) && PAIRUP_UINT32 == static_cast<int>(Element::uint32) &&
              PAIRUP_INT64 == static_cast<int>(Element::int64) && PAIRUP_UINT64 == static_cast<int>(Element::uint64) &&
              PAIRUP_FLOAT == static_cast<int>(Element::float32) &&
              PAIRUP_DOUBLE == static_cast<int>(Element::float64));

// Of a fixed size, so that running out of memory can be reported.
thread_local std::array<char, 512> last_error{};

}  // namespace

pairup_status finish(pairup_status status, std::string_view message) noexcept {
  last_error[message.copy(last_error.data(), last_error.size() - 1)] = '\0';
  return status;
}

void require_pointer(const void* pointer, std::string_view name) {
  if (pointer == nullptr) throw Error(fmt::format("{} is NULL", name));
}

Element index_type(int type, std::string_view name) {
  if (type >= PAIRUP_INT32 && type <= PAIRUP_UINT64) return static_cast<Element>(type);
  throw Error(fmt::format("{} is {}; give PAIRUP_INT32, PAIRUP_UINT32, PAIRUP_INT64 or PAIRUP_UINT64", name, type));
}

Element weight_type(int type) {
  if (type == PAIRUP_INT32 || type == PAIRUP_INT64 || type == PAIRUP_FLOAT || type == PAIRUP_DOUBLE) {
    return static_cast<Element>(type);
  }
  throw Error(fmt::format("weight_type is {}; give PAIRUP_INT32, PAIRUP_INT64, PAIRUP_FLOAT or PAIRUP_DOUBLE", type));
}

GraphView view_of(const pairup_graph* given) {
  require_pointer(given, "graph");
  if (given->node_count < 0 || given->node_count >= unmatched) {
    throw Error(fmt::format("node_count is {}; it must be from 0 to {}", given->node_count, unmatched - 1));
  }
  require_pointer(given->offsets, "offsets");
  const auto nodes = static_cast<std::size_t>(given->node_count);
  const detail::Array offsets{given->offsets, nodes + 1, index_type(given->offset_type, "offset_type")};
  const std::uint64_t arcs = graph::Offsets(offsets)[nodes];
  if (arcs > (offsets.element == Element::int32 ? INT32_MAX : INT64_MAX)) throw Error("the last offset is negative");
  if (arcs > 0) require_pointer(given->targets, "targets");
  return detail::Access::view(offsets, {given->targets, arcs, index_type(given->target_type, "target_type")},
                              given->weights == nullptr
                                  ? detail::Array{}
                                  : detail::Array{given->weights, arcs, weight_type(given->weight_type)});
}

Order order_of(int order) {
  if (order == PAIRUP_HEAVIEST) return Order::heaviest;
  if (order == PAIRUP_MAGNITUDE) return Order::magnitude;
  if (order == PAIRUP_LIGHTEST) return Order::lightest;
  throw Error(fmt::format("order is {}; give PAIRUP_HEAVIEST, PAIRUP_MAGNITUDE or PAIRUP_LIGHTEST", order));
}

Integers integers_of(const void* values, int type, std::size_t count, std::string_view type_name) {
  Integers integers;
  if (values == nullptr) return integers;
  graph::visit_array({values, count, index_type(type, type_name)}, [&]<class Value>(const Value* first) {
    if constexpr (std::is_integral_v<Value>) integers = std::span(first, count);
  });
  return integers;
}

}  // namespace pairup::c

const char* pairup_last_error() { return pairup::c::last_error.data(); }
