// pairup: pairs up the nodes of a weighted graph. This is the one header to include.
//
//   pairup::GraphView graph(offsets, targets, weights);
//   pairup::Matching pairs = pairup::match(graph, {.threads = 8});
//   pairup::Node mate_of_first = pairs.mates()[0];
#pragma once

#include <pairup/assign.hpp>
#include <pairup/b_match.hpp>
#include <pairup/check.hpp>
#include <pairup/coarsen.hpp>
#include <pairup/error.hpp>
#include <pairup/exact.hpp>
#include <pairup/graph.hpp>
#include <pairup/improve.hpp>
#include <pairup/io.hpp>
#include <pairup/match.hpp>
