#include <mdgice/app/input/entries.h>
#include <mdgice/base/text.h>
#include <mdgice/flight/atmosphere.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/third_dimension.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::nullopt_t unset = std::nullopt;

    void add_problem(EntryList &table)
    {
      table.section = "Problem";
      table.choice("Equation", "navier-stokes",
                   {"navier-stokes", "euler", "burgers", "unsteady euler"},
                   "Steady flow of a gas; the same without viscosity, along walls that "
                   "slip; or, in space and time, Burgers' equation or an inviscid gas in a tube.");
      table.number("Viscosity", 1e-3, 1e-12, 1e3, "The viscosity in Burgers' equation.");
      table.text("Initial density", "In the tube, from x = 0 to 1: an expression in x, such as `x "
                                    "< 0.5 ? 1 : 0.125` or `1 + 0.2 * sin(2 * pi * x)`.");
      table.text("Initial velocity", "The same for the velocity.");
      table.text("Initial pressure", "The same for the pressure.");
      table.number("End time", unset, 1e-12, 1e12, "Up to which the tube is solved.");
    }

    void add_geometry(EntryList &table)
    {
      table.section = "Geometry";
      table.choice("Body", "", {"cylinder", "sphere", "wedge", "cone", "capsule", "profile"},
                   "A built-in body, which faces a flow along +x. The wedge and the cone have a "
                   "round nose, unless its radius is 0. A capsule is a sphere-cone if it has a "
                   "Half angle, and else a "
                   "spherical segment. Not needed with a Profile file or a Mesh file.");
      table.entries.back().synonyms = {{"sphere-cone", "cone"}, {"hemisphere", "sphere"}};
      table.number("Nose radius", Measure::length, unset, 0, 1e6,
                   "In m. By default 1 for a built-in body; in a file, the "
                   "wall's radius of curvature at its most upstream point. With 0, a cone or a "
                   "wedge is sharp.");
      table.number("Reference length", Measure::length, unset, 1e-9, 1e6,
                   "The length that Flow/Reynolds number is on, in m. By default the nose radius, "
                   "or a pointed body's length along x.");
      table.number("Half angle", Measure::angle, unset, 0, 80,
                   "Of the wedge, the cone or the capsule, in degrees.");
      table.number("Length", Measure::length, 5, 1e-9, 1e6,
                   "Of the wedge or the cone from its nose. Without a unit it is in nose radii, or "
                   "in m if the body is sharp.");
      table.number(
          "Base radius", Measure::length, unset, 1e-9, 1e6,
          "The capsule's largest radius, in m. For a cone or a wedge, it replaces the Length.");
      table.number("Shoulder radius", Measure::length, unset, 0, 1e6,
                   "The radius of the capsule's shoulder, in m. By default the shoulder is sharp, "
                   "and is solved with a small radius that the run states.");
      table.file(
          "Profile file",
          "A table of points along the body's outline, or a STEP, IGES or STL file of the body.");
      table.file("Mesh file", "A Gmsh mesh or script, or an SU2, CGNS or Plot3D grid. It takes the "
                              "place of the Body. A fitted shock uses only its wall.");
      table.integer(
          "Layers", unset, 0, 30,
          "The fewest layers of cells that a Mesh file may have within one nose radius "
          "ahead of the nose. Triangles along the wall are refined to make up the number; "
          "tetrahedra gain prisms there. By default 10; below a Reynolds number of 5000, "
          "6 for tetrahedra and 0 (the mesh as it is) for triangles; and 0 with listed "
          "Stages or a slip wall. With this entry the shock is resolved.");
      table.choice("File unit", "", {"m", "cm", "mm", "in", "ft"},
                   "The unit of length in the Profile file or the Mesh file. By default the file's "
                   "own, or else m.");
      table.choice(
          "Axisymmetric", "", {"true", "false"},
          "Whether the body is one of revolution, about its symmetry line along the flow. "
          "By default the sphere, the cone and the capsule are; so are a table with a "
          "radius column, a CAD solid, a wedge of cells and a mesh with an axis. Any other "
          "half body needs this entry.");
      table.choice(
          "Grid", "tailored", {"tailored", "regular", "irregular"},
          "A tailored grid is made for the body and the flow. A regular one "
          "lies between the cylinder or the sphere and an ellipse, with all diagonals one way. An "
          "irregular one is that grid with its vertices scattered. Burgers' equation has a regular "
          "grid on the unit square.");
      table.number("Refinement", 1, 0.1, 20,
                   "Multiplies the number of cells of a built-in grid in each direction.");

      const RegularGrid grid;
      table.integer("Divisions along", unset, 1, 1000,
                    "Divisions of a regular grid along the wall, by default 14; in space and time "
                    "along x, by default 10. Each quadrilateral is two triangles.");
      table.integer("Divisions across", unset, 1, 1000,
                    "Divisions of a regular grid away from the wall, by default 14; for Burgers' "
                    "equation along t, by default 10, and for a tube 6.");
      table.number("Grading", grid.grading, 0.5, 2,
                   "The ratio of the thicknesses of a regular grid's successive layers.");
      table.number("Upstream distance", grid.upstream, 1.01, 1000,
                   "From the body's centre upstream to a regular grid's ellipse, in nose radii.");
      table.number("Sideways distance", grid.sideways, 1.01, 1000,
                   "From the body's centre sideways to a regular grid's ellipse, in nose radii.");
      table.text("Moment centre",
                 "Of the pitching moment, from the nose: x, or x, y, in m. By default the nose.");
    }

    void add_third_dimension(EntryList &table)
    {
      table.choice(
          "Dimension", "", {"2", "3"},
          "With 3, a plane body or mesh is extruded along z and an axisymmetric one is "
          "revolved, into tetrahedra. By default 2, unless the Mesh file has tetrahedra or "
          "a body of revolution has an angle of attack.");
      table.number("Span", ThirdDimension().span, 0.01, 100,
                   "Of an extrusion, between two planes of symmetry, in nose radii.");
      table.number("Sector", Measure::angle, unset, 5, 360,
                   "Of a revolution, from the plane z = 0, in degrees. By default 90, or 180 at an "
                   "angle of attack or with a fitted shock.");
      table.integer(
          "Slices", unset, 1, 100,
          "The cells along the Span or round the Sector. By default 1, or one for every "
          "30 degrees; with a fitted shock, for every 45, and at incidence for every 36.");
    }

    void add_flow(EntryList &table)
    {
      table.section = "Flow";
      table.number("Mach number", unset, 0, 100,
                   "Of the freestream; above 1. Give this or the Velocity.");
      table.number("Velocity", Measure::speed, unset, 0, 1e6, "The freestream's speed, in m/s.");
      table.number("Reynolds number", Measure::per_length, unset, 1, 1e10,
                   "Of the freestream, on the Reference length; or per length, as in `1.2e6 /ft`. "
                   "Give this, the "
                   "Density, the Pressure, the Total pressure or the Altitude.");
      table.number("Density", Measure::density, unset, 1e-15, 1e4, "Of the freestream, in kg/m3.");
      table.number("Pressure", Measure::pressure, unset, 1e-12, 1e9,
                   "The freestream's static pressure, in Pa.");
      table.number("Temperature", Measure::temperature, unset, 0.1, 1e5,
                   "The freestream's static temperature, in K.");
      table.number("Total temperature", Measure::temperature, unset, 0.1, 1e5,
                   "Of a wind tunnel's reservoir, in K. It replaces the Temperature.");
      table.number("Total pressure", Measure::pressure, unset, 1e-12, 1e10,
                   "Of a wind tunnel's reservoir, in Pa; not the pitot pressure. It replaces the "
                   "Pressure.");
      table.number("Altitude", Measure::length, unset, 0, StandardAtmosphere::highest_altitude,
                   "Geometric, in m, in the US Standard Atmosphere 1976. It replaces the "
                   "Temperature and the Density.");
      table.file(
          "Trajectory file",
          "A table of time, velocity or Mach number, and altitude or density and temperature. "
          "The flow is solved at each row, which replaces the entries above.");
      table.text("Trajectory columns",
                 "The Trajectory file's columns by name or position, where its header leaves "
                 "doubt: `time = t, velocity = V_rel, altitude = 3 [km], density = none`.");
      table.text("Direction", "In which the freestream moves: an axis such as -y, or components "
                              "such as 1, 0.2. By default +x.");
      table.number(
          "Angle of attack", Measure::angle, 0, -180, 180,
          "Turns the Direction from +x towards +y, in degrees. At most 45 for a built-in "
          "plane body. It makes the flow about a body of revolution three-dimensional, up to 30.");
      table.number("Incident shock angle", Measure::angle, unset, -90, 90,
                   "Between the flow and a straight oblique shock in it, in degrees. It is "
                   "positive if the shock turns the flow towards +y.");
      table.text("Incident shock point", "A point on that shock: x, y, in m.");
    }

    /// The entry that chooses among some models, and then the entries of each.
    template <typename Product>
    void add_models(EntryList &table, const std::vector<Registration<Product>> &models,
                    const char *name, const char *value, const char *description)
    {
      table.choice(name, value, {}, description);
      for (const Registration<Product> &model : models)
        table.entries.back().choices.push_back(model.name);
      for (const Registration<Product> &model : models)
        if (model.declare)
          model.declare(table);
    }

    void add_gas_and_wall(EntryList &table, const Models &models)
    {
      table.section = "Gas";
      add_models(
          table, models.gases, "Model", "",
          "A perfect gas has the entries from Gamma to Viscosity exponent. Reacting air has five "
          "species, which react at a finite rate. The others dissociate and ionise in "
          "chemical equilibrium. By default table with a Table file; reacting air with a "
          "Wall/Catalysis or one of its own entries; perfect if one of its entries is "
          "changed; else equilibrium air at a Flow/Altitude or in a hot flow, and perfect in "
          "a cold one.");
      table.choice("Radiation", "correlation", {"correlation", "none"},
                   "What the shock layer radiates into the wall: Tauber and Sutton's correlation, "
                   "which is zero below 9 km/s in air and 6 km/s in CO2, or none.");
      table.entries.back().synonyms = {{"off", "none"}, {"on", "correlation"}};
      table.section = "Wall";
      add_models(table, models.walls, "Type", "isothermal",
                 "A radiative wall is as hot as it must be to radiate the heat that it receives. "
                 "An adiabatic wall takes no heat; a slip wall neither heat nor shear.");
      table.text("Catalysis", "In reacting air, the fraction of the atoms that recombine when they "
                              "strike the wall, from 0 to 1; or supercatalytic, which imposes the "
                              "freestream's composition. By default 1.");
      table.number("Blowing rate", Measure::mass_flux, 0, 0, 1e4,
                   "The mass of the freestream's gas that leaves the wall, at the wall's "
                   "temperature, in kg/(m2 s).");
      table.file("Blowing file", "A table of that rate against the arc length from the nose, or "
                                 "against x. It replaces the Blowing rate.");
    }

    void add_turbulence(EntryList &table)
    {
      table.section = "Turbulence";
      table.choice("Model", "", {"laminar", "spalart-allmaras"},
                   "By default the flow is laminar, and the check transition fails if its boundary "
                   "layer may not be. With an onset the default is spalart-allmaras.");
      table.entries.back().synonyms = {{"SA", "spalart-allmaras"}, {"none", "laminar"}};
      table.number("Onset", Measure::length, unset, 0, 1e6,
                   "The arc length from the nose at which transition starts, in m. With no onset "
                   "the flow is turbulent from the nose.");
      table.number("Onset Reynolds number", unset, 1, 1e6,
                   "The laminar Re_theta at which transition starts, in place of the Onset.");
      table.number("Extent", Measure::length, unset, 1e-9, 1e6,
                   "The length over which the intermittency rises from 25% to 75%, in m. It "
                   "reaches 99% 3.3 extents behind the onset. By default it is Dhawan and "
                   "Narasimha's.");
    }

    void add_boundaries(EntryList &table)
    {
      table.section = "Boundaries";
      table.text("Inflow", "The Mesh file's groups on which the freestream is imposed: names or "
                           "numbers, with commas between. By default each kind of boundary is "
                           "found by its usual names, or by the mesh's shape.");
      table.text("Outflow", "The groups through which the flow leaves.");
      table.text("Wall", "The groups of the body's surface.");
      table.text("Symmetry", "The groups of mirror planes and of the axis.");
      table.text("Frozen", "The groups whose nodes may not slide along the boundary. Those of a "
                           "built-in grid go by their kind, such as wall.");
    }

    void add_output(EntryList &table)
    {
      table.section = "Output";
      table.text(
          "Lines",
          "Lines to sample into `line-NAME.csv`, as `NAME: x, y, x, y` with both ends in m "
          "(each with its z in three dimensions), and semicolons between lines. A flow always has "
          "the line stagnation, and Burgers' equation has early (t = 0.025) and late (t = 0.975).");
      table.text("Profiles", "Arc lengths in m, with commas between, at which to sample the flow "
                             "along the wall's normal into `profiles.csv`. In two dimensions.");
      table.file("Gauges file", "A table of places on the wall, with or without the heat flux, "
                                "pressure or temperature measured there, for `gauges.csv`.");
      table.number(
          "Checkpoint interval", Measure::time, 60, 0, 1e9,
          "Seconds between checkpoints within a stage. The end of each stage has one too.");
    }

    void add_solver(EntryList &table)
    {
      const ContinuationSettings settings;
      table.section = "Solver";
      table.choice("Shock", "automatic", {"automatic", "fitted", "resolved", "captured"},
                   "A fitted bow shock is the mesh's moving boundary. A resolved one lies within "
                   "the mesh, with its viscous structure. Captured shocks, of any number, get "
                   "artificial viscosity on meshes that follow them. The automatic choice captures "
                   "them at a pointed nose, a corner that separates the flow, an incident shock or "
                   "Euler's equations. Otherwise it fits the shock on a "
                   "tailored grid or a Mesh file's wall from a Reynolds number of 2e3 on, "
                   "unless Stages, Layers or Frozen boundaries are given.");
      table.number("Wall accuracy", Measure::fraction, settings.wall_accuracy, 1e-6, 1,
                   "The largest estimated error in the heating that may remain anywhere on the "
                   "wall, over the local heating or a hundredth of the peak, whichever is larger. "
                   "For a resolved shock that is a tenth of the peak, and the default grows in "
                   "proportion to an Accuracy above 0.01. With captured shocks the default is 1, "
                   "which sets no limit.");
      table.number("Accuracy", Measure::fraction, settings.accuracy, 1e-8, 0.5,
                   "The relative error in the stagnation heating at which to stop: 0.01 is 1%. "
                   "With captured shocks it bounds the peaks, the bubble's ends and the mean error "
                   "along the wall, and is 0.05 by default.");
      table.integer("Minimum degree", unset, 1, 6,
                    "The lowest polynomial degree at which automatic stages may end. By default 5, "
                    "or 4 with a fitted shock, but no more than the Maximum degree.");
      table.integer("Maximum degree", unset, 1, 6,
                    "The highest degree of automatic stages. By default 6, or 4 in three "
                    "dimensions.");
      table.integer("Geometry degree", settings.geometry_degree, 1, 4,
                    "The polynomial degree of the cells' shapes. With a fitted shock it rises to "
                    "the state's degree, where that is higher.");
      table.choice("Start", "", {"section", "guess"},
                   "Whether a three-dimensional run starts from the plane or axisymmetric solution "
                   "or from a crude guess. By default from the section, if there is one.");
      table.number("Section Reynolds number", unset, 1, 1e10,
                   "Up to which the section is solved. By default an extruded one goes all the "
                   "way, and a revolved one to 1000.");
    }

    void add_solver_for_experts(EntryList &table)
    {
      const std::size_t first = table.entries.size();
      table.text(
          "Stages",
          "The stages to solve in place of automatic ones, with semicolons "
          "between them. Each is a list of `name = value` with commas between. The names are "
          "Degree, Mach number, Reynolds number, Wall temperature, Viscosity (Burgers), "
          "Steps, and those of the entries below.");
      for (const StageOption &option : stage_options())
        table.entries.push_back(solver_entry(option));
      for (std::size_t entry = first; entry < table.entries.size(); ++entry)
        table.entries[entry].is_for_experts = true;
    }
  } // namespace

  std::vector<Entry> case_entries(const Models &models)
  {
    EntryList table;
    for (const auto add : {add_problem, add_geometry, add_third_dimension, add_flow})
      add(table);
    add_gas_and_wall(table, models);
    for (const auto add :
         {add_turbulence, add_boundaries, add_output, add_solver, add_solver_for_experts})
      add(table);
    for (Entry &entry : table.entries)
      entry.shapes_only_the_grid =
          is_among(name_key(entry.name), "layers grid refinement divisionsalong divisionsacross "
                                         "grading upstreamdistance sidewaysdistance span sector "
                                         "slices frozen");
    return table.entries;
  }

  std::string usual_entries()
  {
    return "Most cases set only a dozen entries.\n"
           "Geometry: Body, Nose radius and Half angle; or a Profile file or a Mesh file.\n"
           "Flow: Mach number or Velocity; Temperature and Reynolds number, or Altitude.\n"
           "Wall: Temperature, or Type.";
  }
} // namespace mdgice::internal
