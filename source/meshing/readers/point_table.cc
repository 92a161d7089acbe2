#include <mdgice/meshing/readers/point_table.h>

#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/geometry/point_sets.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::uintmax_t table_size_limit = 20'000'000;
    constexpr std::size_t point_limit = 100'000;
    constexpr const char *remedy =
        "Name the two columns on a line above the numbers, as in "
        "\"x [mm], r [mm]\", and use decimal points if commas part them.";

    /// The columns along the body's axis and across it. One that never varies is neither.
    std::array<std::pair<std::string, Column>, 2> choose_columns(ColumnTable &table,
                                                                 const std::string &file)
    {
      std::map<std::string, Column> varying;
      for (const char *name : {"x", "y", "z", "axial", "radius", "diameter", "lateral"})
        if (const std::optional<Column> column = table.find(name);
            column && std::adjacent_find(column->values.begin(), column->values.end(),
                                         std::not_equal_to()) != column->values.end())
          varying[name] = *column;
      if (varying.size() < 2 && varying.size() == varying.count("x") + varying.count("axial"))
      {
        table.assume({"x", "y"});
        return {{{"x", table.require("x")}, {"y", table.require("y")}}};
      }
      if (varying.count("x") + varying.count("y") + varying.count("z") == 3 &&
          varying.count("radius") == 0)
        throw InputError(file + ": x, y and z all vary, so the points lie in no plane. Give the "
                                "outline in two of them.");

      const auto take = [&](const std::initializer_list<const char *> names, const char *wanted)
      {
        for (const char *name : names)
          if (auto node = varying.extract(name))
            return std::pair(node.key(), node.mapped());
        return std::pair(std::string(wanted), table.require(wanted));
      };
      return {{take({"x", "z", "axial", "y"}, "x"),
               take({"radius", "diameter", "y", "lateral", "z"}, "y")}};
    }

    /// An aerofoil's file may start with the numbers of points on its two sides.
    bool starts_with_counts(const Column &along, const Column &across)
    {
      const double first = along.values[0];
      return first > 1 && across.values[0] > 1 && first == std::round(first) &&
             first + across.values[0] + 1 == double(along.values.size());
    }
  } // namespace

  PointTable read_point_table(const std::filesystem::path &path)
  {
    const std::string file = path.string();
    const std::string text = read_text_file(path, "profile table", table_size_limit);
    ColumnTable table(text, file,
                      {{"x", Measure::length, "x"},
                       {"y", Measure::length, "y"},
                       {"z", Measure::length, "z"},
                       {"radius", Measure::length, "r radius radial rad", "*", "curvature nose"},
                       {"diameter", Measure::length, "d od diameter dia diam"},
                       {"lateral", Measure::length, "lateral ordinate thickness width"},
                       {"axial", Measure::length,
                        "axial axis station abscissa distance position length height depth", "*",
                        "arc surface wetted"}},
                      remedy);
    if (table.n_rows() > point_limit)
      throw InputError(file + ": the table has over the limit of " + std::to_string(point_limit) +
                       " points. A few hundred are enough.");

    auto [first, second] = choose_columns(table, file);
    Column &along = first.second;
    Column &across = second.second;
    if (along.ratio != across.ratio)
      throw InputError(file + ": the two columns are not divided by the same length. Give both in "
                              "one unit.");
    along.unit = along.unit ? along.unit : across.unit;
    across.unit = across.unit ? across.unit : along.unit;

    PointTable result;
    result.is_ratio = !along.ratio.empty();
    result.is_revolved = second.first == "radius" || second.first == "diameter";
    Point<2> factors(1, second.first == "diameter" ? 0.5 : 1);
    if (along.unit && across.unit)
    {
      const LengthUnit unit = length_unit(across.unit->factor);
      result.unit = unit.symbol;
      factors.array() *= Eigen::Array2d(along.unit->factor, across.unit->factor) / unit.metres;
    }

    Rounding rounding;
    for (std::size_t row = starts_with_counts(along, across) ? 1 : 0; row < table.n_rows(); ++row)
    {
      result.lines.push_back(table.line(row));
      rounding.observe(result.points.emplace_back(along.values[row], across.values[row]));
      if (result.points.back().cwiseAbs().maxCoeff() > 1e30)
        throw InputError(table.place(row) + ": a coordinate is beyond 1e30. Fix the line.");
    }
    result.tolerance = rounding.step(result.points) * factors.maxCoeff();
    for (Point<2> &point : result.points)
      point = point.cwiseProduct(factors);
    result.tolerance = std::min(result.tolerance, coarsest_rounding * extent(result.points));
    return result;
  }
} // namespace mdgice::internal
