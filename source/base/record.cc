#include <mdgice/base/errors.h>
#include <mdgice/base/record.h>

namespace mdgice::internal
{
  namespace
  {
    [[noreturn]] void refuse(const std::string &name)
    {
      throw InputError("the checkpoint's solver state has no usable entry \"" + name +
                       "\"; run the case again without --restart");
    }
  } // namespace

  const std::vector<double> &Record::list(const std::string &name) const
  {
    const auto entry = numbers.find(name);
    if (entry == numbers.end())
      refuse(name);
    return entry->second;
  }

  const std::vector<double> &Record::list(const std::string &name, const std::size_t size) const
  {
    if (list(name).size() != size)
      refuse(name);
    return list(name);
  }
} // namespace mdgice::internal
