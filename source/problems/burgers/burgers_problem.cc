#include <mdgice/operators/equation.h>
#include <mdgice/physics/burgers.h>
#include <mdgice/problems/burgers/burgers_problem.h>

namespace mdgice
{
  namespace
  {
    class BurgersProblem : public Problem<2>
    {
    public:
      explicit BurgersProblem(const double viscosity)
          : viscosity(viscosity)
      {
      }

      Conditions target() const override
      {
        Conditions conditions;
        conditions.reynolds = 1 / viscosity;
        return conditions;
      }

      std::shared_ptr<const Equation<2>> equation(const Stage &stage) const override
      {
        return make_equation(physics(stage));
      }

      Solution<2> first_guess(const Domain<2> &domain, const int geometry_degree,
                              const Stage &stage) const override
      {
        return make_solution<2>(domain, stage.degree, geometry_degree,
                                [burgers = physics(stage)](const Point<2> &position)
                                { return burgers.first_guess(position); });
      }

    private:
      static Burgers physics(const Stage &stage)
      {
        return Burgers(1 / stage.conditions.reynolds, stage.formulation.scaled_auxiliary);
      }

      double viscosity;
    };
  } // namespace

  std::shared_ptr<const Problem<2>> make_burgers_problem(const double viscosity)
  {
    return std::make_shared<BurgersProblem>(viscosity);
  }
} // namespace mdgice
