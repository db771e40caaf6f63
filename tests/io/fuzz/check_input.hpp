// What must hold for any bytes at all. The fuzzers and a seeded test share it.
#pragma once

#include <pairup/io.hpp>
#include <string_view>

namespace pairup::testing {

/// The input's last three bytes choose the options, and the rest is the file. Reading must give a sound graph or a
/// printable Error, the same in chunks of any size; the graph must come back from each format that agrees to hold it.
/// Throws std::logic_error otherwise. Says whether there was a graph.
bool check_input(std::string_view input, Format format);

}  // namespace pairup::testing
