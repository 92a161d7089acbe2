#include <mdgice/base/errors.h>
#include <mdgice/nonlinear/kinsol.h>

#include <kinsol/kinsol.h>
#include <nvector/nvector_serial.h>

#include <limits>
#include <memory>

namespace mdgice::internal
{
  namespace
  {
    Eigen::Map<Vector> view(N_Vector vector)
    {
      return {N_VGetArrayPointer(vector), N_VGetLength(vector)};
    }

    /// Carries the callbacks through KINSOL's C frames, which an exception must not cross.
    struct Bridge
    {
      /// KINSOL stops at F = 0, and at a zero step.
      int deliver(const std::function<Vector()> &callback, N_Vector result)
      {
        try
        {
          const Vector values = stopped ? Vector() : callback();
          stopped = values.size() == 0;
          view(result) = stopped ? Vector::Zero(N_VGetLength(result)) : values;
          return 0;
        }
        catch (...)
        {
          exception = std::current_exception();
          return -1;
        }
      }

      const KinsolCallbacks &callbacks;
      bool stopped = false;
      std::exception_ptr exception = nullptr;
    };

    int evaluate_function(N_Vector iterate, N_Vector result, void *data)
    {
      auto &bridge = *static_cast<Bridge *>(data);
      return bridge.deliver([&] { return bridge.callbacks.function(view(iterate)); }, result);
    }

    int find_step(SUNLinearSolver solver, SUNMatrix /*matrix*/, N_Vector step, N_Vector /*right*/,
                  double /*tolerance*/)
    {
      auto &bridge = *static_cast<Bridge *>(solver->content);
      return bridge.deliver(bridge.callbacks.step, step);
    }

    template <typename Object, typename Release>
    std::unique_ptr<Object, Release> own(Object *object, const Release release)
    {
      if (object == nullptr)
        throw std::bad_alloc();
      return {object, release};
    }

    SUNContext make_context()
    {
      SUNContext context = nullptr;
#if SUNDIALS_VERSION_MAJOR >= 7
      if (SUNContext_Create(SUN_COMM_NULL, &context) == SUN_SUCCESS)
        SUNContext_ClearErrHandlers(context);
#else
      SUNContext_Create(nullptr, &context);
#endif
      return context;
    }

    /// Only the callbacks decide on the length of a step and on the end.
    void leave_control_to_callbacks(void *kinsol)
    {
      constexpr double tiny = std::numeric_limits<double>::min();
#if SUNDIALS_VERSION_MAJOR < 7
      KINSetErrFile(kinsol, nullptr);
#endif
      KINSetMaxSetupCalls(kinsol, 1);
      KINSetMaxNewtonStep(kinsol, 1e300);
      KINSetFuncNormTol(kinsol, tiny);
      KINSetScaledStepTol(kinsol, tiny);
      KINSetNumMaxIters(kinsol, std::numeric_limits<int>::max());
      KINSetJacFn(kinsol,
                  [](N_Vector, N_Vector, SUNMatrix, void *, N_Vector, N_Vector) { return 0; });
    }
  } // namespace

  /// KINSOL has no Levenberg-Marquardt strategy. Ours poses as its direct linear solver.
  void run_kinsol(const Vector &start, const KinsolCallbacks &callbacks)
  {
    Bridge bridge = {callbacks};
    const auto context = own(make_context(), [](SUNContext object) { SUNContext_Free(&object); });
    const auto iterate = own(N_VNew_Serial(start.size(), context.get()), N_VDestroy);
    const auto scaling = own(N_VClone(iterate.get()), N_VDestroy);
    view(iterate.get()) = start;
    view(scaling.get()).setOnes();

    const auto matrix = own(SUNMatNewEmpty(context.get()), SUNMatFreeEmpty);
    matrix->ops->getid = [](SUNMatrix) { return SUNMATRIX_CUSTOM; };
    matrix->ops->zero = [](SUNMatrix) { return 0; };
    const auto solver = own(SUNLinSolNewEmpty(context.get()), SUNLinSolFreeEmpty);
    solver->content = &bridge;
    solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
    solver->ops->solve = find_step;

    const auto kinsol = own(KINCreate(context.get()), [](void *object) { KINFree(&object); });
    KINInit(kinsol.get(), evaluate_function, iterate.get());
    KINSetUserData(kinsol.get(), &bridge);
    KINSetLinearSolver(kinsol.get(), solver.get(), matrix.get());
    leave_control_to_callbacks(kinsol.get());

    const int status = KINSol(kinsol.get(), iterate.get(), KIN_NONE, scaling.get(), scaling.get());
    if (bridge.exception)
      std::rethrow_exception(bridge.exception);
    if (status < 0)
      throw SolverError("the nonlinear solver KINSOL stopped with error " + std::to_string(status));
  }
} // namespace mdgice::internal
