cmake_minimum_required(VERSION 3.22)
project(coarsen CXX)

find_package(pairup REQUIRED)
add_executable(coarsen coarsen.cpp)
target_link_libraries(coarsen PRIVATE pairup::pairup)
