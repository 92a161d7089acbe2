#include "placement.h"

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
        table.add_column({prefix + 'z', table.columns[columns[0]].unit}, result.col(2));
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
} // namespace mdgice::internal
