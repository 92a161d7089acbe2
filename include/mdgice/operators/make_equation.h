#pragma once

#include <mdgice/base/errors.h>
#include <mdgice/operators/cell_operator.h>
#include <mdgice/operators/equation.h>
#include <mdgice/operators/face_operators.h>

namespace mdgice
{
  namespace internal
  {
    template <typename PhysicsType>
    class PhysicsEquation : public Equation<PhysicsType::dim>
    {
    public:
      explicit PhysicsEquation(const PhysicsType &physics)
          : physics(physics)
          , cell(physics)
          , interface(physics)
      {
      }

      int n_states() const override { return PhysicsType::n_states; }
      int n_fields() const override { return PhysicsType::n_fields; }

      const PointOperator &cell_operator() const override { return cell; }
      const PointOperator &interface_operator() const override { return interface; }

      std::shared_ptr<const PointOperator>
      boundary_operator(const BoundaryPatch<PhysicsType::dim> &patch) const override
      {
        if (patch.kind == BoundaryKind::shock)
          throw InputError("MDG-ICE resolves a shock within its mesh, and takes no boundary of the "
                           "kind shock. Use an inflow boundary ahead of the shock.");
        PhysicsType own = physics;
        own.set_patch(patch.name);
        return std::make_shared<BoundaryOperator<PhysicsType>>(own, patch.kind);
      }

      double relative_change(const Matrix &before, const Matrix &after) const override
      {
        double largest = 0;
        std::array<double, PhysicsType::n_states> from;
        std::array<double, PhysicsType::n_states> to;
        for (int point = 0; point < before.cols(); ++point)
        {
          std::copy_n(&before(0, point), from.size(), from.begin());
          std::copy_n(&after(0, point), to.size(), to.begin());
          largest = std::max(largest, physics.relative_change(from, to));
        }
        return largest;
      }

      double auxiliary_scale() const override { return physics.auxiliary_scale(); }
      double viscous_length() const override { return physics.viscous_length(); }
      std::string equation_name(const int row) const override { return physics.equation_name(row); }

    private:
      PhysicsType physics;
      CellOperator<PhysicsType> cell;
      InterfaceOperator<PhysicsType> interface;
    };
  } // namespace internal

  template <typename PhysicsType>
  std::shared_ptr<const Equation<PhysicsType::dim>> make_equation(const PhysicsType &physics)
  {
    return std::make_shared<internal::PhysicsEquation<PhysicsType>>(physics);
  }
} // namespace mdgice
