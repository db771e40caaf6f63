#include "io/write/sink.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <new>
#include <vector>

#include "io/text/text_source.hpp"

namespace pairup::io {

struct Sink::Packer {
  Packer() {
    constexpr int gzip_wrapper = 16, memory_level = 8;
    if (deflateInit2(&state, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + gzip_wrapper, memory_level, Z_DEFAULT_STRATEGY) !=
        Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~Packer() { deflateEnd(&state); }
  Packer(const Packer&) = delete;
  Packer& operator=(const Packer&) = delete;

  z_stream state{};
  std::array<char, std::size_t{1} << 16> packed{};
};

Sink::Sink(const std::filesystem::path& path, const WriteOptions& options, runtime::Team& team)
    : file_(path), options_(options), team_(team) {
  if (lower_case(path.extension().string()) == ".gz") packer_ = std::make_unique<Packer>();
}

Sink::~Sink() = default;

void Sink::pack(std::string_view bytes, bool last) {
  z_stream& state = packer_->state;
  state.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  state.avail_in = static_cast<uInt>(bytes.size());
  do {
    state.next_out = reinterpret_cast<Bytef*>(packer_->packed.data());
    state.avail_out = static_cast<uInt>(packer_->packed.size());
    deflate(&state, last ? Z_FINISH : Z_NO_FLUSH);
    file_.write({packer_->packed.data(), packer_->packed.size() - state.avail_out});
  } while (state.avail_out == 0);
}

void Sink::write(std::string_view bytes) {
  if (!packer_) return file_.write(bytes);
  constexpr std::size_t step = std::size_t{1} << 20;
  for (std::size_t at = 0; at < bytes.size(); at += step) pack(bytes.substr(at, step), false);
}

void Sink::write_rows(const GraphView& graph, Node end, const std::function<void(Node, std::string&)>& format) {
  constexpr std::uint64_t piece_work = std::uint64_t{1} << 15;
  const auto work_before = [&graph](Node node) { return graph.offset(node) + node; };
  struct alignas(runtime::cache_line) Piece {
    Node begin = 0, end = 0;
    std::string text;
  };
  std::vector<Piece> pieces(8 * static_cast<std::size_t>(team_.size()));
  for (Node next = 0; next < end;) {
    for (Piece& piece : pieces) {
      piece.begin = next;
      for (const std::uint64_t goal = work_before(next) + piece_work; next < end && work_before(next) < goal;) ++next;
      piece.end = next;
    }
    team_.for_blocks(pieces.size(), 1, [&](std::size_t index, std::size_t, int) {
      Piece& piece = pieces[index];
      piece.text.clear();
      for (Node node = piece.begin; node < piece.end; ++node) format(node, piece.text);
    });
    for (const Piece& piece : pieces) write(piece.text);
    report(work_before(next), work_before(end));
  }
}

void Sink::report(std::uint64_t done, std::uint64_t total) const {
  if (options_.progress) options_.progress(done, total);
  team_.checkpoint();
}

void Sink::commit() {
  if (packer_) pack({}, true);
  team_.checkpoint();
  file_.commit();
}

}  // namespace pairup::io
