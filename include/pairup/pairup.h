/* pairup from C99. The arrays of a METIS graph go in as they are:
 *
 *   pairup_graph graph = {nvtxs, xadj, adjncy, adjwgt,
 *                         PAIRUP_TYPE_OF(idx_t), PAIRUP_TYPE_OF(idx_t), PAIRUP_TYPE_OF(idx_t)};
 *   if (pairup_match(&graph, NULL, mates, NULL) != PAIRUP_OK) puts(pairup_last_error());
 *
 * Every array is the caller's, and none is kept. Calls may run side by side. A call that fails writes no output. */
#pragma once

/* NOLINTBEGIN: C has no `using`, <cstdint> or constexpr, and its names carry a prefix. */
#include <pairup/export.h>
#include <pairup/version.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum pairup_status {
  PAIRUP_OK = 0,
  PAIRUP_BAD_INPUT = 1, /* A bad graph, matching or option. */
  PAIRUP_OUT_OF_MEMORY = 2,
  PAIRUP_FAILED = 3,   /* Anything else, such as a thread that could not start. */
  PAIRUP_CANCELLED = 4 /* The request's stop was triggered. */
} pairup_status;

/* Element types. */
enum { PAIRUP_INT32 = 1, PAIRUP_UINT32, PAIRUP_INT64, PAIRUP_UINT64, PAIRUP_FLOAT, PAIRUP_DOUBLE };

/* The constant above for the arithmetic type T, or 0 if it has none. */
#define PAIRUP_TYPE_OF(T)                                                  \
  (sizeof(T) != 4 && sizeof(T) != 8 ? 0                                    \
   : (T)1 / 2 > 0                   ? PAIRUP_FLOAT + (sizeof(T) == 8)      \
   : (T)(-1) > 0                    ? PAIRUP_UINT32 + (sizeof(T) == 8) * 2 \
                                    : PAIRUP_INT32 + (sizeof(T) == 8) * 2)

/* Which edges go first: see pairup::Order. */
enum { PAIRUP_HEAVIEST, PAIRUP_MAGNITUDE, PAIRUP_LIGHTEST };

/* All give the same pairs: see pairup::Engine. */
enum { PAIRUP_MAILBOX, PAIRUP_PROTOCOL, PAIRUP_SEQUENTIAL };

/* A symmetric CSR with ids from 0: node u's neighbours are targets[offsets[u]] up to targets[offsets[u + 1]]. */
typedef struct pairup_graph {
  int64_t node_count;
  const void* offsets; /* node_count + 1 integers; METIS's xadj. */
  const void* targets; /* offsets[node_count] integers; adjncy. */
  const void* weights; /* As many, of any type but the unsigned ones; adjwgt. NULL makes every edge weigh 1. */
  int offset_type;
  int target_type;
  int weight_type; /* Not read if weights is NULL. */
} pairup_graph;

/* Start from PAIRUP_OPTIONS_INIT, which sets the size: by that, a later library knows which fields there are. */
typedef struct pairup_options {
  uint32_t size;
  int threads; /* 0 for PAIRUP_THREADS in the environment, or else every usable core. */
  int engine;
  int order;
  uint64_t seed; /* Among equal weights, 0 takes the lower ids first; any other number picks another fixed order. */
} pairup_options;
#define PAIRUP_OPTIONS_INIT \
  { sizeof(pairup_options), 0, PAIRUP_MAILBOX, PAIRUP_HEAVIEST, 0 }

typedef struct pairup_improve_options {
  uint32_t size;
  int threads;
  double gap;   /* Stop once weight >= (1 - gap) * upper_bound. */
  int order;    /* PAIRUP_LIGHTEST is refused. */
  int reserved; /* Must be 0. */
} pairup_improve_options;
#define PAIRUP_IMPROVE_OPTIONS_INIT \
  { sizeof(pairup_improve_options), 0, 0.005, PAIRUP_HEAVIEST, 0 }

/* A dense row-major matrix. Start from PAIRUP_MATRIX_INIT. */
typedef struct pairup_matrix {
  uint32_t size;
  int type; /* Any but the unsigned ones. */
  const void* values;
  int64_t rows, columns;
} pairup_matrix;
#define PAIRUP_MATRIX_INIT \
  { sizeof(pairup_matrix), PAIRUP_DOUBLE, NULL, 0, 0 }

/* For pairup_match_exact, pairup_assign and pairup_check. */
typedef struct pairup_exact_options {
  uint32_t size;
  int threads;
  int order;      /* PAIRUP_LIGHTEST seeks the most pairs, and among those the least total. */
  int most_pairs; /* If not 0: the most pairs, and among those the greatest total. */
  /* A file for the proof, or NULL. pairup_match_exact writes it, and pairup_check reads it. */
  const char* certificate;
  uint64_t seed; /* For pairup_check alone: that of the greedy pairs. */
} pairup_exact_options;
#define PAIRUP_EXACT_OPTIONS_INIT \
  { sizeof(pairup_exact_options), 0, PAIRUP_HEAVIEST, 0, NULL, 0 }

/* See pairup::Verdict. Start from PAIRUP_VERDICT_INIT. */
typedef struct pairup_verdict {
  uint32_t size;
  int valid, maximal, greedy, certified, optimal;
  double weight, upper_bound;
} pairup_verdict;
#define PAIRUP_VERDICT_INIT \
  { sizeof(pairup_verdict), 0, 0, 0, 0, 0, 0, 0 }

typedef struct pairup_result {
  int64_t pairs;
  double weight;
  double upper_bound; /* No matching weighs more. pairup_match proves no bound, and gives infinity. */
} pairup_result;

/* How many partners the nodes may have. Start from PAIRUP_CAPACITIES_INIT. */
typedef struct pairup_capacities {
  uint32_t size;
  int type;         /* Of `each`. */
  const void* each; /* An integer for each node, or NULL. */
  int64_t all;      /* For every node, where `each` is NULL. */
} pairup_capacities;
#define PAIRUP_CAPACITIES_INIT \
  { sizeof(pairup_capacities), PAIRUP_INT32, NULL, 1 }

/* See pairup::Rating and pairup::Leftovers. */
enum { PAIRUP_BY_WEIGHT, PAIRUP_BY_EXPANSION, PAIRUP_BY_NORMALIZED_CUT, PAIRUP_BY_DIAGONAL };
enum { PAIRUP_ALONE, PAIRUP_TWO_HOP, PAIRUP_JOIN };

/* See pairup::CoarsenOptions. Start from PAIRUP_COARSEN_OPTIONS_INIT. */
typedef struct pairup_coarsen_options {
  uint32_t size;
  int threads;
  const void* node_weights; /* METIS's vwgt, or NULL. */
  const void* groups;       /* Or NULL. */
  int64_t max_node_weight;
  uint64_t seed;
  int integer_type; /* Of those two arrays, and of the level's node weights. */
  int rating;
  int leftovers;
  int loops;
  int order;
  int reserved; /* Must be 0. */
} pairup_coarsen_options;
#define PAIRUP_COARSEN_OPTIONS_INIT                                                                               \
  {                                                                                                               \
    sizeof(pairup_coarsen_options), 0, NULL, NULL, INT64_MAX, 0, PAIRUP_INT32, PAIRUP_BY_WEIGHT, PAIRUP_ALONE, 0, \
        PAIRUP_HEAVIEST, 0                                                                                        \
  }

/* Where a coarse graph goes. Each array is as long as the fine graph's. Start from PAIRUP_LEVEL_INIT. */
typedef struct pairup_level {
  uint32_t size;
  int weight_type;
  void* offsets; /* Of the fine graph's type, as are the targets. */
  void* targets;
  void* weights; /* Or NULL, as the next two may be. */
  void* node_weights;
  void* map;          /* Of the targets' type. */
  int64_t node_count; /* Set by the call. */
} pairup_level;
#define PAIRUP_LEVEL_INIT \
  { sizeof(pairup_level), PAIRUP_INT32, NULL, NULL, NULL, NULL, NULL, 0 }

/* A rectangular CSR matrix with ids from 0: see pairup::BipartiteView. Start from PAIRUP_BIPARTITE_INIT. */
typedef struct pairup_bipartite {
  uint32_t size;
  int offset_type, target_type, weight_type; /* As in pairup_graph, as are the arrays. */
  int64_t rows, columns;
  const void *offsets, *targets, *weights;
} pairup_bipartite;
#define PAIRUP_BIPARTITE_INIT \
  { sizeof(pairup_bipartite), PAIRUP_INT32, PAIRUP_INT32, PAIRUP_DOUBLE, 0, 0, NULL, NULL, NULL }

/* See pairup::Metric. */
enum { PAIRUP_EUCLIDEAN, PAIRUP_SQEUCLIDEAN, PAIRUP_CITYBLOCK, PAIRUP_COSINE, PAIRUP_MAHALANOBIS, PAIRUP_HAVERSINE };

/* One set of points or two, each a matrix with a row for each point: see pairup::PointsView. Start from
 * PAIRUP_POINTS_INIT. */
typedef struct pairup_points {
  uint32_t size;
  int metric;
  const pairup_matrix* first;
  const pairup_matrix* second; /* Or NULL. */
  const int64_t* groups;       /* A label for each point, those of the first set first; or NULL. */
  const double* threshold;     /* Or NULL for no caliper. */
} pairup_points;
#define PAIRUP_POINTS_INIT \
  { sizeof(pairup_points), PAIRUP_EUCLIDEAN, NULL, NULL, NULL, NULL }

/* What pairup_solve is to pair: set just one of the four. Start from PAIRUP_INPUT_INIT. */
typedef struct pairup_input {
  uint32_t size;
  const pairup_graph* graph;
  const pairup_matrix* matrix;       /* Its nodes are the rows and then the columns. */
  const pairup_bipartite* bipartite; /* So are its. */
  const pairup_points* points;
} pairup_input;
#define PAIRUP_INPUT_INIT \
  { sizeof(pairup_input), NULL, NULL, NULL, NULL }

/* See pairup::Method. */
enum { PAIRUP_GREEDY, PAIRUP_IMPROVE, PAIRUP_EXACT };

/* For an option of a pairup_request that is not given. */
enum { PAIRUP_DEFAULT = -1 };

/* Lets one thread cancel the calls of others. */
typedef struct pairup_stop pairup_stop;

/* See pairup::Request. Start from PAIRUP_REQUEST_INIT. */
typedef struct pairup_request {
  uint32_t size;
  int method;
  int order;
  int most_pairs;                    /* If not 0: the most pairs first. Implies PAIRUP_EXACT. */
  const pairup_capacities* capacity; /* Or NULL for one partner each. */
  int threads;
  int engine; /* Or PAIRUP_DEFAULT. */
  uint64_t seed;
  double gap;                        /* Or PAIRUP_DEFAULT. */
  const char* certificate;           /* The proof's file, which is written or checked; or NULL. */
  const pairup_stop* stop;           /* Or NULL. */
  const pairup_capacities* at_least; /* Or NULL for no minimums. */
  const double* cost_limit;          /* Or NULL for none. Implies PAIRUP_EXACT. */
} pairup_request;
#define PAIRUP_REQUEST_INIT                                                                                            \
  {                                                                                                                    \
    sizeof(pairup_request), PAIRUP_GREEDY, PAIRUP_HEAVIEST, 0, NULL, 0, PAIRUP_DEFAULT, 0, PAIRUP_DEFAULT, NULL, NULL, \
        NULL, NULL                                                                                                     \
  }

/* Why PAIRUP_IMPROVE stopped: see pairup::Outcome. The other methods have no outcome. */
enum { PAIRUP_NO_OUTCOME, PAIRUP_WITHIN_GAP, PAIRUP_STALLED };

/* Where a solution goes: see pairup::Solution. Start from PAIRUP_SOLUTION_INIT. Each array may be NULL.
 * If there are more pairs than max_pairs, the call fails with PAIRUP_BAD_INPUT, and only after it has solved. */
typedef struct pairup_solution {
  uint32_t size;
  int64_t max_pairs; /* How many pairs the next two can hold. Half the nodes will do, or half the capacities' sum. */
  int64_t* pairs;    /* Gets two nodes for each pair, the lower first, in node order. */
  double* weights;   /* Gets each pair's weight. */
  double* duals;     /* Holds a double for each node. The call sets has_duals if it fills them. */

  /* The call sets the rest. */
  int64_t pair_count;
  double weight;
  double upper_bound;
  int outcome;
  int has_duals; /* Whether `duals` was filled: only by PAIRUP_EXACT, on a graph with no odd cycle. */
  int precision_lost;
  int reserved; /* Not written. */
} pairup_solution;
#define PAIRUP_SOLUTION_INIT \
  { sizeof(pairup_solution), 0, NULL, NULL, NULL, 0, 0, 0, PAIRUP_NO_OUTCOME, 0, 0, 0 }

/* What pairup_last_error_kind returns: see pairup::Error::Kind. These are no statuses. */
enum {
  PAIRUP_ERROR_NONE, /* The call did not end with PAIRUP_BAD_INPUT. */
  PAIRUP_ERROR_BAD_INPUT,
  PAIRUP_ERROR_BAD_OPTION,
  PAIRUP_ERROR_BAD_FILE,
  PAIRUP_ERROR_NOT_FINITE,
  PAIRUP_ERROR_NOT_SYMMETRIC,
  PAIRUP_ERROR_ODD_CYCLE,
  PAIRUP_ERROR_OVERFLOW
};

/* One call for every method and input: see pairup::solve. `request` may be NULL. The calls below each do a part of
 * what it does. */
PAIRUP_API pairup_status pairup_solve(const pairup_input* input, const pairup_request* request,
                                      pairup_solution* solution);

/* Checks `pair_count` pairs, laid out as in a pairup_solution, and the request's certificate if it names one: see
 * pairup::check_pairs. Pairs or a proof that do not hold are no failure of the call: the verdict tells, and
 * pairup_last_error says why. An end that is no node is an error. The goal is the certificate's unless the request
 * names one, so set PAIRUP_EXACT to accept only a proof of the most weight. `request` may be NULL. */
PAIRUP_API pairup_status pairup_check_pairs(const pairup_input* input, const pairup_request* request,
                                            const int64_t* pairs, int64_t pair_count, pairup_verdict* verdict);

/* pairup_stop_new returns NULL if memory runs out. After pairup_stop_trigger, which any thread may call, every call
 * that has this stop in its request soon returns PAIRUP_CANCELLED. Free a stop only when no call has it. */
PAIRUP_API pairup_stop* pairup_stop_new(void);
PAIRUP_API void pairup_stop_trigger(pairup_stop* stop);
PAIRUP_API void pairup_stop_free(pairup_stop* stop);

/* Finds the greedy matching. `mates` gets node_count integers of the targets' type: each node's mate, or -1 (cast to
 * that type) for none. `options` and `result` may be NULL. */
PAIRUP_API pairup_status pairup_match(const pairup_graph* graph, const pairup_options* options, void* mates,
                                      pairup_result* result);

/* Replaces the matching in `mates` by one that weighs no less. `prices` gets the node_count numbers that prove the
 * bound: see pairup::Improvement. `options`, `prices` and `result` may be NULL. */
PAIRUP_API pairup_status pairup_improve(const pairup_graph* graph, const pairup_improve_options* options, void* mates,
                                        double* prices, pairup_result* result);

/* Finds the best matching: see pairup::match_exact. `options` and `result` may be NULL. The result's upper_bound is its
 * weight, or infinity where the most pairs come first. */
PAIRUP_API pairup_status pairup_match_exact(const pairup_graph* graph, const pairup_exact_options* options, void* mates,
                                            pairup_result* result);

/* The same for a matrix: see pairup::assign. The nodes are the rows and then the columns, and `mates` has room for all.
 */
PAIRUP_API pairup_status pairup_assign(const pairup_matrix* matrix, const pairup_exact_options* options, int64_t* mates,
                                       pairup_result* result);

/* Checks `mates`, and the certificate if there is one. Pairs or a proof that do not hold are no failure of the call:
 * the verdict tells, and pairup_last_error says why. `options` may be NULL. */
PAIRUP_API pairup_status pairup_check(const pairup_graph* graph, const pairup_exact_options* options, const void* mates,
                                      pairup_verdict* verdict);

/* See pairup::b_match, b_match_exact and b_check. A pair is two integers of the targets' type, and `pairs` has room for
 * `count` pairs: half the capacities' sum will do, and so will half the arcs. `result` tells how many were written.
 * If it is NULL, the rest of `pairs` is filled with -1 (cast to that type). */
PAIRUP_API pairup_status pairup_b_match(const pairup_graph* graph, const pairup_capacities* capacities,
                                        const pairup_options* options, void* pairs, int64_t count,
                                        pairup_result* result);
PAIRUP_API pairup_status pairup_b_match_exact(const pairup_graph* graph, const pairup_capacities* capacities,
                                              const pairup_exact_options* options, void* pairs, int64_t count,
                                              pairup_result* result);
PAIRUP_API pairup_status pairup_b_check(const pairup_graph* graph, const pairup_capacities* capacities,
                                        const pairup_exact_options* options, const void* pairs, int64_t count,
                                        pairup_verdict* verdict);

/* See pairup::coarsen and pairup::contract; `map` is of the targets' type. A value that its array's type would round
 * or overflow is an error. `options` may be NULL. */
PAIRUP_API pairup_status pairup_coarsen(const pairup_graph* graph, const pairup_coarsen_options* options,
                                        pairup_level* level);
PAIRUP_API pairup_status pairup_contract(const pairup_graph* graph, const void* map,
                                         const pairup_coarsen_options* options, pairup_level* level);

/* Checks all of a graph, its symmetry too. */
PAIRUP_API pairup_status pairup_validate(const pairup_graph* graph);

/* Why this thread's latest call failed, or "" if it did not. Valid until the thread's next call. */
PAIRUP_API const char* pairup_last_error(void);

/* The same as data: see pairup::Error. The kind is one of PAIRUP_ERROR_*. The node at `index`, from 0, is -1 if the
 * error names fewer. The option is the name of a field, such as "gap", or "". */
PAIRUP_API int pairup_last_error_kind(void);
PAIRUP_API int64_t pairup_last_error_node(int index);
PAIRUP_API const char* pairup_last_error_option(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND */
