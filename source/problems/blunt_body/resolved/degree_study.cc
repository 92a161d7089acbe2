#include <mdgice/problems/blunt_body/resolved/axis_cusp.h>
#include <mdgice/problems/blunt_body/resolved/degree_study.h>

namespace mdgice::internal
{
  template <int dim>
  void DegreeStudy::add(const Solution<dim> &solution, const GasView<dim> &physics,
                        const double drift)
  {
    const std::optional<StagnationMeasures> measures = measure_stagnation(solution, physics);
    if (!measures)
      return;
    if (!degrees.empty() && degrees.back() == solution.degree)
    {
      degrees.pop_back();
      heating.pop_back();
    }
    else
      lower_wall = last_wall;
    degrees.push_back(solution.degree);
    heating.push_back(measures->heating);
    noise = std::hypot(2 * measures->scatter, drift);

    last_wall = record_heating(solution, physics);
    errors = estimate_wall_errors(solution, physics, lower_wall, remaining_fraction());
    if constexpr (dim == 3)
    {
      const std::vector<double> cusps = axis_cusps(solution, physics);
      for (std::size_t point = 0; point < errors.size(); ++point)
        errors[point] = std::max(errors[point], cusps[point]);
      noise = std::max(noise, *std::max_element(cusps.begin(), cusps.end()));
    }
  }

  double DegreeStudy::remaining_fraction() const
  {
    constexpr double of_higher_degree = 0.6;
    return degrees.size() > 1 && degrees.back() > degrees.end()[-2] ? of_higher_degree : 1;
  }

  std::optional<double> DegreeStudy::change() const
  {
    if (heating.size() < 2)
      return {};
    return std::abs(heating[heating.size() - 2] / heating.back() - 1);
  }

  std::optional<double> DegreeStudy::error_estimate() const
  {
    if (const std::optional<double> relative = change())
      return std::hypot(remaining_fraction() * *relative, noise);
    return {};
  }

  void DegreeStudy::save(Record &record) const
  {
    record.numbers["study degrees"] = degrees;
    record.numbers["study heating"] = heating;
    record.numbers["study noise"] = {noise};
    record.numbers["study wall errors"] = errors;
    save_heating(lower_wall, "study lower wall", record);
    save_heating(last_wall, "study last wall", record);
  }

  void DegreeStudy::load(const Record &record)
  {
    degrees = record.list("study degrees");
    heating = record.list("study heating", degrees.size());
    noise = record.number("study noise");
    // A checkpoint of format 1 has the stagnation point alone.
    if (record.numbers.count("study wall errors") == 0)
      return;
    errors = record.list("study wall errors");
    lower_wall = load_heating("study lower wall", record);
    last_wall = load_heating("study last wall", record);
  }

  template void DegreeStudy::add(const Solution<2> &, const GasView<2> &, double);
  template void DegreeStudy::add(const Solution<3> &, const GasView<3> &, double);
} // namespace mdgice::internal
