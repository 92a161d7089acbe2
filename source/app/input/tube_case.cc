#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/app/input/tube_case.h>
#include <mdgice/base/errors.h>
#include <mdgice/problems/space_time/tube_problem.h>

#include <deal.II/base/function_parser.h>

namespace mdgice::internal
{
  namespace
  {
    /// The function of x that an entry spells out. It throws InputError where its value is not a
    /// finite number above `floor`.
    std::function<double(double)> read_expression(Parameters &parameters, const std::string &path,
                                                  const double floor)
    {
      const std::string example = "Give an expression in x, such as \"x < 0.5 ? 1 : 0.125\".";
      if (!parameters.has(path))
        parameters.refuse(path, "is missing. " + example);
      const auto parser = std::make_shared<dealii::FunctionParser<1>>();
      try
      {
        // Without the brackets, the parser would read 1,5 as a list and return its last value.
        parser->initialize("x", "(" + parameters.text(path) + ")", {{"pi", pi}});
        parser->value(dealii::Point<1>(0));
      }
      catch (const dealii::ExceptionBase &)
      {
        parameters.refuse(path, "cannot be read. " + example);
      }
      return [parser, floor, place = parameters.place(path)](const double x)
      {
        const double value = parser->value(dealii::Point<1>(x));
        if (!std::isfinite(value) || value <= floor)
          throw InputError(place + " is " + rounded(value) + " at x = " + rounded(x) +
                           ", which no gas can have.");
        return value;
      };
    }

    GasTube read_tube(Parameters &parameters)
    {
      const auto density = read_expression(parameters, "Problem/Initial density", 0);
      const auto velocity = read_expression(parameters, "Problem/Initial velocity", -HUGE_VAL);
      const auto pressure = read_expression(parameters, "Problem/Initial pressure", 0);
      return {[=](const double x) {
                return GasTube::Gas{density(x), velocity(x), pressure(x)};
              },
              parameters.number("Gas/Gamma"), parameters.number("Problem/End time")};
    }
  } // namespace

  void set_up_tube(Parameters &parameters, Case<2> &result)
  {
    const GasTube tube = read_tube(parameters);
    const auto [along, across] = read_divisions(parameters, {{10, 6}});
    const auto problem = std::make_shared<TubeProblem>(tube, along);
    result.problem = problem;
    result.n_fields = UnsteadyEuler::n_fields;
    result.geometry.domain = problem->domain(across);
    result.geometry.description = "a tube from x = 0 to 1, until t = " + rounded(tube.end_time);
    result.description = {"Equation    unsteady Euler, gamma " + rounded(tube.gamma)};
    result.quantities = [problem](const Stage & /*stage*/) { return problem->quantities(); };
    result.lines = {{"final", {0, tube.end_time}, {1, tube.end_time}}};
    result.own_checks =
        [problem, limit = parameters.number("Solver/Accuracy")](const Solution<2> &solution)
    { return std::vector{problem->check_entropy(solution, limit)}; };
  }
} // namespace mdgice::internal
