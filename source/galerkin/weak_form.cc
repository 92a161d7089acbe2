#include <mdgice/galerkin/weak_form.h>
#include <mdgice/physics/fluid/spalart_allmaras.h>

namespace mdgice::internal
{
  template <int dim>
  Vector WeakForm<dim>::units() const
  {
    constexpr double speed = 1. / 3;
    constexpr double mass_fraction = 0.25;
    const int n_species = view.flow().gas.reactions ? ReactingAir::n_species : 0;
    Vector result = Vector::Ones(dim + 2 + n_species + (view.flow().turbulence ? 1 : 0));
    result.segment<dim>(1).setConstant(speed);
    result.segment(dim + 2, n_species).setConstant(mass_fraction);
    return result;
  }

  template <int dim>
  Matrix WeakForm<dim>::to_unknowns(const Matrix &states) const
  {
    const Flow &flow = view.flow();
    Matrix result(n_states(), states.cols());
    result.topRows(dim + 2) = states.topRows(dim + 2);
    if (flow.turbulence)
      result.bottomRows(1).setConstant(SpalartAllmaras<double>::entering_ratio /
                                       (flow.conditions.reynolds * flow.eddy_unit()));
    const std::optional<ReactingAir> air =
        flow.gas.reactions ? std::optional(ReactingAir(flow)) : std::nullopt;
    for (auto column : result.colwise())
    {
      const Primitive<dim> gas = view.primitive(column.data());
      column[0] = std::log(view.pressure(gas));
      if (air)
        std::copy_n(air->settled({gas.density, gas.energy}).begin() + 1, 1 + air->n_species,
                    &column[dim + 1]);
    }
    return result;
  }

  template <int dim>
  std::unique_ptr<const Integrands<dim>> WeakForm<dim>::integrands(const std::string &patch) const
  {
    const bool is_turbulent = view.flow().turbulence.has_value();
    if (view.flow().gas.reactions)
      return is_turbulent ? make_integrands<dim, ReactingAir, true>(*this, patch)
                          : make_integrands<dim, ReactingAir, false>(*this, patch);
    return is_turbulent ? make_integrands<dim, PlainMedium, true>(*this, patch)
                        : make_integrands<dim, PlainMedium, false>(*this, patch);
  }

  template class WeakForm<2>;
  template class WeakForm<3>;
} // namespace mdgice::internal
