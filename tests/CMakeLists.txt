find_package(Catch2 2 REQUIRED)

add_library(pairup_test_main STATIC support/main.cpp)
pairup_set_options(pairup_test_main)
target_link_libraries(pairup_test_main PUBLIC Catch2::Catch2)
target_include_directories(pairup_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pairup_test_main PUBLIC CATCH_CONFIG_FAST_COMPILE)
target_compile_options(pairup_test_main PUBLIC -O0)

# One Catch2 program, test_<name>. Test code is not optimised, since compiling it takes longer than running it.
function(pairup_add_test name)
  add_executable(test_${name} ${ARGN})
  pairup_set_options(test_${name})
  target_link_libraries(test_${name} PRIVATE pairup_internal pairup_test_main)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()
add_subdirectory(generate)
