#pragma once

#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/problems/blunt_body/body/file_body.h>
#include <mdgice/problems/blunt_body/body/meridians.h>

namespace mdgice::internal
{
  /// Turns what was found in a user's file into a Geometry: in metres, and with the flow in its
  /// frame.
  class FileGeometry
  {
  public:
    /// `declared` is the file's own unit, if it has one.
    FileGeometry(Parameters &parameters, std::filesystem::path file, const std::string &declared,
                 Freestream &freestream, Warnings &warnings);

    /// For a table or a drawing.
    Geometry<2> from_outline(const PointTable &table);

  protected:
    /// For a flow that has been turned into the body's frame.
    Geometry<2> from_body(const FileBody &body);

    /// A fitted shock about a wall that is not of revolution.
    Geometry<3> from_meridians(const Meridians &body);

    /// The nose radius and the origin are in the file's unit.
    template <int dim>
    Geometry<dim> start_geometry(const double radius, const Point<dim> &origin,
                                 const Frame &frame) const
    {
      Geometry<dim> geometry;
      geometry.file = file;
      geometry.description = file.filename().string();
      geometry.length = unit.metres * radius;
      geometry.origin = unit.metres * origin;
      geometry.frame = {frame.axes, unit.metres * frame.offset};
      if (!frame.is_turned())
      {
        geometry.origin += geometry.frame.offset.template head<dim>();
        geometry.frame.offset.template head<dim>().setZero();
      }
      return geometry;
    }

    /// Takes over the `findings` of an import. Throws InputError if the unit is in doubt, and makes
    /// the body `width` larger than real ones are or gives its nose another radius than the case's.
    void accept_size(const Warnings &findings, double width, bool has_other_radius) const;

    /// Throws InputError if half a body is taken as plane only for lack of Geometry/Axisymmetric.
    void require_kind_of_half() const;

    Eigen::Map<Point<3>> direction() const { return Point<3>::Map(flow.direction.data()); }

    Parameters &parameters;
    std::filesystem::path file;
    Freestream &freestream;
    Flow &flow = freestream.flow;
    Warnings &warnings;
    bool is_kind_given = parameters.has("Geometry/Axisymmetric");
    LengthUnit unit;

    /// In the file's unit, if the case gives them.
    std::optional<double> nose_radius;
    std::optional<double> reference_length;

  private:
    std::vector<WallCurve> forebodies(const Meridians &body, const Geometry<3> &geometry) const;

    bool is_unit_assumed = false;
    bool overrides_unit = false;
  };
} // namespace mdgice::internal
