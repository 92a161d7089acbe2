#include <mdgice/io/units.h>
