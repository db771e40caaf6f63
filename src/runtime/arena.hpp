// The only door to oneTBB. Use Team, which adds the ordering that ThreadSanitizer can see.
#pragma once

namespace pairup::runtime {

/// The threads of one call. They are oneTBB's, except where that cannot serve: in a process that was forked, after the
/// system has refused it a thread or memory, and where OpenMP's pinning has hidden cores from it.
///
/// No arena outlives its call, so the host can still shut oneTBB down.
struct Arena;

/// Turns `threads`, as in Options, into how many the call has. Null means that the call runs inline, or in the
/// caller's own arena. After a fork or a failure oneTBB is not asked, so a host's global_control sets no limit.
Arena* open_arena(int& threads);

/// `arena` must not be null.
void close_arena(Arena* arena) noexcept;

/// Calls lane(job, i) for each i below `lanes`, in `arena` or, if that is null, in the caller's own.
void run_lanes(Arena* arena, int lanes, void (*lane)(void*, int), void* job);

/// oneTBB ends its workers with the last thread that has used it. This makes the calling thread count as one, for a
/// caller that hands each call to a new thread. It starts no worker.
void hold_workers() noexcept;

}  // namespace pairup::runtime
