#include <vector>

#include "io/binary/image.hpp"
#include "io/binary/slices.hpp"
#include "io/message.hpp"

namespace pairup::io {

struct BinarySlices::State {
  std::string label;
  binary::Image image;
  Names names = image.names();
  std::vector<bool> checked = std::vector<bool>(image.sections().chunks());

  /// Checks the chunks that hold elements [begin, end) of a section.
  void touch(std::uint64_t section, std::uint64_t element_bytes, std::uint64_t begin, std::uint64_t end) {
    if (begin == end) return;
    const std::uint64_t last = (section + end * element_bytes - 1) / binary::chunk_bytes;
    for (std::uint64_t chunk = (section + begin * element_bytes) / binary::chunk_bytes; chunk <= last; ++chunk) {
      if (!checked[chunk]) image.check_chunk(chunk);
      checked[chunk] = true;
    }
  }

  std::span<const std::uint64_t> offsets(Node begin, Node end) {
    if (begin > end || end > names.count) fail(0, "there are no rows from {} to {} among {}", begin, end, names.count);
    touch(image.sections().offsets, 8, begin, std::uint64_t{end} + 1);
    image.check_offsets(begin, end);
    return image.offsets().subspan(begin, std::size_t{end} - begin + 1);
  }
};

bool BinarySlices::recognises(const std::filesystem::path& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return false;
  const ReadOptions options;
  return InputFile(path).stream(options)->peek(binary::magic.size()) == binary::magic;
}

BinarySlices::BinarySlices(const std::filesystem::path& path) {
  const InputFile file(path);
  state_ = about_file(file.label(), [&] {
    if (file.size() == 0) fail(0, "only a regular file that is not empty can be read in parts");
    return std::make_unique<State>(State{file.label(), binary::Image(binary::map_file(file))});
  });
}

BinarySlices::~BinarySlices() = default;

Node BinarySlices::node_count() const { return state_->names.count; }
std::uint64_t BinarySlices::arc_count() const { return state_->image.header().arcs; }
std::optional<Node> BinarySlices::left_count() const { return state_->names.left_count; }

std::uint64_t BinarySlices::offset(Node node) {
  return about_file(state_->label, [&] { return state_->offsets(node, node).front(); });
}

RowSlice BinarySlices::rows(Node begin, Node end) {
  return about_file(state_->label, [&] {
    const binary::Image& image = state_->image;
    const std::span<const std::uint64_t> offsets = state_->offsets(begin, end);
    const std::uint64_t first = offsets.front(), past = offsets.back();
    RowSlice slice{offsets, image.targets().subspan(first, past - first), {}};
    state_->touch(image.sections().targets, 4, first, past);
    if (image.weight_element() != detail::Element::none) {
      state_->touch(image.sections().weights, 8, first, past);
      slice.weights = {image.weights().data() + first, past - first, image.weight_element()};
    }
    static_cast<void>(image.check_rows(begin, end));
    return slice;
  });
}

std::string BinarySlices::name(Node node) {
  return about_file(state_->label, [&] {
    const Names& names = state_->names;
    if (node >= names.count) fail(0, "there is no node {} among {}", node, names.count);
    if (!names.numbered()) {
      state_->touch(state_->image.sections().name_starts, 8, node, std::uint64_t{node} + 2);
      state_->image.check_name_bounds(node);
      state_->touch(state_->image.sections().name_bytes, 1, names.starts[node], names.starts[node + 1]);
    }
    std::string name;
    names.append(name, node);
    return name;
  });
}

}  // namespace pairup::io
