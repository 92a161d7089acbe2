#include <mdgice/base/units.h>
