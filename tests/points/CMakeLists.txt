pairup_add_test(points calls_test.cpp line_test.cpp)

if(TARGET pairup_stress)
  pairup_add_test(points_beside_matrix matrix_test.cpp)
  target_link_libraries(test_points_beside_matrix PRIVATE pairup_stress)
else()
  pairup_skip_test(points_beside_matrix "it needs the tools")
endif()
