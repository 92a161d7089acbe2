#include "galerkin_system.h"

template class mdgice::internal::GalerkinSystem<3>;
