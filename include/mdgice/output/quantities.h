#include <mdgice/physics/quantities.h>
