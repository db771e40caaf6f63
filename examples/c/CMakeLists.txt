cmake_minimum_required(VERSION 3.22)
project(match_metis C)

find_package(pairup REQUIRED)
add_executable(match_metis match_metis.c)
target_link_libraries(match_metis PRIVATE pairup::pairup)
