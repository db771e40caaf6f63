pairup_add_test(exact brute_force_test.cpp calls_test.cpp precision_test.cpp proof_test.cpp)

if(TARGET pairup_oracle AND TARGET pairup_generate)
  pairup_add_test(exact_beside_lemon lemon_test.cpp)
  target_link_libraries(test_exact_beside_lemon PRIVATE pairup_oracle pairup_generate)
else()
  pairup_skip_test(exact_beside_lemon "it needs LEMON and the tools")
endif()
