#include <mdgice/meshing/import.h>
