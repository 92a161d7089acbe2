message(FATAL_ERROR "This build runs only on processors like this one, so it makes no package. "
  "Run `cmake --workflow --preset package` in the checkout, or configure with -DMDGICE_NATIVE=OFF.")
