#pragma once

#include <nanobind/nanobind.h>

namespace pairup::python {

void define_partners(nanobind::module_& module);

}  // namespace pairup::python
