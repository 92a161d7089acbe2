#include <mdgice/aero/section.h>
#include <mdgice/app/continuation.h>
