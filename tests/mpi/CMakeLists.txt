# Open MPI's settings, which other MPIs ignore: more ranks than cores, also in a container's root account, and no
# traffic beyond shared memory and the loopback.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
  # Open MPI keeps memory until the process ends.
  ASAN_OPTIONS=detect_leaks=0)

function(pairup_add_mpi_test name ranks)
  add_test(NAME ${name} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS} ${ARGN})
  # Alone, since ranks that wait for each other crawl while other work holds the cores.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${mpi_environment}" RUN_SERIAL ON LABELS mpi TIMEOUT 600)
endfunction()

add_executable(test_mpi agreement_test.cpp border_test.cpp failure_test.cpp world.cpp)
pairup_set_options(test_mpi)
target_link_libraries(test_mpi PRIVATE pairup_internal pairup_mpi_internal pairup_generate pairup_test_main)
foreach(ranks 1 2 3 7)
  pairup_add_mpi_test(mpi_${ranks} ${ranks} $<TARGET_FILE:test_mpi>)
endforeach()
