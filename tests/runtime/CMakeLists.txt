pairup_add_test(runtime float_mode_test.cpp stop_test.cpp)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # It forks, and stands in for the C library's pthread_create.
  target_sources(test_runtime PRIVATE process_test.cpp)
  target_link_libraries(test_runtime PRIVATE ${CMAKE_DL_LIBS})
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    target_compile_definitions(test_runtime PRIVATE PAIRUP_EMULATED)
    set_source_files_properties(process_test.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  endif()
endif()

# A program of its own, since oneTBB cannot be shut down while another test's threads hold it.
pairup_add_test(host host_test.cpp)

find_package(OpenMP QUIET COMPONENTS CXX)
find_program(PAIRUP_TASKSET taskset)
if(TARGET OpenMP::OpenMP_CXX AND PAIRUP_TASKSET AND NOT CMAKE_CROSSCOMPILING
    AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CXX_FLAGS MATCHES "PAIRUP_POSIX_ONLY")
  pairup_add_test(pinned pinned_test.cpp)
  target_link_libraries(test_pinned PRIVATE OpenMP::OpenMP_CXX)
  set_source_files_properties(pinned_test.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  # Field 39 is the core that the shell is on, which the job is sure to have.
  add_test(NAME pinned_on_one_core
    COMMAND sh -c "${PAIRUP_TASKSET} -c $(cut -d' ' -f39 /proc/$$/stat) $<TARGET_FILE:test_pinned>")
  set_tests_properties(pinned pinned_on_one_core PROPERTIES ENVIRONMENT "OMP_PROC_BIND=true;OMP_PLACES=threads")
  add_test(NAME pinned_to_absent_cores COMMAND test_pinned [absent])
  set_tests_properties(pinned_to_absent_cores PROPERTIES ENVIRONMENT GOMP_CPU_AFFINITY=0-1000)
else()
  pairup_skip_test(pinned "it needs OpenMP, taskset and Linux's calls")
endif()
