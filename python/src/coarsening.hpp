#pragma once

#include <nanobind/nanobind.h>

namespace pairup::python {

void define_coarsening(nanobind::module_& module);

}  // namespace pairup::python
