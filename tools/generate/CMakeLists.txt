# Seeded graph families, for the command, the benchmarks and the tests. Never installed.
add_library(pairup_generate STATIC adjacency.cpp costs.cpp generate.cpp hard.cpp ordinary.cpp)
pairup_set_options(pairup_generate)
target_include_directories(pairup_generate PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(pairup_generate PUBLIC pairup_internal)
