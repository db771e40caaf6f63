add_subdirectory(generate)
add_subdirectory(stress)
add_subdirectory(pairup)
