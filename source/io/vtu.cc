#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/io/files.h>
#include <mdgice/io/formatting.h>
#include <mdgice/io/lagrange_grid.h>
#include <mdgice/io/tables.h>
#include <mdgice/io/vtu.h>

#include <fmt/core.h>

#include <cstdint>

namespace mdgice
{
  namespace internal
  {
    namespace
    {
      /// Lists the nodes of the sub-simplex with the vertices `corners` as VTK does: its vertices,
      /// then the insides of its edges, its faces and itself, each again a simplex of lower order.
      /// `base` is added to every node.
      void list_nodes(const Indices &corners, const int order, const LatticeIndex &base,
                      std::vector<LatticeIndex> &nodes)
      {
        const int n = static_cast<int>(corners.size());
        const auto list_inside = [&](const Indices &part)
        {
          Indices own;
          LatticeIndex shifted = base;
          for (const int corner : part)
            ++shifted[own.emplace_back(corners[corner])];
          list_nodes(own, order - static_cast<int>(part.size()), shifted, nodes);
        };
        const auto list_edge = [&](const int from, const int to)
        {
          for (int step = 1; step < order; ++step)
          {
            nodes.push_back(base);
            nodes.back()[corners[from]] += order - step;
            nodes.back()[corners[to]] += step;
          }
        };

        if (order == 0)
          nodes.push_back(base);
        if (order <= 0)
          return;
        for (const int corner : corners)
          nodes.emplace_back(base)[corner] += order;
        list_edge(0, 1);
        if (n == 2)
          return;
        list_edge(1, 2);
        list_edge(2, 0);
        if (n == 3)
          return list_inside({0, 1, 2});
        for (const int from : {0, 1, 2})
          list_edge(from, 3);
        for (const Indices &part :
             std::vector<Indices>{{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}, {0, 1, 2, 3}})
          list_inside(part);
      }

      /// The lattice numbers of a cell's nodes, in VTK's order.
      Indices vtk_order(const int dim, const int order)
      {
        Indices corners = {0, 1, 2, 3};
        corners.resize(dim + 1);
        std::vector<LatticeIndex> nodes;
        list_nodes(corners, order, {}, nodes);
        const std::vector<LatticeIndex> ours = lattice(dim, order);
        Indices numbers;
        for (const LatticeIndex &node : nodes)
          numbers.push_back(int(std::find(ours.begin(), ours.end(), node) - ours.begin()));
        return numbers;
      }

      std::string data_array(const std::string &type, const std::string &name,
                             const Eigen::Index components, const std::string_view bytes)
      {
        const std::array<std::uint64_t, 1> size = {{bytes.size()}};
        return fmt::format("<DataArray type='{}' Name='{}' NumberOfComponents='{}' "
                           "format='binary'>\n{}\n</DataArray>\n",
                           type, escape_markup(name), components,
                           base64(std::string(bytes_of(size)).append(bytes)));
      }

      /// VTK's points and vectors have three components.
      std::string point_array(const std::string &name, const Matrix &rows)
      {
        Matrix tuples = Matrix::Zero(rows.cols() == 2 ? 3 : rows.cols(), rows.rows());
        tuples.topRows(rows.cols()) = rows.transpose();
        return data_array("Float64", name, tuples.rows(), bytes_of(tuples));
      }

      std::string cell_arrays(const LagrangeGrid &grid, const Eigen::Index n_cells)
      {
        // VTK_LAGRANGE_CURVE, VTK_LAGRANGE_TRIANGLE and VTK_LAGRANGE_TETRAHEDRON.
        constexpr std::array<std::uint8_t, 3> cell_types = {{68, 69, 71}};
        const std::vector<std::uint8_t> types(n_cells, cell_types.at(grid.cell_dim - 1));
        const Indices order = vtk_order(grid.cell_dim, grid.order);
        std::vector<std::int64_t> connectivity;
        std::vector<std::int64_t> offsets;
        for (Eigen::Index cell = 0; cell < n_cells; ++cell)
        {
          const auto first = static_cast<std::int64_t>(connectivity.size());
          for (const int node : order)
            connectivity.push_back(first + node);
          offsets.push_back(static_cast<std::int64_t>(connectivity.size()));
        }
        return data_array("Int64", "connectivity", 1, bytes_of(connectivity)) +
               data_array("Int64", "offsets", 1, bytes_of(offsets)) +
               data_array("UInt8", "types", 1, bytes_of(types));
      }

      /// Whether interpolating `low` gives the values of `high`, the same cells at a higher
      /// order.
      bool reproduces(const LagrangeGrid &low, const LagrangeGrid &high)
      {
        const Matrix shapes = tabulate(low.order, lattice_points(high.cell_dim, high.order)).values;
        constexpr double round_off = 1e-9;
        const Eigen::RowVectorXd tolerance =
            round_off * high.values.cwiseAbs().colwise().maxCoeff();
        for (Eigen::Index cell = 0; cell * shapes.cols() < low.values.rows(); ++cell)
        {
          const Matrix error =
              shapes.lazyProduct(low.values.middleRows(cell * shapes.cols(), shapes.cols())) -
              high.values.middleRows(cell * shapes.rows(), shapes.rows());
          if ((error.cwiseAbs().colwise().maxCoeff().array() > tolerance.array()).any())
            return false;
        }
        return true;
      }
    } // namespace

    template <int dim>
    LagrangeGrid make_lagrange_grid(const Solution<dim> &solution,
                                    const Quantities<dim> &quantities, const int extra_order)
    {
      const Mesh<dim> &mesh = *solution.mesh;
      const int order = std::max(solution.degree, mesh.geometry_degree()) + extra_order;
      const Matrix geometry = tabulate(mesh.geometry_degree(), lattice_points(dim, order)).values;
      Solution<dim> raised = solution;
      set_degree(raised, order);

      const Eigen::Index n_points = raised.fields.cols();
      LagrangeGrid grid{dim, order, Matrix(n_points, dim), quantities.list,
                        Matrix(n_points, scalar_columns(quantities).size())};
      Eigen::Index point = 0;
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const Matrix positions = geometry.lazyProduct(solution.cell_nodes(cell));
        for (int node = 0; node < positions.rows(); ++node, ++point)
        {
          grid.points.row(point) = quantities.units.position(positions.row(node));
          grid.values.row(point) = quantities.evaluate(raised.fields.col(point));
        }
      }
      return grid;
    }

    template <int dim>
    LagrangeGrid make_output_grid(const Solution<dim> &solution, const Quantities<dim> &quantities)
    {
      // A quantity such as exp(ln rho) is no polynomial, and needs more nodes than the fields do.
      // Tetrahedra get fewer, since their file grows with the cube of the order.
      constexpr int extra_order = dim == 2 ? 4 : 1;
      const LagrangeGrid low = make_lagrange_grid(solution, quantities);
      const LagrangeGrid high = make_lagrange_grid(solution, quantities, extra_order);
      return reproduces(low, high) ? low : high;
    }

    LagrangeGrid make_lagrange_grid(const std::vector<WallFace> &wall)
    {
      const WallFace &any = wall.at(0);
      const int order = std::max(any.shape.degree, any.values.degree);
      const Matrix nodes = lattice_points(any.shape.dim, order);
      const Eigen::Index n_points = nodes.rows() * Eigen::Index(wall.size());
      LagrangeGrid grid{any.shape.dim, order, Matrix(n_points, any.shape.dim + 1),
                        surface_quantities(), Matrix(n_points, n_surface_columns)};
      Eigen::Index point = 0;
      for (const WallFace &face : wall)
        for (int node = 0; node < nodes.rows(); ++node, ++point)
        {
          grid.points.row(point) = face.shape(nodes.row(node));
          grid.values.row(point) = face.values(nodes.row(node));
        }
      return grid;
    }

    void write_vtu(const std::filesystem::path &file, const LagrangeGrid &grid,
                   const CellValues &cell_values)
    {
      const Eigen::Index n_cells = grid.points.rows() / lattice_size(grid.cell_dim, grid.order);
      std::string text = fmt::format(
          "<?xml version='1.0'?>\n"
          "<VTKFile type='UnstructuredGrid' version='1.0' header_type='UInt64' byte_order='{}'>\n"
          "<UnstructuredGrid>\n<Piece NumberOfPoints='{}' NumberOfCells='{}'>\n"
          "<Points>\n{}</Points>\n<Cells>\n{}</Cells>\n<PointData>\n",
          __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", grid.points.rows(),
          n_cells, point_array("position", grid.points), cell_arrays(grid, n_cells));
      int column = 0;
      for (const Quantity &quantity : grid.quantities)
      {
        text += point_array(quantity.name, grid.values.middleCols(column, quantity.components));
        column += quantity.components;
      }
      text += "</PointData>\n<CellData>\n";
      for (const auto &[name, values] : cell_values)
        if (values.size() == n_cells)
          text += data_array("Float64", name, 1, bytes_of(values));
        else if (values.size() > 0)
          throw std::invalid_argument(name + " needs one value for each cell");
      write_atomically(file, text + "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }

    template LagrangeGrid make_lagrange_grid(const Solution<2> &, const Quantities<2> &, int);
    template LagrangeGrid make_lagrange_grid(const Solution<3> &, const Quantities<3> &, int);
    template LagrangeGrid make_output_grid(const Solution<2> &, const Quantities<2> &);
    template LagrangeGrid make_output_grid(const Solution<3> &, const Quantities<3> &);
  } // namespace internal

  template <int dim>
  void write_vtu(const std::filesystem::path &file, const Solution<dim> &solution,
                 const Quantities<dim> &quantities, const CellValues &cell_values)
  {
    internal::write_vtu(file, internal::make_output_grid(solution, quantities), cell_values);
  }

  template void write_vtu(const std::filesystem::path &, const Solution<2> &, const Quantities<2> &,
                          const CellValues &);
  template void write_vtu(const std::filesystem::path &, const Solution<3> &, const Quantities<3> &,
                          const CellValues &);
} // namespace mdgice
