pairup_require(Catch2)
include(support/oracle.cmake)

# tests/platforms/windows picks a faster linker with this.
add_link_options(${PAIRUP_TEST_LINK_OPTIONS})

add_library(pairup_test_support STATIC support/random_graph.cpp support/scratch.cpp)
pairup_set_options(pairup_test_support)
target_include_directories(pairup_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pairup_test_support PRIVATE fmt::fmt)
target_include_directories(pairup_test_support PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(pairup_test_support PRIVATE -O1)

# Test code is not optimised, since compiling it takes longer than running it.
add_library(pairup_test_main STATIC support/main.cpp)
pairup_set_options(pairup_test_main)
target_link_libraries(pairup_test_main PUBLIC Catch2::Catch2 pairup_test_support)
target_compile_definitions(pairup_test_main PUBLIC CATCH_CONFIG_FAST_COMPILE)
target_compile_options(pairup_test_main PUBLIC -O0)

file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(pairup_test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cpp)
pairup_set_options(pairup_test_headers)
target_link_libraries(pairup_test_headers PRIVATE pairup_internal pairup_test_main)
target_precompile_headers(pairup_test_headers PRIVATE
  <catch2/catch.hpp> <atomic> <cmath> <filesystem> <fstream> <functional> <ranges> <span> <thread>)

# One Catch2 program, test_<name>.
function(pairup_add_test name)
  add_executable(test_${name} ${ARGN})
  pairup_set_options(test_${name})
  target_link_libraries(test_${name} PRIVATE pairup_internal pairup_test_main)
  target_precompile_headers(test_${name} REUSE_FROM pairup_test_headers)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

function(pairup_skip_test name reason)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: ${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)
endfunction()

# One folder for each of src/ and tools/, and four for what crosses them.
foreach(folder runtime graph io engines verify exact assign transport points improve coarsen b_match solve c generate command architecture
    interface linking races)
  add_subdirectory(${folder})
endforeach()
if(WIN32)
  add_subdirectory(windows)
endif()
if(pairup_has_mpi AND PAIRUP_BUILD_TOOLS)
  add_subdirectory(mpi)
endif()
