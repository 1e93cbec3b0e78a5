# Defines FLINT::FLINT, with Arb, MPFR and GMP. FLINT 3 contains Arb; with FLINT 2 it is a library apart.
find_path(FLINT_INCLUDE_DIR flint/fmpz_mpoly_factor.h)
find_library(FLINT_LIBRARY flint)
find_library(FLINT_GMP_LIBRARY gmp)
find_library(FLINT_MPFR_LIBRARY mpfr)
set(_flint_needs FLINT_LIBRARY FLINT_INCLUDE_DIR FLINT_GMP_LIBRARY FLINT_MPFR_LIBRARY)
set(_flint_libraries "${FLINT_LIBRARY}" "${FLINT_MPFR_LIBRARY}" "${FLINT_GMP_LIBRARY}")
if(NOT EXISTS "${FLINT_INCLUDE_DIR}/flint/acb.h")
  find_library(FLINT_ARB_LIBRARY NAMES flint-arb arb)
  list(APPEND _flint_needs FLINT_ARB_LIBRARY)
  list(PREPEND _flint_libraries "${FLINT_ARB_LIBRARY}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FLINT REQUIRED_VARS ${_flint_needs})

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  set_target_properties(FLINT::FLINT PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${FLINT_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES "${_flint_libraries}")
endif()
