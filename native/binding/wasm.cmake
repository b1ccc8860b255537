# Links ${sources} into nonzeros.wasm, which imports nothing. It has one thread, and an allocator of its own.
list(REMOVE_ITEM sources native/runtime/os_threads.c native/runtime/memory.c)
add_executable(nonzeros ${sources} native/binding/wasm.c native/binding/wasm_memory.c)
target_compile_options(nonzeros PRIVATE -msimd128 -mbulk-memory -mnontrapping-fptoint)
target_link_options(nonzeros PRIVATE -mexec-model=reactor LINKER:-z,stack-size=1048576)
set_target_properties(nonzeros PROPERTIES SUFFIX ".wasm" RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/$<CONFIG>")
