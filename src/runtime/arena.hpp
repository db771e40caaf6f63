// The only door to oneTBB. Use Team, which adds the ordering that ThreadSanitizer can see.
#pragma once

namespace pairup::runtime {

/// The threads of one call. They are oneTBB's, but for two cases that it does not survive: a process that was forked,
/// and a system that refuses threads.
struct Arena;

/// Turns `threads`, as in Options, into how many the call has. Returns null if those are the caller's own arena's.
Arena* open_arena(int& threads);
void close_arena(Arena* arena) noexcept;

/// Calls lane(job, i) for each i below `lanes`, in `arena` or, if that is null, in the caller's own.
void run_lanes(Arena* arena, int lanes, void (*lane)(void*, int), void* job);

}  // namespace pairup::runtime
