# Open MPI's settings, which other MPIs ignore: more ranks than cores, also in a container's root account, and no
# traffic beyond shared memory and the loopback.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
  # Open MPI keeps memory until the process ends.
  ASAN_OPTIONS=detect_leaks=0)

set(launch ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG})

function(pairup_add_mpi_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  # Alone, since ranks that wait for each other crawl while other work holds the cores.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${mpi_environment}" RUN_SERIAL ON LABELS mpi TIMEOUT 600)
endfunction()

add_executable(test_mpi agreement_test.cpp border_test.cpp c_test.cpp coarsen_test.cpp failure_test.cpp
  interface_test.cpp memory_test.cpp paths_test.cpp world.cpp ../races/allocations.cpp)
pairup_set_options(test_mpi)
target_link_libraries(test_mpi PRIVATE pairup_internal pairup_mpi_internal pairup_generate pairup_test_main)
foreach(ranks 1 2 3 7)
  pairup_add_mpi_test(mpi_${ranks} ${launch} ${ranks} $<TARGET_FILE:test_mpi>)
  pairup_add_mpi_test(mpi_mesh_${ranks} ${launch} ${ranks} $<TARGET_FILE:test_mpi> [mesh])
  set_tests_properties(mpi_mesh_${ranks} PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED:)
endforeach()

# Once more over Open MPI's TCP transport, which orders and buffers messages as a network does.
pairup_add_mpi_test(mpi_tcp ${CMAKE_COMMAND} -E env OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo
  ${launch} 2 $<TARGET_FILE:test_mpi>)

enable_language(C)
add_executable(coarsen_ranks ${PROJECT_SOURCE_DIR}/examples/ranks/coarsen_ranks.c)
target_link_libraries(coarsen_ranks PRIVATE pairup::mpi)
pairup_add_mpi_test(mpi_c_example ${launch} 3 $<TARGET_FILE:coarsen_ranks>)
file(READ ${PROJECT_SOURCE_DIR}/examples/ranks/coarsen_ranks.txt expected)
set_tests_properties(mpi_c_example PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")

pairup_add_mpi_test(mpi_command
  ${CMAKE_CURRENT_SOURCE_DIR}/command.sh $<TARGET_FILE:pairup> $<TARGET_FILE:pairup-mpi> ${launch})

# The manual's example, built as a user would, must print what the manual says.
set(manual ${PROJECT_SOURCE_DIR}/docs/mpi.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} text)
string(REGEX MATCH "```cpp\n([^`]*)```" found "${text}")
file(CONFIGURE OUTPUT example.cpp CONTENT "${CMAKE_MATCH_1}" @ONLY)
add_executable(mpi_example ${CMAKE_CURRENT_BINARY_DIR}/example.cpp)
target_link_libraries(mpi_example PRIVATE pairup::mpi)
pairup_add_mpi_test(mpi_example ${launch} 3 $<TARGET_FILE:mpi_example>)
string(REGEX MATCH "```text\n([^`]+)```" found "${text}")
set_tests_properties(mpi_example PROPERTIES PASS_REGULAR_EXPRESSION "${CMAKE_MATCH_1}")
