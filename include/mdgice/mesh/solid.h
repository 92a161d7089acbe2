#include <mdgice/meshing/solid.h>
