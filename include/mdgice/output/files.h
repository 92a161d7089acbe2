#include <mdgice/io/files.h>
