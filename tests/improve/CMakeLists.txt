pairup_add_test(improve brute_force_test.cpp calls_test.cpp certificate_test.cpp guarantee_test.cpp
  long_paths_test.cpp)

if(TARGET pairup_oracle AND TARGET pairup_generate)
  pairup_add_test(near_optimum near_optimum_test.cpp)
  target_link_libraries(test_near_optimum PRIVATE pairup_oracle pairup_generate)
else()
  pairup_skip_test(near_optimum "it needs LEMON and the tools")
endif()
