# Emitted C++, compiled as a user would compile it. All the headers meet in two translation units.
liestep_add_stepper(kick_first SCHEME omf-4-cabacabac)
liestep_add_stepper(drift_first SCHEME chin-4c)
liestep_add_stepper(family SCHEME chin-4acb)
liestep_add_stepper(irrational SCHEME forest-ruth)
liestep_add_stepper(compensated SCHEME forest-ruth OPTIONS --compensated)
liestep_add_stepper(complex_steps SCHEME complex-triple-jump-4)
liestep_add_stepper(processed_2 SCHEME lie-trotter OPTIONS --corrector)
liestep_add_stepper(processed_4 SCHEME takahashi-imada OPTIONS --corrector
  --potential "-1/sqrt(q1^2 + q2^2)")
liestep_add_stepper(processed_6 SCHEME blanes-casas-ros-processed-6-gradient OPTIONS --corrector)
liestep_add_stepper(displaced_4 SCHEME omf-4-cabac OPTIONS --hessian-free)
liestep_add_stepper(displaced_6 SCHEME omf-6-bacacacab OPTIONS --hessian-free)
liestep_add_stepper(displaced_drop SCHEME omf-6-acabacabaca OPTIONS --hessian-free)
liestep_add_stepper(displaced_bare SCHEME sabac2 OPTIONS --hessian-free)
liestep_add_stepper(conjugated
  SCHEME "V(1/5, 1/9) T(1/3) V(1/2, 1/7) T(1) V(1/2, -1/7) T(-1/3) V(-1/5, -1/9)")
get_directory_property(steppers BUILDSYSTEM_TARGETS)

file(STRINGS ../data/published.tsv rows REGEX "^[a-z]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../data/published.tsv)
list(FILTER rows EXCLUDE REGEX "complex")
set(includes "")
set(calls "")
foreach(row IN LISTS rows ITEMS "leapfrog\t2" "chin-4c-opt\t4" "forward-4-kepler\t4")
  string(REGEX MATCH "^([^\t]+)\t([0-9]+)" row "${row}")
  string(MAKE_C_IDENTIFIER "scheme_${CMAKE_MATCH_1}" name)
  string(APPEND includes "#include \"${name}.hpp\"\n")
  string(APPEND calls "  visit.template operator()<${name}>(\"${CMAKE_MATCH_1}\", ${CMAKE_MATCH_2});\n")
  liestep_add_stepper(${name} SCHEME ${CMAKE_MATCH_1})
  list(APPEND steppers ${name})
endforeach()
file(CONFIGURE OUTPUT liestep_steppers/whole_catalogue.hpp CONTENT
  "${includes}\ntemplate <class Visit>\nvoid for_each_scheme(Visit visit) {\n${calls}}\n")

add_executable(stepper_tests catalogue.cpp features.cpp)
liestep_warnings(stepper_tests)
target_compile_features(stepper_tests PRIVATE cxx_std_20)
target_compile_options(stepper_tests PRIVATE -O0 -Wconversion -Wshadow)
target_link_libraries(stepper_tests PRIVATE ${steppers} liestep_library Eigen3::Eigen
  Boost::unit_test_framework)
add_test(NAME steppers COMMAND stepper_tests --report_level=short)

find_program(CLANG clang++ REQUIRED)
add_test(NAME steppers_under_clang COMMAND "${CLANG}" -std=c++20 -fsyntax-only
  -Wall -Wextra -Wconversion -Werror -isystem "${EIGEN3_INCLUDE_DIR}"
  -I "${CMAKE_CURRENT_BINARY_DIR}/liestep_steppers" "${CMAKE_CURRENT_SOURCE_DIR}/features.cpp")
