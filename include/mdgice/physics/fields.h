#pragma once

#include <mdgice/base/types.h>

#include <array>

/// A physics declares its fields once. Their storage, their mirror images and their revolution
/// follow from that.
namespace mdgice::internal
{
  enum class FieldRole
  {
    state,
    auxiliary
  };

  enum class FieldRank
  {
    scalar,
    vector,

    /// A symmetric tensor without trace: xx, xy, yy, and in three dimensions xz, yz.
    deviator
  };

  /// In a list of fields, those of the state come first.
  struct Field
  {
    /// What messages call the field's equation.
    const char *equation;
    FieldRole role;
    FieldRank rank;

    constexpr int n_components(const int dim) const
    {
      return rank == FieldRank::scalar ? 1 : rank == FieldRank::vector ? dim : 2 * dim - 1;
    }
  };

  template <std::size_t n>
  constexpr int count_components(const std::array<Field, n> &fields, const FieldRole role,
                                 const int dim)
  {
    int count = 0;
    for (const Field &field : fields)
      count += field.role == role ? field.n_components(dim) : 0;
    return count;
  }

  template <std::size_t n>
  constexpr int first_component(const std::array<Field, n> &fields, const int index, const int dim)
  {
    return index == 0
               ? 0
               : first_component(fields, index - 1, dim) + fields[index - 1].n_components(dim);
  }

  constexpr int deviator_index(const int i, const int j)
  {
    return i + j + (i == 2 || j == 2 ? 1 : 0);
  }

  template <typename Number>
  Number deviator_entry(const Number *components, const int i, const int j)
  {
    if (i == 2 && j == 2)
      return -(components[deviator_index(0, 0)] + components[deviator_index(1, 1)]);
    return components[deviator_index(i, j)];
  }

  template <typename Number, std::size_t dim>
  Number dot(const std::array<Number, dim> &first, const std::array<Number, dim> &second)
  {
    Number sum = first[0] * second[0];
    for (std::size_t i = 1; i < dim; ++i)
      sum += first[i] * second[i];
    return sum;
  }

  /// v - 2 (v . n) n.
  template <typename Number, std::size_t dim>
  void reflect_vector(Number *components, const std::array<Number, dim> &normal)
  {
    std::array<Number, dim> vector;
    std::copy_n(components, dim, vector.begin());
    const Number along = 2. * dot(vector, normal);
    for (std::size_t i = 0; i < dim; ++i)
      components[i] -= along * normal[i];
  }

  /// tau - 2 (n t + t n), with t the tangential part of tau n.
  template <typename Number, std::size_t dim>
  void reflect_deviator(Number *components, const std::array<Number, dim> &normal)
  {
    std::array<Number, dim> shear = {};
    for (int i = 0; i < int(dim); ++i)
      for (int j = 0; j < int(dim); ++j)
        shear[i] += deviator_entry(components, i, j) * normal[j];
    const Number normal_part = dot(shear, normal);
    for (int i = 0; i < int(dim); ++i)
      shear[i] -= normal_part * normal[i];
    for (int i = 0; i < 2; ++i)
      for (int j = i; j < int(dim); ++j)
        components[deviator_index(i, j)] -= 2. * (normal[i] * shear[j] + shear[i] * normal[j]);
  }

  /// Turns the `values` of all fields into their image in the plane with this unit normal.
  template <std::size_t n, typename Number, std::size_t dim>
  void reflect_fields(const std::array<Field, n> &fields, Number *values,
                      const std::array<Number, dim> &normal)
  {
    for (const Field &field : fields)
    {
      if (field.rank == FieldRank::vector)
        reflect_vector(values, normal);
      if (field.rank == FieldRank::deviator)
        reflect_deviator(values, normal);
      values += field.n_components(dim);
    }
  }

  /// The values in three dimensions of those in a `plane` that is turned by `angle` about x.
  template <std::size_t n>
  Vector revolve_fields(const std::array<Field, n> &fields, const Vector &plane, const double angle)
  {
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    Vector result(first_component(fields, n, 3));
    for (int index = 0; index < int(n); ++index)
    {
      const double *from = &plane[first_component(fields, index, 2)];
      auto to = result.segment(first_component(fields, index, 3), fields[index].n_components(3));
      if (fields[index].rank == FieldRank::scalar)
        to << from[0];
      else if (fields[index].rank == FieldRank::vector)
        to << from[0], cosine * from[1], sine * from[1];
      else
      {
        const double hoop = deviator_entry(from, 2, 2);
        to << from[0], cosine * from[1], cosine * cosine * from[2] + sine * sine * hoop,
            sine * from[1], cosine * sine * (from[2] - hoop);
      }
    }
    return result;
  }
} // namespace mdgice::internal
