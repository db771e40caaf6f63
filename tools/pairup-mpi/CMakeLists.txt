# Cutting a graph into the ranks' rows, which the benchmark does too. Never installed.
add_library(pairup_mpi_share STATIC share.cpp)
pairup_set_options(pairup_mpi_share)
target_include_directories(pairup_mpi_share PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(pairup_mpi_share PUBLIC pairup_mpi_internal)

add_executable(pairup-mpi main.cpp pairs.cpp source.cpp)
pairup_set_options(pairup-mpi)
set_target_properties(pairup-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(pairup-mpi PRIVATE pairup_internal pairup_mpi_internal pairup_mpi_share pairup_cli)
