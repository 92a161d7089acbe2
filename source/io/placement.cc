#include "placement.h"

#include <mdgice/aero/wall_fit.h>

namespace mdgice::internal
{
  namespace
  {
    /// Each row has two or three components, and comes back with three.
    Matrix turned(const Matrix &rows, const Frame &frame)
    {
      return rows.lazyProduct(frame.rotation().leftCols(rows.cols()).transpose());
    }

    Matrix moved(const Matrix &rows, const Frame &frame)
    {
      return turned(rows, frame).rowwise() + frame.offset.transpose();
    }

    bool is_identity(const Frame &frame)
    {
      return !frame.is_turned() && frame.offset.isZero(0);
    }

    /// Those of PREFIXx, PREFIXy and PREFIXz that the table has.
    Indices component_columns(const Table &table, const std::string &prefix)
    {
      Indices found;
      for (const char axis : {'x', 'y', 'z'})
        for (int column = 0; column < static_cast<int>(table.columns.size()); ++column)
          if (table.columns[column].name == prefix + axis)
            found.push_back(column);
      return found;
    }

    void append_column(Table &table, const Quantity &column, const Vector &values)
    {
      table.columns.push_back(column);
      table.rows.conservativeResize(Eigen::NoChange, table.rows.cols() + 1);
      table.rows.rightCols(1) = values;
    }
  } // namespace

  Table placed(Table table, const Frame &frame)
  {
    if (is_identity(frame))
      return table;
    for (const std::string prefix : {"", "velocity_"})
    {
      const Indices columns = component_columns(table, prefix);
      const Matrix own = table.rows(Eigen::all, columns);
      const Matrix result = prefix.empty() ? moved(own, frame) : turned(own, frame);
      table.rows(Eigen::all, columns) = result.leftCols(own.cols());
      if (columns.size() == 2 && frame.is_tilted())
        append_column(table, {prefix + 'z', table.columns[columns[0]].unit, 1}, result.col(2));
    }
    return table;
  }

  LagrangeGrid placed(LagrangeGrid grid, const Frame &frame)
  {
    if (is_identity(frame))
      return grid;
    const Eigen::Index dim = grid.points.cols();
    grid.points = moved(grid.points, frame);
    Matrix values(grid.values.rows(), 0);
    int column = 0;
    for (Quantity &quantity : grid.quantities)
    {
      Matrix own = grid.values.middleCols(column, quantity.components);
      column += quantity.components;
      if (quantity.components == dim)
        own = turned(own, frame);
      quantity.components = static_cast<int>(own.cols());
      values.conservativeResize(Eigen::NoChange, values.cols() + own.cols());
      values.rightCols(own.cols()) = own;
    }
    grid.values = values;
    return grid;
  }

  Table wall_node_table(const Run<2> &run, const Surface<2> &surface)
  {
    // Cells of a low geometry degree miss the wall by less than this, in nose radii.
    constexpr double reach = 0.05;
    const Units<2> &units = run.quantities.units;
    const std::vector<WallFace> wall = fit_wall(run.solution, surface.points, units);
    Table table{{{"x", "m", 1}, {"y", "m", 1}, {"z", "m", 1}},
                Matrix(run.wall_nodes.size(), 3 + n_surface_columns)};
    for (const Quantity &quantity : surface_quantities())
      table.columns.push_back(quantity);
    Eigen::Index n_rows = 0;
    for (const WallNode &node : run.wall_nodes)
      if (const auto values = values_near(wall, units.position(node.place), reach * units.length))
        table.rows.row(n_rows++) << node.position.transpose(), values->transpose();
    table.rows.conservativeResize(n_rows, Eigen::NoChange);
    append_column(table, {"shear_stress", "Pa", 1},
                  units.pressure() / 2 * table.rows.col(3 + friction_column));
    return table;
  }
} // namespace mdgice::internal
