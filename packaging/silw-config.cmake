# find_package(silw) gives the target silw::silw.
include("${CMAKE_CURRENT_LIST_DIR}/silw-targets.cmake")
