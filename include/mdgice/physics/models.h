#pragma once

#include <mdgice/physics/gas/gas_definition.h>

namespace mdgice
{
  namespace internal
  {
    class WallTable;
  }

  /// A wall as a case describes it. Its condition is in SI units: the heat loss is in W/m2, as a
  /// function of the temperature in K.
  struct WallDefinition
  {
    WallCondition condition;

    /// A phrase for the screen, unless the wall has a given temperature.
    std::string description = condition.name;

    /// A given temperature at the nose, the entry that gives it, and any table of it along the
    /// wall.
    double temperature = 0;
    std::string temperature_entry = {};
    std::shared_ptr<internal::WallTable> table = {};
  };

  /// Offers a gas or a wall to case files.
  template <typename Product>
  struct Registration
  {
    /// The choice of Gas/Model or of Wall/Type.
    std::string name;

    /// Adds the model's own entries to its subsection, if it has any.
    std::function<void(EntryList &)> declare;
    std::function<Product(CaseEntries &)> read;
  };

  using GasRegistration = Registration<std::shared_ptr<const GasDefinition>>;
  using WallRegistration = Registration<WallDefinition>;

  /// The gases and the walls that a case may choose from.
  struct Models
  {
    std::vector<GasRegistration> gases;
    std::vector<WallRegistration> walls;
  };

  /// Those of the program. Append your own, and pass the result to a Case.
  Models standard_models();

  namespace internal
  {
    // Each has a file of its own in gas/ or wall/.
    GasRegistration perfect_gas_model();
    std::vector<GasRegistration> equilibrium_gas_models();
    GasRegistration reacting_gas_model();
    WallRegistration isothermal_wall_model();
    WallRegistration radiative_wall_model();

    /// Whether a perfect gas would be over 2% off for air of this temperature and speed, in SI
    /// units.
    bool is_hot_air(double temperature, double speed);

    /// The Gas/Model of a case that names none.
    std::string default_gas(CaseEntries &entries, bool is_in_flight, bool is_hot);
  } // namespace internal
} // namespace mdgice
