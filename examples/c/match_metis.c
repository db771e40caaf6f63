/* The first step of coarsening a mesh, from C, on the arrays that a METIS user already has.
 *
 *   cc -std=c99 match_metis.c $(pkg-config --cflags --libs pairup) -o match_metis && ./match_metis ../mesh.graph */
#include <inttypes.h>
#include <pairup/pairup.h>
#include <stdio.h>
#include <stdlib.h>

typedef int32_t idx_t; /* As in metis.h; int64_t does as well. */

static void require(int holds, const char* fault) {
  if (holds) return;
  fprintf(stderr, "%s\n", fault);
  exit(2);
}

/* Reads the line's next number, or returns 0 at its end. Passes over comments. */
static int next_on_line(FILE* file, idx_t* number) {
  int c = getc(file);
  while (c == ' ' || c == '\t' || c == '\r' || c == '%') {
    if (c == '%') {
      while (c != '\n' && c != EOF) c = getc(file);
    }
    c = getc(file);
  }
  if (c == '\n' || c == EOF) return 0;
  ungetc(c, file);
  require(fscanf(file, "%" SCNd32, number) == 1, "not a METIS graph");
  return 1;
}

int main(int argc, char** argv) {
  require(argc == 2, "usage: match_metis GRAPH");
  FILE* file = fopen(argv[1], "r");
  require(file != NULL, "cannot open the graph");

  idx_t nvtxs = 0, edges = 0, format = 0, id = 0;
  require(next_on_line(file, &nvtxs) && next_on_line(file, &edges), "not a METIS graph");
  require(nvtxs >= 0 && edges >= 0 && edges < INT32_MAX / 2, "bad sizes in the header");
  if (next_on_line(file, &format)) require(format <= 1 && !next_on_line(file, &id), "node weights are not read here");

  idx_t* xadj = calloc((size_t)nvtxs + 1, sizeof(idx_t));
  idx_t* adjncy = calloc(2 * (size_t)edges + 1, sizeof(idx_t));
  idx_t* adjwgt = format == 1 ? calloc(2 * (size_t)edges + 1, sizeof(idx_t)) : NULL;
  idx_t* mates = calloc((size_t)nvtxs + 1, sizeof(idx_t));
  require(xadj && adjncy && mates && (adjwgt || format != 1), "out of memory");
  for (idx_t node = 0, arc = 0; node < nvtxs; xadj[++node] = arc) {
    for (; next_on_line(file, &id); ++arc) {
      require(arc < 2 * edges, "more edges than the header says");
      adjncy[arc] = id - 1;
      if (adjwgt) require(next_on_line(file, &adjwgt[arc]), "an edge has no weight");
    }
  }
  fclose(file);

  const int type = PAIRUP_TYPE_OF(idx_t);
  const pairup_graph graph = {nvtxs, xadj, adjncy, adjwgt, type, type, type};
  pairup_options options = PAIRUP_OPTIONS_INIT;
  options.threads = 2;
  pairup_result result;
  const pairup_status status = pairup_match(&graph, &options, mates, &result);
  require(status == PAIRUP_OK, pairup_last_error());
  printf("level 0: %" PRId32 " nodes, %" PRId64 " pairs, weight %g\n", nvtxs, result.pairs, result.weight);

  free(xadj);
  free(adjncy);
  free(adjwgt);
  free(mates);
  return 0;
}
