#include <mdgice/base/errors.h>
#include <mdgice/nonlinear/kinsol.h>

#include <gmock/gmock.h>

namespace mdgice::internal
{
  namespace
  {
    TEST(Kinsol, TakesOurStepsAndPassesExceptionsOn)
    {
      double x = 0;
      int n_steps = 0;
      KinsolCallbacks newton;
      newton.function = [&](const Vector &iterate)
      {
        x = iterate[0];
        return n_steps < 4 ? Vector::Constant(1, x * x - 2) : Vector();
      };
      newton.step = [&]
      {
        ++n_steps;
        return Vector::Constant(1, (2 - x * x) / (2 * x)).eval();
      };
      run_kinsol(Vector::Ones(1), newton);
      EXPECT_DOUBLE_EQ(x, 665857. / 470832) << "Heron's fourth approximation.";

      n_steps = 0;
      newton.step = []() -> Vector { throw SolverError("no step"); };
      EXPECT_THROW(run_kinsol(Vector::Ones(1), newton), SolverError);
    }

  } // namespace
} // namespace mdgice::internal
