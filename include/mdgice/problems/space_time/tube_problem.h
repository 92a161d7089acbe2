#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/aero/verdict.h>
#include <mdgice/physics/quantities.h>
#include <mdgice/problems/space_time/rays.h>

namespace mdgice::internal
{
  /// An inviscid gas in a tube, on the plane of space and time.
  class TubeProblem : public Problem<2>
  {
  public:
    /// See lay_rays().
    TubeProblem(const GasTube &tube, int divisions);

    Conditions target() const override;
    std::shared_ptr<const Equation<2>> equation(const Stage &stage) const override;
    Solution<2> first_guess(const Domain<2> &domain, int geometry_degree,
                            const Stage &stage) const override;

    Domain<2> domain(const int n_layers) const
    {
      return make_tube_domain(rays, tube.end_time, n_layers);
    }
    Quantities<2> quantities() const;

    /// Fails if the velocity rises across faces: summed along the tube, and in the mean over time.
    Check check_entropy(const Solution<2> &solution, double limit) const;

  private:
    GasTube tube;
    std::vector<Ray> rays;
    UnsteadyEuler physics;
  };
} // namespace mdgice::internal
