#include <mdgice/nonlinear/solver_state.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::array<std::pair<const char *, Vector SolverState::*>, 4> per_cell = {
        {{"stiffness", &SolverState::stiffness},
         {"jacobian targets", &SolverState::jacobian_targets},
         {"calm steps", &SolverState::calm_steps},
         {"cell weights", &SolverState::cell_weights}}};
  }

  void SolverState::save(const std::string &prefix, Record &record) const
  {
    record.numbers[prefix + "damping"] = {damping};
    record.numbers[prefix + "auxiliary scale"] = {auxiliary_scale};
    record.numbers[prefix + "short steps"] = {double(short_steps)};
    record.numbers[prefix + "stiff steps"] = {double(stiff_steps)};
    record.numbers[prefix + "residuals"] = residuals;
    for (const auto &[name, member] : per_cell)
      record.numbers[prefix + name].assign((this->*member).begin(), (this->*member).end());
  }

  void SolverState::load(const std::string &prefix, const Record &record, const int n_cells)
  {
    damping = record.number(prefix + "damping");
    auxiliary_scale = record.number(prefix + "auxiliary scale");
    short_steps = record.integer(prefix + "short steps");
    stiff_steps = record.integer(prefix + "stiff steps");
    residuals = record.list(prefix + "residuals");
    for (const auto &[name, member] : per_cell)
      this->*member = Eigen::Map<const Vector>(record.list(prefix + name, n_cells).data(), n_cells);
  }

  void SolverState::keep_cells(const Indices &cells)
  {
    for (const auto &[name, member] : per_cell)
      this->*member = Vector((this->*member)(cells));
  }

  SolverWork &SolverWork::operator+=(const SolverWork &more)
  {
    factorisations += more.factorisations;
    linearization += more.linearization;
    regularization += more.regularization;
    factorisation += more.factorisation;
    substitution += more.substitution;
    line_search += more.line_search;
    return *this;
  }
} // namespace mdgice::internal
