// Copies between arrays of any element types, with no value changed.
#pragma once

#include <cstdint>
#include <pairup/detail/array.hpp>
#include <string_view>

namespace pairup::graph {

/// Calls visitor(first) with the type restored.
template <class Visitor>
void visit_array(const detail::Array& array, Visitor visitor) {
  using detail::Element;
  if (array.element == Element::int32) visitor(static_cast<const std::int32_t*>(array.data));
  if (array.element == Element::uint32) visitor(static_cast<const std::uint32_t*>(array.data));
  if (array.element == Element::int64) visitor(static_cast<const std::int64_t*>(array.data));
  if (array.element == Element::uint64) visitor(static_cast<const std::uint64_t*>(array.data));
  if (array.element == Element::float32) visitor(static_cast<const float*>(array.data));
  if (array.element == Element::float64) visitor(static_cast<const double*>(array.data));
}

/// Throws an Error that has `name` unless `to` is long enough, and its type holds each value exactly.
void require_fit(const detail::Array& from, const detail::Array& to, std::string_view name);

/// They must fit, and `to` be writable.
void convert(const detail::Array& from, const detail::Array& to);

}  // namespace pairup::graph
