# What contrib/lint needs before it runs clang-tidy. It configures a folder of its own with Clang,
# since clang-tidy cannot read GCC's precompiled headers.
execute_process(COMMAND llvm-config --includedir
  OUTPUT_VARIABLE llvm_headers OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
add_library(skip_system_headers MODULE skip_system_headers.cc)
target_compile_features(skip_system_headers PRIVATE cxx_std_17)
target_compile_options(skip_system_headers PRIVATE -O0 -fno-rtti)
target_include_directories(skip_system_headers SYSTEM PRIVATE ${llvm_headers})
