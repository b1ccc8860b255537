cmake_minimum_required(VERSION 3.15)
project(running_sum C)

file(GLOB sources CONFIGURE_DEPENDS generated/*.c)
add_library(running_sum SHARED ${sources} ${CMAKE_JS_SRC})
set_target_properties(running_sum PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(running_sum PRIVATE ${CMAKE_JS_INC})
target_link_libraries(running_sum PRIVATE ${CMAKE_JS_LIB})

if(MSVC)
  enable_language(CXX)
  execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
endif()
