#include <mdgice/linear/sparse_lu.h>

#include <Eigen/UmfPackSupport>

namespace mdgice::internal
{
  namespace
  {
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

  std::unique_ptr<SparseLU> make_umfpack_lu(const int n_unknowns)
  {
    return std::make_unique<UmfpackLU>(n_unknowns);
  }
} // namespace mdgice::internal
