#pragma once

#include <mdgice/base/resources.h>

#include <cstddef>

/// Operations in which all ranks take part. All get the same bits, so that they take the same
/// decisions. Each operation throws RankFailure instead if a rank has called share_failure().
namespace mdgice::internal
{
  /// Why a run ends. It is no std::exception, so that nothing but main() catches it.
  struct RankFailure
  {
    int status = 0;
    std::string message;
  };

  /// Ends the other ranks' next operation. Returns the failure of the lowest rank that has one.
  RankFailure share_failure(const Ranks &ranks, RankFailure own);

  void barrier(const Ranks &ranks);
  void sum_in_place(const Ranks &ranks, double *values, std::size_t size);
  double sum(const Ranks &ranks, double value);
  double maximum(const Ranks &ranks, double value);

  /// Hands out what one rank has.
  void broadcast(const Ranks &ranks, double *values, std::size_t size);
  std::string broadcast(const Ranks &ranks, std::string text, int source = 0);

  /// The ranks' communicator as Fortran knows it. This starts MPI even for a single rank.
  int fortran_communicator(const Ranks &ranks);
} // namespace mdgice::internal
