# Defines liestep::liestep, liestep::command and liestep_add_stepper.
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
include("${CMAKE_CURRENT_LIST_DIR}/LinkedLibraries.cmake")
list(POP_BACK CMAKE_MODULE_PATH)
include("${CMAKE_CURRENT_LIST_DIR}/liestepTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/LiestepStepper.cmake")
