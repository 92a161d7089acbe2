#include <mdgice/io/quantities.h>
