#include <mdgice/aero/wall.h>
