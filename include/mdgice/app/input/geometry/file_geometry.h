#pragma once

#include <mdgice/app/input/geometry/body_description.h>
#include <mdgice/problems/blunt_body/body/file_body.h>
#include <mdgice/problems/blunt_body/body/meridians.h>

/// Bodies and meshes that come from a user's file.
namespace mdgice::internal
{
  /// Makes the InputErrors of `step` name a file, and end with one more `remedy`.
  template <typename Step>
  std::invoke_result_t<Step> naming_file(const std::filesystem::path &file, const Step &step,
                                         const std::string &remedy = "")
  {
    try
    {
      return step();
    }
    catch (const InputError &error)
    {
      throw InputError(file.string() + ": " + error.what() + remedy);
    }
  }

  /// Throws InputError unless the entry names a file that can be read.
  std::filesystem::path read_path(Parameters &parameters, const std::string &path);

  /// The names or numbers that an entry of Boundaries lists.
  std::vector<std::string> read_groups(Parameters &parameters, const std::string &path);
  ImportSettings read_boundaries(Parameters &parameters);

  /// Geometry/Axisymmetric, which outranks what the body or the file implies.
  void read_axisymmetric(Parameters &parameters, bool is_implied, Flow &flow);

  /// Throws InputError if an axisymmetric flow does not run along x.
  void check_axial_flow(Parameters &parameters, const Flow &flow);

  /// Throws InputError unless the flow suits a body that faces +x.
  void check_incidence(Parameters &parameters, const Flow &flow);

  /// The direction that a file's body faces. The axis of a body of revolution does not turn with
  /// the angle of attack.
  Point<3> facing_direction(Parameters &parameters, const Flow &flow);

  /// The lengths of a mesh or a profile.
  struct FileScale
  {
    /// `declared` is the file's own unit, if it has one.
    FileScale(Parameters &parameters, const std::string &declared, Warnings &warnings);

    /// Throws InputError if nothing gave a unit, and metres make the body `width` larger than real
    /// ones are or give its nose another radius than the case's.
    void check_size(Parameters &parameters, double width, bool has_other_radius) const;

    LengthUnit unit;

    /// In the file's unit, if the case gives it.
    std::optional<double> nose_radius;
    bool is_assumed = false;
    bool overrides_file = false;
  };

  /// Lays `geometry`, which has its origin, into a frame whose offset is in m.
  void set_frame(const Frame &frame, Geometry<2> &geometry);

  /// Throws InputError if half a body is taken as plane only for lack of Geometry/Axisymmetric.
  void require_kind_of_half(Parameters &parameters, bool is_given, const Flow &flow);

  /// The domain around a file's body, for a flow that has been turned into its frame.
  Geometry<2> adopt_body(Parameters &parameters, const std::filesystem::path &file,
                         const FileBody &body, const FileScale &scale, Freestream &freestream,
                         Warnings &warnings);

  /// The same for the outline of a table or a drawing.
  Geometry<2> read_outline(Parameters &parameters, const std::filesystem::path &file,
                           const PointTable &table, Freestream &freestream, Warnings &warnings);

  /// A fitted shock about a wall in three dimensions that is not of revolution.
  Geometry<3> adopt_free_body(Parameters &parameters, const std::filesystem::path &file,
                              const Meridians &body, const FileScale &scale, Freestream &freestream,
                              Warnings &warnings);

  /// read_flow_geometry() for the file that an `entry` names: a grid of our own about its wall, or
  /// else its cells.
  AnyGeometry read_file_geometry(Parameters &parameters, const std::string &entry,
                                 Freestream &freestream, Warnings &warnings);
} // namespace mdgice::internal
