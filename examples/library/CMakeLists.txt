cmake_minimum_required(VERSION 3.25)
project(compare_iterates CXX)

find_package(mobvi REQUIRED)
add_executable(compare_iterates compare_iterates.cpp)
target_link_libraries(compare_iterates PRIVATE mobvi::reference mobvi::checks)
add_executable(answer_query answer_query.cpp)
target_link_libraries(answer_query PRIVATE mobvi::queries)
