# Links ${sources} into nonzeros.node, which needs no library but the C library.
add_library(nonzeros SHARED ${sources} native/binding/addon.cc native/binding/custom.cc
  native/binding/no_cxx_runtime.cc)
target_include_directories(nonzeros SYSTEM PRIVATE ${CMAKE_JS_INC})
# NAPI_HAS_THREADS=0 leaves out the wrappers that need std::mutex, which MinGW with win32 threads lacks before GCC 13.
target_compile_definitions(nonzeros PRIVATE
  NAPI_VERSION=8 NAPI_HAS_THREADS=0 NODE_ADDON_API_DISABLE_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
set(CMAKE_CXX_IMPLICIT_LINK_LIBRARIES "")
set_target_properties(nonzeros PROPERTIES
  PREFIX "" SUFFIX ".node" LINKER_LANGUAGE C NO_SONAME ON
  RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/$<CONFIG>")

# cmake-js sets these flags, which hides the user's own. On Windows it adds some that only Microsoft's linker knows.
string(APPEND CMAKE_CXX_FLAGS " $ENV{CXXFLAGS}")
if(CMAKE_HOST_APPLE OR CMAKE_HOST_WIN32)
  set(CMAKE_SHARED_LINKER_FLAGS "$ENV{LDFLAGS}")
endif()

if(APPLE)
  target_link_options(nonzeros PRIVATE "SHELL:-undefined dynamic_lookup" LINKER:-dead_strip)
elseif(WIN32)
  # windows_imports.c finds Node-API at load time. Its list of functions comes from node-api-headers.
  list(GET CMAKE_JS_INC 0 headers)
  file(STRINGS "${headers}/../def/node_api.def" functions REGEX "^napi_")
  list(TRANSFORM functions REPLACE "^(.+)$" "NZ_IMPORT(\\1)")
  list(JOIN functions " " imports)
  file(GENERATE OUTPUT node_api_functions.h CONTENT "${imports}\n")
  target_sources(nonzeros PRIVATE native/binding/windows_imports.c native/binding/windows_memset.c)
  target_include_directories(nonzeros PRIVATE "${CMAKE_BINARY_DIR}")
  target_compile_definitions(nonzeros PRIVATE BUILDING_NODE_EXTENSION)
  target_link_options(nonzeros PRIVATE -static LINKER:--gc-sections)
else()
  # nodelete: the pool's threads outlive the worker that loaded the addon, so its code must too.
  target_link_options(nonzeros PRIVATE -pthread LINKER:-z,nodelete LINKER:--gc-sections)
  target_link_libraries(nonzeros PRIVATE m ${CMAKE_DL_LIBS})
endif()
