#include <mdgice/app/input/entries.h>
#include <mdgice/base/text.h>

#include <array>

namespace mdgice::internal
{
  namespace
  {
    struct OtherName
    {
      /// With commas between them.
      const char *names;
      const char *advice;
    };

    constexpr std::array<OtherName, 12> other_names = {{
        {"stagnation temperature, reservoir temperature, T0",
         R"(A wind tunnel's reservoir has a "Flow/Total temperature".)"},
        {"stagnation pressure, reservoir pressure, p0",
         R"(A wind tunnel's reservoir has a "Flow/Total pressure". A pitot pressure is a result.)"},
        {"static temperature, freestream temperature", R"(Did you mean "Flow/Temperature"?)"},
        {"static pressure, freestream pressure", R"(Did you mean "Flow/Pressure"?)"},
        {"speed, freestream velocity", R"(Did you mean "Flow/Velocity"?)"},
        {"alpha, incidence, AoA", R"(Did you mean "Flow/Angle of attack"?)"},
        {"unit Reynolds number, Reynolds number per metre, Reynolds number per meter, Reynolds "
         "number per foot",
         R"(Give "Flow/Reynolds number" with its unit, as in "3.9e6 /m" or "1.2e6 /ft".)"},
        {"diameter, nose diameter, base diameter",
         R"(Give half of it, as "Geometry/Nose radius" or a capsule's "Geometry/Base radius".)"},
        {"cone angle, wedge angle",
         R"(Give the angle between the flank and the axis, as "Geometry/Half angle".)"},
        {"viscosity, dynamic viscosity",
         R"(A gas has a "Gas/Reference viscosity" at its "Gas/Reference temperature"; )"
         R"("Problem/Viscosity" is for Burgers' equation.)"},
        {"molar mass, molecular weight",
         R"(Give 8314 over the molar mass in g/mol, as "Gas/Gas constant".)"},
        {"specific heat ratio, ratio of specific heats", R"(Did you mean "Gas/Gamma"?)"},
    }};
  } // namespace

  std::string advice_on_name(const std::string_view name)
  {
    for (const OtherName &other : other_names)
      for (const std::string_view known : split(other.names, ","))
        if (name_key(known) == name_key(name))
          return std::string(" ") + other.advice;
    return {};
  }
} // namespace mdgice::internal
