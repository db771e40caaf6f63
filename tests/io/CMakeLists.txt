pairup_add_test(public_graphs expected_test.cpp)
target_compile_definitions(test_public_graphs PRIVATE PAIRUP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_tests_properties(public_graphs PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
