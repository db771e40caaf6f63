# pairup_oracle: support/optimum.hpp, for the tests and the benchmarks. There is no such target without LEMON.
include_guard(GLOBAL)

find_path(PAIRUP_LEMON_DIR lemon/matching.h)
find_library(PAIRUP_LEMON_LIBRARY lemon)
if(NOT PAIRUP_LEMON_DIR OR NOT PAIRUP_LEMON_LIBRARY)
  return()
endif()

add_library(pairup_lemon STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/lemon_solver.cpp)
set_target_properties(pairup_lemon PROPERTIES CXX_STANDARD 17)
# Not our code, and on one thread: sanitizers would only slow it down.
target_compile_options(pairup_lemon PRIVATE -fno-sanitize=all)
target_include_directories(pairup_lemon SYSTEM PRIVATE ${PAIRUP_LEMON_DIR})
target_include_directories(pairup_lemon PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(pairup_lemon PRIVATE ${PAIRUP_LEMON_LIBRARY})

add_library(pairup_oracle STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/optimum.cpp)
pairup_set_options(pairup_oracle)
target_include_directories(pairup_oracle PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(pairup_oracle PUBLIC pairup_lemon)
