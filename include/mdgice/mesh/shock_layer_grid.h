#include <mdgice/meshing/shock_layer_grid.h>
