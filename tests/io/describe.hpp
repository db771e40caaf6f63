// A file's graph as one line of text, so that tests can state and compare it.
#pragma once

#include <pairup/io.hpp>
#include <string>

namespace pairup::testing {

/// The edges in node order, such as "a-b:3 b-c:0.5". Weights are exact, and left out if there are none.
[[nodiscard]] std::string edges_of(const NamedGraph& file);

/// The names in node order, with "|" between the sides.
[[nodiscard]] std::string names_of(const NamedGraph& file);

/// Everything that reading gives.
[[nodiscard]] std::string describe(const NamedGraph& file);

}  // namespace pairup::testing
