pairup_add_test(engines agreement_test.cpp bad_view_test.cpp calls_test.cpp seed_test.cpp)

if(TARGET pairup_oracle)
  pairup_add_test(half_of_optimum half_of_optimum_test.cpp)
  target_link_libraries(test_half_of_optimum PRIVATE pairup_oracle)
else()
  add_test(NAME half_of_optimum COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: LEMON is not installed")
  set_tests_properties(half_of_optimum PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)
endif()
