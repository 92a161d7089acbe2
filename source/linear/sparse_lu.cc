#include "mumps_instance.h"

#include <mdgice/linear/sparse_lu.h>

#include <Eigen/UmfPackSupport>

#include <numeric>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    class MumpsLU : public SparseLU
    {
    public:
      MumpsLU(const Indices &group_sizes, const Resources &resources)
          : instance(std::reduce(group_sizes.begin(), group_sizes.end()), false, resources)
      {
        instance.members.resize(instance.mumps.n);
        std::iota(instance.members.begin(), instance.members.end(), 1);
        instance.group_starts = {1};
        for (const int size : group_sizes)
          instance.group_starts.push_back(instance.group_starts.back() + size);
        instance.choose_ordering();
      }

      bool factorize(SparseEntries entries) override
      {
        instance.rows = std::move(entries.rows);
        instance.columns = std::move(entries.columns);
        instance.values = std::move(entries.values);
        for (Indices *indices : {&instance.rows, &instance.columns})
          for (int &index : *indices)
            ++index;
        instance.describe_entries();
        if (!std::exchange(is_analysed, true))
          instance.run(MumpsInstance::analyze);
        instance.run(MumpsInstance::factor);
        return !instance.is_singular();
      }

      Vector solve(const Vector &right_hand_side) override
      {
        return instance.solve(right_hand_side);
      }

    private:
      MumpsInstance instance;
      bool is_analysed = false;
    };

    class UmfpackLU : public SparseLU
    {
    public:
      explicit UmfpackLU(const int n_unknowns)
          : matrix(n_unknowns, n_unknowns)
      {
        factors.umfpackControl()[UMFPACK_IRSTEP] = 0;
      }

      bool factorize(SparseEntries entries) override
      {
        std::vector<Eigen::Triplet<double>> triplets(entries.values.size());
        for (std::size_t index = 0; index < triplets.size(); ++index)
          triplets[index] = {entries.rows[index], entries.columns[index], entries.values[index]};
        const bool is_analysed = matrix.nonZeros() > 0;
        matrix.setFromTriplets(triplets.begin(), triplets.end());
        if (!is_analysed)
          factors.analyzePattern(matrix);
        factors.factorize(matrix);
        return factors.info() == Eigen::Success;
      }

      Vector solve(const Vector &right_hand_side) override
      {
        return factors.solve(right_hand_side);
      }

    private:
      Eigen::SparseMatrix<double> matrix;
      Eigen::UmfPackLU<Eigen::SparseMatrix<double>> factors;
    };
  } // namespace

  void SparseEntries::add(const Indices &block_rows, const Indices &block_columns,
                          const Matrix &block)
  {
    for (const int column : block_columns)
    {
      rows.insert(rows.end(), block_rows.begin(), block_rows.end());
      columns.insert(columns.end(), block_rows.size(), column);
    }
    values.insert(values.end(), block.data(), block.data() + block.size());
  }

  std::unique_ptr<SparseLU> make_mumps_lu(const Indices &group_sizes, const Resources &resources)
  {
    return std::make_unique<MumpsLU>(group_sizes, resources);
  }

  std::unique_ptr<SparseLU> make_umfpack_lu(const int n_unknowns)
  {
    return std::make_unique<UmfpackLU>(n_unknowns);
  }
} // namespace mdgice::internal
