// Tells a text file's format from its first lines and its name.
#pragma once

#include <filesystem>
#include <pairup/io.hpp>
#include <string>

#include "io/text/text_source.hpp"

namespace pairup::io {

/// In lower case, looking past a last ".gz".
[[nodiscard]] std::string extension_of(const std::filesystem::path& path);

/// Format::automatic for an extension that says nothing.
[[nodiscard]] Format format_of_extension(std::string_view extension);

/// Throws BadInput if the text is sound both as METIS and as a table, and nothing says which it is.
[[nodiscard]] Format detect_format(TextSource::Sample sample, Format by_extension);

}  // namespace pairup::io
