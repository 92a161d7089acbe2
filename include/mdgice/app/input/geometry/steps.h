#pragma once

#include <mdgice/app/input/geometry/geometry.h>
#include <mdgice/base/physical_units.h>
#include <mdgice/geometry/point_sets.h>
#include <mdgice/meshing/import.h>

/// The steps of read_flow_geometry(). All throw InputError.
namespace mdgice::internal
{
  /// In m. The largest heat shields that have flown are 6 m across.
  constexpr double widest_real_body = 10;

  /// That of an entry, if it names a file that can be read.
  std::filesystem::path read_path(Parameters &parameters, const std::string &path);

  /// The names or numbers that an entry of Boundaries lists.
  std::vector<std::string> read_groups(Parameters &parameters, const std::string &path);
  ImportSettings read_boundaries(Parameters &parameters);

  /// Along the wall and across the shock layer, or along x and t.
  std::array<int, 2> read_divisions(Parameters &parameters, const std::array<int, 2> &defaults);

  /// Geometry/Axisymmetric, which outranks what the body or the file implies.
  void read_axisymmetric(Parameters &parameters, bool is_implied, Flow &flow);

  /// The angle from +x towards +y, and the entry to blame for it.
  inline double incidence(const Flow &flow)
  {
    return std::atan2(flow.direction[1], flow.direction[0]);
  }
  std::string direction_entry(Parameters &parameters);

  /// An axisymmetric flow must run along x, and any flow must suit a body that faces +x.
  void check_axial_flow(Parameters &parameters, const Flow &flow);
  void check_incidence(Parameters &parameters, const Flow &flow);

  /// The length and the whole width.
  Point<2> size_of(const Body &body);

  /// Adds a note on the body's shape and size to a `geometry` that has its length and its frame.
  void describe_body(const Body &body, const LengthUnit &unit, Geometry<2> &geometry);

  Geometry<2> read_built_in_body(Parameters &parameters, Freestream &freestream,
                                 Warnings &warnings);

  /// For the file that an `entry` names: a grid of our own about its wall, or else its cells.
  AnyGeometry read_file_geometry(Parameters &parameters, const std::string &entry,
                                 Freestream &freestream, Warnings &warnings);

  /// Extrudes a plane geometry, or revolves an axisymmetric one, whose `flow` then no longer is.
  Geometry<3> read_third_dimension(Parameters &parameters, Geometry<2> section, Flow &flow);

  /// Fits the shock about the wall with these `meridians`, which are forebodies; see Wall3d. The
  /// `geometry` has its length and origin.
  void fit_shock_3d(Parameters &parameters, std::vector<WallCurve> meridians, double sector,
                    const Flow &flow, Geometry<3> &geometry);
} // namespace mdgice::internal
