# Each .c file is a program that uses the installed library:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=<where silw is installed> && cmake --build build
cmake_minimum_required(VERSION 3.18)
project(silw_examples LANGUAGES C)

if(NOT TARGET silw::silw) # it is there already when silw's own tests are built
  find_package(silw 0.1 REQUIRED)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE silw::silw m)
endforeach()
