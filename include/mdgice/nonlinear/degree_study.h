#pragma once

#include <mdgice/base/record.h>
#include <mdgice/operators/wall.h>

namespace mdgice::internal
{
  /// The stagnation heating of each degree that has been solved at the target.
  class DegreeStudy
  {
  public:
    /// `drift` is the relative change of the heating in the stage's last iteration.
    void add(const int degree, const StagnationMeasures &measures, const double drift)
    {
      if (!degrees.empty() && degrees.back() == degree)
      {
        degrees.pop_back();
        heating.pop_back();
      }
      degrees.push_back(degree);
      heating.push_back(measures.heating);
      noise = std::hypot(2 * measures.scatter, drift);
    }

    std::optional<double> change() const
    {
      if (heating.size() < 2)
        return {};
      return std::abs(heating[heating.size() - 2] / heating.back() - 1);
    }

    /// The change is the error of the lower degree, of which the higher leaves about a quarter. The
    /// last degree is the lower one only after a section.
    std::optional<double> error_estimate() const
    {
      if (!change())
        return {};
      const bool has_risen = degrees.back() > degrees[degrees.size() - 2];
      return std::hypot((has_risen ? 0.6 : 1) * *change(), noise);
    }

    void save(Record &record) const
    {
      record.numbers["study degrees"] = degrees;
      record.numbers["study heating"] = heating;
      record.numbers["study noise"] = {noise};
    }

    void load(const Record &record)
    {
      degrees = record.list("study degrees");
      heating = record.list("study heating", degrees.size());
      noise = record.number("study noise");
    }

  private:
    std::vector<double> degrees;
    std::vector<double> heating;
    double noise = 0;
  };
} // namespace mdgice::internal
