# The explorer switches stacks, which the sanitizers cannot follow.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_library(pairup_explorer STATIC explorer/explore.cpp explorer/memory.cpp explorer/stepper.cpp)
  pairup_set_options(pairup_explorer)
  target_link_libraries(pairup_explorer PUBLIC pairup_stress pairup_test_support)
  pairup_add_test(schedules explorer_test.cpp)
  target_link_libraries(test_schedules PRIVATE pairup_explorer)
endif()
