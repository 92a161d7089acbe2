#include <mdgice/io/sampling.h>
