// pairup._core: the calls that the Python code is written on. Their types are in _core.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <charconv>
#include <cmath>
#include <cstring>
#include <pairup/pairup.hpp>
#include <sstream>
#include <system_error>

#include "arrays.hpp"
#include "assign/assign.hpp"
#include "coarsening.hpp"
#include "frames.hpp"
#include "graph/access.hpp"
#include "interruptible.hpp"
#include "io/edges/fold.hpp"
#include "io/edges/threshold.hpp"
#include "io/names/names.hpp"
#include "method.hpp"
#include "partners.hpp"
#include "runtime/buffer.hpp"
#include "source.hpp"
#include "survey.hpp"
#include "verify/certificate.hpp"

namespace pairup::python {
namespace {

using detail::Access;

bool has_finite_weights(const GraphView& graph) {
  for (std::uint64_t arc = 0; arc < graph.arc_count(); ++arc) {
    if (!std::isfinite(graph.weight(arc))) return false;
  }
  return true;
}

std::optional<Source> view(const Input& offsets, const Input& targets, const std::optional<Input>& weights,
                           const ReadOptions& options) {
  const GraphView graph = Access::view(ids_of(offsets), ids_of(targets), weights_of(weights));
  std::optional<NamedGraph> file;
  run_interruptibly(graph.arc_count(), [&](const std::stop_token& stop) {
    runtime::Team team(runtime::threads_for(graph.arc_count(), options.threads), stop);
    const Survey found = survey(graph, options.order, team);
    // A threshold would hide a weight that is not finite, which folding names.
    if (!found.ready || (options.threshold && !has_finite_weights(graph))) return;
    file.emplace().graph = Access::graph(graph, nullptr);
    file->ignored = {.loops = found.loops, .non_positive = found.non_positive};
    io::apply_threshold(*file, options, team);
  });
  if (!file) return std::nullopt;
  return Source{*file, {offsets, targets, weights.value_or(Input())}};
}

bool entries_are_symmetric(const Input& rows, const Input& columns, const std::optional<Input>& weights, int threads) {
  if (columns.size() != rows.size() || (weights && weights->size() != rows.size())) {
    throw Error("the matrix's arrays differ in length");
  }
  bool symmetric = false;
  run_interruptibly(rows.size(), [&](const std::stop_token& stop) {
    runtime::Team team(runtime::threads_for(rows.size(), threads), stop);
    symmetric = is_symmetric(ids_of(rows), ids_of(columns), weights_of(weights), team);
  });
  return symmetric;
}

Source fold(std::uint64_t node_count, std::optional<std::uint64_t> right_count, const Input& sources,
            const Input& targets, const std::optional<Input>& weights, ReadOptions options) {
  Source source;
  run_interruptibly(sources.size() + node_count + right_count.value_or(0), [&](const std::stop_token& stop) {
    options.stop = stop;
    source.file =
        io::fold_edges(node_count, right_count, ids_of(sources), ids_of(targets), weights_of(weights), options);
  });
  return source;
}

std::span<const Node> nodes_in(const Input& array) {
  return {static_cast<const Node*>(erase_one_of<std::int32_t>(array).data), array.size()};
}

Source fold_cells(Node node_count, std::optional<Node> left_count, const Input& node_of_row,
                  const Input& node_of_column, const Input& rows, const Input& columns, const Input& weights,
                  std::uint64_t dropped_zeros, ReadOptions options) {
  Source source;
  const io::Cells cells{nodes_in(node_of_row), nodes_in(node_of_column), dropped_zeros};
  run_interruptibly(rows.size(), [&](const std::stop_token& stop) {
    options.stop = stop;
    source.file =
        io::fold_cells(node_count, left_count, cells, ids_of(rows), ids_of(columns), weights_of(weights), options);
  });
  return source;
}

Source read(const nb::bytes& path, ReadOptions options) {
  const std::string name(path.c_str(), path.size());
  Source source;
  run_interruptibly(unknown_size, [&](const std::stop_token& stop) {
    options.stop = stop;
    source.file = read_graph(name, options);
  });
  return source;
}

nb::object decode(std::string_view text, const char* errors) {
  PyObject* const decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), errors);
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

/// None for a numbered file, an array where every name is an int64, and else a list of str.
nb::object names_of(const Source& source) {
  const io::Names& names = io::Names::of(source.file);
  if (names.numbered()) return nb::none();
  std::vector<std::int64_t> values;
  for (Node node = 0; names.numeric && node < names.count; ++node) {
    const std::string_view text = names.text(node);
    std::int64_t value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) break;
    values.push_back(value);
  }
  if (values.size() == names.count) {
    std::int64_t* const data = values.data();
    return to_numpy(std::move(values), data, {names.count});
  }
  nb::list texts;
  for (Node node = 0; node < names.count; ++node) texts.append(decode(names.text(node), "surrogateescape"));
  return texts;
}

/// Each pair once, lower node first, in node order.
runtime::Buffer<std::int64_t> list_pairs(const Matching& matching) {
  // Every node is written and only some are kept, since a branch on that would be mispredicted: hence the spare pair.
  runtime::Buffer<std::int64_t> pairs(2 * (matching.size() + 1));
  std::int64_t* next = pairs.data();
  std::int64_t node = 0;
  for (const Node mate : matching.mates()) {
    next[0] = node;
    next[1] = mate;
    next += static_cast<Node>(mate + 1) > ++node ? 2 : 0;  // `unmatched` wraps around to 0.
  }
  return pairs;
}

nb::tuple as_tuple(Improvement answer, runtime::Buffer<std::int64_t> pairs, bool improved,
                   const std::optional<Certificate>& proof) {
  const Matching& matching = answer.matching;
  const std::size_t nodes = matching.mates().size();
  // Nothing else refers to this matching, so Python may as well write to its mates.
  auto* const mates = const_cast<Node*>(matching.mates().data());
  std::int64_t* const ends = pairs.data();
  double* const prices = answer.prices.data();
  return nb::make_tuple(to_numpy(matching, mates, {nodes}), to_numpy(std::move(pairs), ends, {matching.size(), 2}),
                        matching.weight(), improved ? nb::cast(answer.upper_bound) : nb::none(),
                        improved ? to_numpy(std::move(answer.prices), prices, {nodes}) : nb::none(), proof);
}

nb::tuple match_source(const Source& source, const Method& method, const ReadOptions& options) {
  const Graph& graph = source.file.graph;
  const int threads = options.threads;
  const Order order = options.order;
  const std::optional<double> gap = method.gap;
  Improvement answer;
  std::optional<Certificate> proof;
  runtime::Buffer<std::int64_t> pairs;
  // The solvers take some hundred times as long for each arc.
  const std::size_t size = (graph.arc_count() + graph.node_count()) * (gap || method.exact ? 128 : 1);
  run_interruptibly(size, [&](const std::stop_token& stop) {
    if (method.exact) {
      const Optimum best = match_exact(graph, method.to_solve(options, stop));
      answer.matching = best.matching;
      proof = best.certificate;
    } else {
      answer.matching = match(graph, method.to_match(options, stop));
    }
    if (gap) {
      answer = improve(graph, answer.matching, {.threads = threads, .gap = *gap, .order = order, .stop = stop});
      proof = Certificate(answer);
    }
    pairs = list_pairs(answer.matching);
  });
  return as_tuple(std::move(answer), std::move(pairs), gap.has_value(), proof);
}

/// `values` has `rows` rows in memory, which with `columns_first` are the caller's columns.
nb::tuple match_table(const Input& values, std::size_t rows, std::size_t columns, bool columns_first,
                      const Method& method, const ReadOptions& options) {
  const assignment::Table table{Access::matrix(weights_of(values), rows, columns),
                                graph::Goal(options.order, method.most_pairs), columns_first,
                                options.order != Order::lightest, options.threshold};
  Improvement answer;
  std::optional<Certificate> proof;
  runtime::Buffer<std::int64_t> pairs;
  run_interruptibly(method.exact ? values.size() : values.size() / 16, [&](const std::stop_token& stop) {
    runtime::Team team(assignment::threads_for(table.matrix, options.threads), stop);
    if (method.exact) {
      const Optimum best = assignment::solve(table, {}, team);
      answer.matching = best.matching;
      proof = best.certificate;
    } else {
      answer.matching = assignment::match_greedily(table, method.seed, team);
    }
    pairs = list_pairs(answer.matching);
  });
  return as_tuple(std::move(answer), std::move(pairs), false, proof);
}

/// The rows that have a column, and those columns, as the two rows of one array. Short, since trackers call it often.
nb::object assign_all(const nb::ndarray<nb::ro, nb::ndim<2>, nb::c_contig, nb::device::cpu>& values, bool columns_first,
                      bool maximize) {
  const std::size_t rows = values.shape(0), columns = values.shape(1), first_count = columns_first ? columns : rows;
  const assignment::Table table{
      Access::matrix(erase_one_of<double, float, std::int64_t, std::int32_t>(values), rows, columns),
      graph::Goal(maximize ? Order::heaviest : Order::lightest, true), columns_first};
  Matching matching;
  run_interruptibly(values.size(), [&](const std::stop_token& stop) {
    runtime::Team team(assignment::threads_for(table.matrix, 0), stop);
    matching = assignment::solve(table, {}, team).matching;
  });
  std::vector<std::int64_t> ends(2 * matching.size());
  for (std::size_t node = 0, pair = 0; node < first_count; ++node) {
    if (matching.mates()[node] == unmatched) continue;
    ends[pair] = static_cast<std::int64_t>(node);
    ends[matching.size() + pair++] = static_cast<std::int64_t>(matching.mates()[node] - first_count);
  }
  std::int64_t* const data = ends.data();
  return to_numpy(std::move(ends), data, {2, matching.size()});
}

nb::tuple check_source(const Source& source, const Input& mates, const Method& method, const ReadOptions& options,
                       const std::optional<Certificate>& proof) {
  const std::span ids = nodes_in(mates);
  Verdict found;
  run_interruptibly(source.file.graph.arc_count(), [&](const std::stop_token& stop) {
    found = check(source.file.graph, ids, method.to_check(options, proof, stop));
  });
  return fields_of(found);
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    PyErr_SetObject(PyExc_ValueError, decode(error.what(), "backslashreplace").ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), decode(error.what(), "backslashreplace")).ptr());
  }
}

void define_options(nb::module_& module) {
  nb::enum_<Order>(module, "Order")
      .value("heaviest", Order::heaviest)
      .value("magnitude", Order::magnitude)
      .value("lightest", Order::lightest);
  nb::enum_<Engine>(module, "Engine")
      .value("mailbox", Engine::mailbox)
      .value("protocol", Engine::protocol)
      .value("sequential", Engine::sequential);
  nb::enum_<Repeats>(module, "Repeats")
      .value("max", Repeats::max)
      .value("min", Repeats::min)
      .value("sum", Repeats::sum);
  nb::enum_<Format>(module, "Format")
      .value("mtx", Format::matrix_market)
      .value("metis", Format::metis)
      .value("dimacs", Format::dimacs)
      .value("table", Format::table)
      .value("pairup", Format::pairup)
      .value("matrix", Format::matrix)
      .value("sif", Format::sif);
  nb::enum_<Missing>(module, "Missing").value("error", Missing::error).value("skip", Missing::skip);
  nb::class_<Method>(module, "Method")
      .def(nb::init<>())
      .def_rw("engine", &Method::engine)
      .def_rw("gap", &Method::gap, nb::arg().none())
      .def_rw("exact", &Method::exact)
      .def_rw("most_pairs", &Method::most_pairs)
      .def_rw("seed", &Method::seed);
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def_rw("threads", &ReadOptions::threads)
      .def_rw("format", &ReadOptions::format)
      .def_rw("order", &ReadOptions::order)
      .def_rw("repeats", &ReadOptions::repeats)
      .def_rw("bipartite", &ReadOptions::bipartite)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("header", &ReadOptions::header, nb::arg().none())
      .def_rw("delimiter", &ReadOptions::delimiter)
      .def_rw("decimal", &ReadOptions::decimal)
      .def_rw("encoding", &ReadOptions::encoding)
      .def_rw("missing", &ReadOptions::missing)
      .def_rw("threshold", &ReadOptions::threshold, nb::arg().none());
}

void define(nb::module_& module) {
  nb::register_exception_translator(translate);
  module.attr("version") = PAIRUP_PYTHON_VERSION;
  nb::set_leak_warnings(false);  // a daemon thread's objects are never freed
  // NumPy's comparisons and casts follow the thread's mode too.
  struct Mode {
    std::optional<runtime::DefaultFloatMode> held;
  };
  nb::class_<Mode>(module, "DefaultFloatMode")
      .def(nb::init<>())
      .def("__enter__", [](Mode& mode) { mode.held.emplace(); })
      .def("__exit__", [](Mode& mode, const nb::args&) { mode.held.reset(); });
  define_options(module);
  define_frames(module);
  define_coarsening(module);
  define_partners(module);
  // A result holds one, and must still go through pickle.
  nb::class_<Certificate>(module, "Certificate")
      .def("__getstate__",
           [](const Certificate& proof) {
             std::string text;
             certificate::write(proof, [&](std::string_view piece) { text += piece; });
             return text;
           })
      .def("__setstate__", [](Certificate& proof, const std::string& text) {
        std::istringstream stream(text);
        new (&proof) Certificate(certificate::read(stream, "the pickle"));
      });
  nb::class_<Source>(module, "Graph")
      .def_prop_ro("node_count", [](const Source& source) { return source.file.graph.node_count(); })
      .def_prop_ro("left_count", [](const Source& source) { return source.file.left_count(); })
      .def_prop_ro("loops", [](const Source& source) { return source.file.ignored.loops; })
      .def_prop_ro("repeats", [](const Source& source) { return source.file.ignored.repeats; })
      .def_prop_ro("non_positive", [](const Source& source) { return source.file.ignored.non_positive; })
      .def_prop_ro("warnings", [](const Source& source) { return source.file.warnings; })
      .def("names", names_of);

  // No array is converted, so none is ever copied or rounded here.
  const auto array = nb::arg().noconvert();
  const auto weights = nb::arg().noconvert().none();
  module.def("view", view, array, array, weights, nb::arg());
  module.def("is_symmetric", entries_are_symmetric, array, array, weights, nb::arg());
  module.def("fold", fold, nb::arg(), nb::arg().none(), array, array, weights, nb::arg());
  module.def("fold_cells", fold_cells, nb::arg(), nb::arg().none(), array, array, array, array, array, nb::arg(),
             nb::arg());
  module.def("read", read);
  module.def("match", match_source);
  module.def("match_table", match_table, array, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
  module.def("assign_all", assign_all, array, nb::arg(), nb::arg());
  module.def("check", check_source, nb::arg(), array, nb::arg(), nb::arg(), nb::arg().none());
  module.def("read_certificate", [](const nb::bytes& path) { return read_certificate(path.c_str()); });
  module.def("write_certificate",
             [](const Certificate& proof, const nb::bytes& path) { write_certificate(proof, path.c_str()); });
}

}  // namespace
}  // namespace pairup::python

NB_MODULE(_core, module) { pairup::python::define(module); }
