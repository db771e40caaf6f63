// read_graph for bytes in memory, with chunks of any size: for tests and fuzzers.
#pragma once

#include <cstddef>
#include <filesystem>
#include <pairup/io.hpp>
#include <string_view>

#include "io/text/text_source.hpp"

namespace pairup::io {

/// As if the bytes were in a file called `name`.
[[nodiscard]] NamedGraph read_bytes(std::string_view bytes, const std::filesystem::path& name,
                                    const ReadOptions& options = {},
                                    std::size_t chunk_bytes = TextSource::usual_chunk_bytes);

}  // namespace pairup::io
