#include <mdgice/meshing/profile.h>
