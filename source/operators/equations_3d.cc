#include <mdgice/operators/make_equation.h>
#include <mdgice/physics/navier_stokes.h>

namespace mdgice
{
  template std::shared_ptr<const Equation<3>> make_equation(const NavierStokes<3> &);
} // namespace mdgice
