# liestep_add_stepper(<name> SCHEME <scheme> [OPTIONS <options of liestep emit>...])
#
# Makes an interface library <name>. A target that links it can include "<name>.hpp", which is
# written at build time and again whenever the scheme's file changes.
function(liestep_add_stepper name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" SCHEME OPTIONS)
  if(NOT arg_SCHEME OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "liestep_add_stepper(<name> SCHEME <scheme> [OPTIONS ...])")
  endif()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/liestep_steppers")
  get_filename_component(scheme_file "${arg_SCHEME}" ABSOLUTE)
  if(NOT EXISTS "${scheme_file}")
    set(scheme_file "")
  endif()
  file(MAKE_DIRECTORY "${folder}")
  add_custom_command(OUTPUT "${folder}/${name}.hpp"
    COMMAND liestep::command emit "${arg_SCHEME}" --name ${name} ${arg_OPTIONS}
      -o "${folder}/${name}.hpp"
    DEPENDS liestep::command ${scheme_file}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
  add_library(${name} INTERFACE "${folder}/${name}.hpp")
  target_include_directories(${name} INTERFACE "${folder}")
  target_compile_features(${name} INTERFACE cxx_std_17)
endfunction()
