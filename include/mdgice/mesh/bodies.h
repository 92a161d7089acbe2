#include <mdgice/meshing/bodies.h>
