#include <mdgice/operators/make_equation.h>
#include <mdgice/physics/burgers.h>
#include <mdgice/physics/navier_stokes.h>

namespace mdgice
{
  template std::shared_ptr<const Equation<2>> make_equation(const Burgers &);
  template std::shared_ptr<const Equation<2>> make_equation(const NavierStokes<2> &);
} // namespace mdgice
