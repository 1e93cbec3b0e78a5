# Builds inside liestep, or on its own against an installed liestep.
cmake_minimum_required(VERSION 3.22)
project(liestep_examples LANGUAGES CXX)
if(NOT TARGET liestep::liestep)
  find_package(liestep REQUIRED)
endif()

add_executable(correctable correctable.cpp)
target_link_libraries(correctable PRIVATE liestep::liestep)

add_executable(check_table check_table.cpp)
target_link_libraries(check_table PRIVATE liestep::liestep)

add_executable(report report.cpp)
target_link_libraries(report PRIVATE liestep::liestep)

# Only the generated header: this program links none of liestep's libraries.
liestep_add_stepper(chin_c SCHEME chin-4c OPTIONS --potential "-1/sqrt(q1^2 + q2^2)")
add_executable(orbit orbit.cpp)
target_link_libraries(orbit PRIVATE chin_c)
