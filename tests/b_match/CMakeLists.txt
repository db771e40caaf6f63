pairup_add_test(b_match exact_test.cpp greedy_test.cpp)

if(TARGET pairup_oracle)
  pairup_add_test(b_match_beside_lemon lemon_test.cpp)
  target_link_libraries(test_b_match_beside_lemon PRIVATE pairup_oracle)
else()
  pairup_skip_test(b_match_beside_lemon "LEMON is not installed")
endif()
