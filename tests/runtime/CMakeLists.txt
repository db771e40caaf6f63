pairup_add_test(runtime float_mode_test.cpp process_test.cpp)
target_link_libraries(test_runtime PRIVATE ${CMAKE_DL_LIBS})
