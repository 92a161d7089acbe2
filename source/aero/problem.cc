#include <mdgice/aero/problem.h>
#include <mdgice/stages/moving_mesh_guide.h>

namespace mdgice
{
  template <int dim>
  std::shared_ptr<internal::MovingMeshGuide<dim>>
  Problem<dim>::make_guide(const ContinuationSettings &settings) const
  {
    return std::make_shared<internal::MovingMeshGuide<dim>>(this->shared_from_this(), settings);
  }

  template class Problem<2>;
  template class Problem<3>;
} // namespace mdgice
