cmake_minimum_required(VERSION 3.22)
project(liestep VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Exact error analysis and code generation for splitting integrators")

option(LIESTEP_TESTS "Build the tests" OFF)
option(LIESTEP_WERROR "Treat warnings as errors" OFF)
option(LIESTEP_PRECOMPILE "Precompile the libraries' headers" ON)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)

find_package(PkgConfig REQUIRED)
pkg_check_modules(GiNaC REQUIRED IMPORTED_TARGET GLOBAL ginac>=1.8)
pkg_check_modules(NLopt REQUIRED IMPORTED_TARGET GLOBAL nlopt)
find_package(FLINT REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_path(MUSTACHE_INCLUDE_DIR kainjow/mustache.hpp REQUIRED)

# Settings of every target that sees the private headers.
function(liestep_internal target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE "${liestep_SOURCE_DIR}/src")
  target_include_directories(${target} SYSTEM PRIVATE "${MUSTACHE_INCLUDE_DIR}")
  target_compile_definitions(${target} PRIVATE LIESTEP_VERSION="${liestep_VERSION}")
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
    $<$<BOOL:${LIESTEP_WERROR}>:-Werror> $<$<CONFIG:Release>:-O2>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports overflows inside std::string's own code that cannot happen (GCC bug 105329).
    target_compile_options(${target} PRIVATE
      -Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds)
  endif()
  target_link_libraries(${target} PRIVATE FLINT::FLINT fmt::fmt Threads::Threads
    $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
    $<BUILD_INTERFACE:Eigen3::Eigen>)
  if(LIESTEP_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <ginac/ginac.h> <fmt/format.h> <algorithm>
      <functional> <map> <optional> "${liestep_SOURCE_DIR}/src/math/flint.hpp" ${ARGN})
  endif()
endfunction()

function(liestep_embed function header glob)
  file(GLOB files CONFIGURE_DEPENDS "${glob}")
  get_filename_component(folder "${glob}" DIRECTORY)
  add_custom_command(OUTPUT ${function}.cpp
    COMMAND "${CMAKE_COMMAND}" "-DGLOB=${PROJECT_SOURCE_DIR}/${glob}" -DFUNCTION=${function}
      -DHEADER=${header} -DOUTPUT=${function}.cpp -P "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
    DEPENDS ${files} "${PROJECT_SOURCE_DIR}/${folder}" cmake/Embed.cmake VERBATIM)
endfunction()
liestep_embed(catalogue_files scheme/catalogue.hpp schemes/*.scheme)
liestep_embed(template_files print/template.hpp src/templates/*.in)

file(GLOB library_sources CONFIGURE_DEPENDS src/*/*.cpp)
file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.cpp src/report/*.cpp)
list(REMOVE_ITEM library_sources ${command_sources})

add_library(liestep_library STATIC ${library_sources} catalogue_files.cpp template_files.cpp)
add_library(liestep::liestep ALIAS liestep_library)
liestep_internal(liestep_library)
set_target_properties(liestep_library PROPERTIES OUTPUT_NAME liestep EXPORT_NAME liestep)
target_include_directories(liestep_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(liestep_library PUBLIC PkgConfig::GiNaC PRIVATE PkgConfig::NLopt)

add_executable(liestep ${command_sources})
add_executable(liestep::command ALIAS liestep)
liestep_internal(liestep <nlohmann/json.hpp>)
set_target_properties(liestep PROPERTIES EXPORT_NAME command)
set(LIESTEP_KATEX_DIR /usr/share/javascript/katex CACHE PATH "The folder of katex.min.js")
target_compile_definitions(liestep PRIVATE LIESTEP_KATEX_DIR="${LIESTEP_KATEX_DIR}")
target_link_libraries(liestep PRIVATE liestep_library CLI11::CLI11)

if(LIESTEP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
