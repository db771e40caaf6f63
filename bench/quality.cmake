# The oracle lives with the tests, and there is none without LEMON.
include(${PROJECT_SOURCE_DIR}/tests/support/oracle.cmake)
if(NOT TARGET pairup_oracle)
  message(STATUS "pairup-bench-quality is left out: it needs LEMON")
  return()
endif()

pairup_add_benchmark(quality quality.cpp)
target_link_libraries(pairup-bench-quality PRIVATE pairup_oracle)
if(COMMAND pairup_add_test)
  add_test(NAME bench_quality COMMAND pairup-bench-quality 9 --benchmark_filter=road)
endif()
