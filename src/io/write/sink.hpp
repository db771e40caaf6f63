// Where a writer's bytes go.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <pairup/io.hpp>
#include <string>
#include <string_view>

#include "io/write/output_file.hpp"
#include "runtime/team.hpp"

namespace pairup::io {

/// An OutputFile, through gzip if its name ends in .gz.
class Sink {
 public:
  Sink(const std::filesystem::path& path, const WriteOptions& options, runtime::Team& team);
  ~Sink();

  void write(std::string_view bytes);

  /// Calls format(node, text) for many nodes side by side, and writes their texts in node order.
  void write_rows(const GraphView& graph, Node end, const std::function<void(Node, std::string&)>& format);

  /// Throws Cancelled if the call was stopped.
  void report(std::uint64_t done, std::uint64_t total) const;

  void commit();

 private:
  struct Packer;
  void pack(std::string_view bytes, bool last);

  OutputFile file_;
  const WriteOptions& options_;
  runtime::Team& team_;
  std::unique_ptr<Packer> packer_;
};

}  // namespace pairup::io
