// NumPy's arrays as the library's, and back.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <pairup/detail/array.hpp>
#include <pairup/error.hpp>
#include <pairup/integers.hpp>
#include <span>
#include <tuple>
#include <utility>

namespace pairup::python {

namespace nb = nanobind;

using Input = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Throws Error unless the array holds one of these types.
template <class... Types, class Array>
detail::Array erase_one_of(const Array& array) {
  detail::Element element = detail::Element::none;
  ((element = array.dtype() == nb::dtype<Types>() ? detail::element_of<Types>() : element), ...);
  if (element == detail::Element::none) throw Error("an array has a type that the library does not read");
  return {array.data(), array.size(), element};
}

inline detail::Array ids_of(const Input& array) { return erase_one_of<std::int32_t, std::int64_t>(array); }

inline detail::Array weights_of(const std::optional<Input>& array) {
  return array ? erase_one_of<double, float, std::int64_t, std::int32_t>(*array) : detail::Array{};
}

inline Integers integers_of(const std::optional<Input>& array) {
  if (!array) return {};
  const detail::Array ids = ids_of(*array);
  if (ids.element == detail::Element::int32) return std::span(static_cast<const std::int32_t*>(ids.data), ids.size);
  return std::span(static_cast<const std::int64_t*>(ids.data), ids.size);
}

/// An array over `data`, which lives as long as `owner` does.
template <class T, class Owner>
nb::object to_numpy(Owner owner, T* data, std::initializer_list<std::size_t> shape) {
  auto held = std::make_unique<Owner>(std::move(owner));
  const nb::capsule capsule(held.get(), [](void* erased) noexcept { delete static_cast<Owner*>(erased); });
  std::ignore = held.release();
  static T nothing{};  // An empty array still needs an address.
  return nb::ndarray<nb::numpy, T>(data != nullptr ? data : &nothing, shape, capsule).cast();
}

}  // namespace pairup::python
