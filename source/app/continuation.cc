#include <mdgice/app/continuation.h>
#include <mdgice/stages/moving_mesh_guide.h>

namespace mdgice
{
  namespace
  {
    template <int dim>
    auto started(std::shared_ptr<internal::MovingMeshGuide<dim>> guide, const Domain<dim> &domain)
    {
      guide->start(domain);
      return guide;
    }

    template <int dim>
    auto started(std::shared_ptr<internal::MovingMeshGuide<dim>> guide, Solution<dim> lifted,
                 const Continuation<2> &section)
    {
      guide->take_over(std::move(lifted), section.save());
      return guide;
    }
  } // namespace

  template <int dim>
  Continuation<dim>::Continuation(const std::shared_ptr<const Problem<dim>> &problem,
                                  const ContinuationSettings &settings, const Domain<dim> &domain)
      : internal::StageLoop<dim>(started(problem->make_guide(settings), domain))
  {
  }

  template <int dim>
  Continuation<dim>::Continuation(const std::shared_ptr<const Problem<dim>> &problem,
                                  const ContinuationSettings &settings, Solution<dim> solution,
                                  const internal::Record &record)
      : internal::StageLoop<dim>(problem->make_guide(settings), std::move(solution), record)
  {
  }

  template <int dim>
  Continuation<dim>::Continuation(const std::shared_ptr<const Problem<dim>> &problem,
                                  const ContinuationSettings &settings, Solution<dim> solution,
                                  const Continuation<2> &section)
      : internal::StageLoop<dim>(
            started(problem->make_guide(settings), std::move(solution), section))
  {
  }

  template class Continuation<2>;
  template class Continuation<3>;
} // namespace mdgice
