#include <mdgice/io/vtu.h>
