target_sources(pairup_internal PRIVATE exact.cpp grid.cpp plan.cpp solve_narrow.cpp solve_wide.cpp)
