// Erases the element type of a caller's array, so that the library is compiled once. Not for direct use.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <type_traits>

namespace pairup::detail {

enum class Element : std::uint8_t { none, int32, uint32, int64, uint64, float32, float64 };

struct Array {
  const void* data = nullptr;
  std::size_t size = 0;
  Element element = Element::none;
};

template <class T>
concept Index = std::integral<T> &&(sizeof(T) == 4 || sizeof(T) == 8);

template <class T>
concept Weight = std::same_as<T, float> || std::same_as<T, double> ||(Index<T>&& std::is_signed_v<T>);

template <class R>
concept Contiguous = std::ranges::contiguous_range<R> && std::ranges::sized_range<R>;

template <class R>
concept IndexRange = Contiguous<R> && Index<std::ranges::range_value_t<R>>;

template <class R>
concept WeightRange = Contiguous<R> && Weight<std::ranges::range_value_t<R>>;

/// An lvalue, or a range such as std::span whose elements outlive it.
template <class R>
concept Lasting = std::ranges::borrowed_range<R>;

template <class T>
constexpr Element element_of() {
  if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? Element::float32 : Element::float64;
  if (std::is_signed_v<T>) return sizeof(T) == 4 ? Element::int32 : Element::int64;
  return sizeof(T) == 4 ? Element::uint32 : Element::uint64;
}

template <Contiguous R>
Array erase(R& range) {
  return {std::ranges::data(range), static_cast<std::size_t>(std::ranges::size(range)),
          element_of<std::ranges::range_value_t<R>>()};
}

template <Contiguous R>
requires std::ranges::output_range<R, std::ranges::range_value_t<R>> Array erase_output(R& range) {
  return erase(range);
}

/// The library's own way into the public classes.
struct Access;

}  // namespace pairup::detail
