#include <mdgice/physics/gas/gas_model.h>

namespace mdgice::internal
{
  GasModel::GasModel(const Flow &flow)
      : perfect(flow)
  {
    if (flow.gas.real)
      real.emplace(
          *flow.gas.real,
          Conditions{flow.conditions.mach, flow.is_inviscid ? INFINITY : flow.conditions.reynolds});
  }
} // namespace mdgice::internal
