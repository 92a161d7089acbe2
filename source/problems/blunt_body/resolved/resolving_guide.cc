#include <mdgice/operators/cell_weights.h>
#include <mdgice/problems/blunt_body/resolved/degree_study.h>
#include <mdgice/problems/blunt_body/resolved/dg_start.h>
#include <mdgice/problems/blunt_body/resolved/finishing_weights.h>
#include <mdgice/problems/blunt_body/resolved/flow_problem.h>
#include <mdgice/problems/blunt_body/resolved/resolving_planner.h>
#include <mdgice/stages/moving_mesh_guide.h>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    class ResolvingGuide : public MovingMeshGuide<dim>
    {
    public:
      ResolvingGuide(std::shared_ptr<const Problem<dim>> problem, Flow flow,
                     const ContinuationSettings &settings)
          : MovingMeshGuide<dim>(std::move(problem), settings)
          , flow(std::move(flow))
      {
      }

      std::string describe_conditions() const override
      {
        return describe_flow_conditions(this->stage().conditions);
      }

      double stanton_number() const override
      {
        const auto stagnation = measure_stagnation(this->solution(), physics());
        return stagnation ? stagnation->stanton_number : NAN;
      }

      void save(Record &record) const override
      {
        MovingMeshGuide<dim>::save(record);
        accepted.save(record);
      }

    private:
      NavierStokes<dim> physics() const { return physics_at<dim>(flow, this->stage()); }

      std::unique_ptr<StagePlanner> automatic_planner(const ContinuationSettings &own,
                                                      const Domain<dim> &domain) const override
      {
        Flow planned = flow;
        planned.axisymmetric = flow.axisymmetric || has_doubly_curved_wall(domain);
        return make_resolving_planner(own, planned);
      }

      void improve_initial_guess(Solution<dim> &guess) const override
      {
        if (this->stage().dg_start_degree > 0)
          start_with_dg(guess, physics(), this->stage().dg_start_degree);
      }

      /// Below degree 4 the whole shock undershoots. A stage without a wall weight keeps the
      /// paper's norm.
      Vector cell_weights() const override
      {
        const Stage &stage = this->stage();
        return stage.degree >= 4 && stage.solver.wall_weight > 1 && this->is_at_target()
                   ? finishing_weights(this->solution(), physics())
                   : MovingMeshGuide<dim>::cell_weights();
      }

      void estimate_errors(const double drift, StageResult &result) override
      {
        reviewed = accepted;
        if (this->is_at_target())
          reviewed.add(this->solution(), physics(), flow.wall.takes_heat() ? drift : 0);
        result.error_estimate = reviewed.error_estimate();
        if (const std::vector<double> &errors = reviewed.wall_errors(); !errors.empty())
          result.wall_error = *std::max_element(errors.begin(), errors.end());
      }

      void report_estimates(Outcome &outcome) override
      {
        outcome.degree_change = accepted.change();
        outcome.error_estimate = accepted.error_estimate();
        if (!this->is_in_stage())
          outcome.wall_errors = accepted.wall_errors();
      }

      void accept_estimates() override { accepted = reviewed; }
      void load_estimates(const Record &record) override { accepted.load(record); }

      Flow flow;
      DegreeStudy accepted;
      DegreeStudy reviewed;
    };
  } // namespace

  template <int dim>
  std::shared_ptr<MovingMeshGuide<dim>>
  make_resolving_guide(std::shared_ptr<const Problem<dim>> problem, const Flow &flow,
                       const ContinuationSettings &settings)
  {
    return std::make_shared<ResolvingGuide<dim>>(std::move(problem), flow, settings);
  }

  template std::shared_ptr<MovingMeshGuide<2>>
  make_resolving_guide(std::shared_ptr<const Problem<2>>, const Flow &,
                       const ContinuationSettings &);
  template std::shared_ptr<MovingMeshGuide<3>>
  make_resolving_guide(std::shared_ptr<const Problem<3>>, const Flow &,
                       const ContinuationSettings &);
} // namespace mdgice::internal
