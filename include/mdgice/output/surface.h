#include <mdgice/io/surface.h>
