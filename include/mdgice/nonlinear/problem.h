#include <mdgice/app/continuation.h>
