// The only door to oneTBB. Use Team, which adds the ordering that ThreadSanitizer can see.
#pragma once

namespace pairup::runtime {

struct Arena;

/// How many threads a request for `threads` gets: within oneTBB's limit, or for 0 those of the caller's arena.
int available_threads(int threads);

Arena* open_arena(int threads);
void close_arena(Arena* arena) noexcept;

/// Calls lane(job, i) for each i below `lanes`, in `arena` or, if that is null, in the caller's own.
void run_lanes(Arena* arena, int lanes, void (*lane)(void*, int), void* job);

}  // namespace pairup::runtime
