#include "hdf5_file.h"

#include <hdf5.h>

#include <array>
#include <mutex>

namespace mdgice::internal
{
  namespace
  {
    template <typename Result>
    Result checked(const Result result, const std::string &path)
    {
      if (result < 0)
        throw Hdf5Error(path + " is missing or damaged");
      return result;
    }

    /// Owns an identifier of any kind.
    class Handle
    {
    public:
      Handle(const hid_t id, const std::string &path)
          : id(checked(id, path))
      {
      }

      Handle(const Handle &) = delete;
      Handle &operator=(const Handle &) = delete;
      ~Handle() { H5Idec_ref(id); }

      operator hid_t() const { return id; }

    private:
      hid_t id;
    };

    /// HDF5's build for MPI is not safe for threads, so they take turns, a whole file at a time.
    std::unique_lock<std::recursive_mutex> take_turn()
    {
      static std::recursive_mutex library;
      return std::unique_lock(library);
    }

    /// Keeps HDF5 from printing its error stack.
    class Silence
    {
    public:
      Silence()
      {
        H5Eget_auto2(H5E_DEFAULT, &printer, &data);
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
      }

      Silence(const Silence &) = delete;
      Silence &operator=(const Silence &) = delete;

      /// HDF5 leaks memory over a damaged file, and would complain of that at exit.
      ~Silence()
      {
        if (std::uncaught_exceptions() == 0)
          H5Eset_auto2(H5E_DEFAULT, printer, data);
      }

    private:
      H5E_auto2_t printer = nullptr;
      void *data = nullptr;
    };

    /// Lets HDF5 use `image` as its disk, so that the bytes outlast the closing of the file.
    hid_t create_in_memory(std::string &image)
    {
      H5FD_file_image_callbacks_t callbacks{};
      callbacks.udata = &image;
      callbacks.udata_copy = [](void *data) { return data; };
      callbacks.udata_free = [](void *) { return 0; };
      callbacks.image_free = [](void *, H5FD_file_image_op_t, void *) { return 0; };
      callbacks.image_realloc = [](void *, const std::size_t size, H5FD_file_image_op_t,
                                   void *data) -> void *
      {
        std::string &bytes = *static_cast<std::string *>(data);
        bytes.resize(size);
        return bytes.data();
      };

      const Handle access(H5Pcreate(H5P_FILE_ACCESS), "the file");
      // The format of HDF5 1.10 is the first with checksums on all of its structure.
      checked(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110), "the file");
      checked(H5Pset_fapl_core(access, 1, false), "the file");
      checked(H5Pset_file_image_callbacks(access, &callbacks), "the file");
      // HDF5 looks for a file of this name first; one that ends in a slash cannot exist.
      return H5Fcreate("checkpoint in memory/", H5F_ACC_TRUNC, H5P_DEFAULT, access);
    }

    /// Network file systems refuse HDF5's lock. None is needed: a file is replaced, never changed.
    hid_t open_unlocked(const std::filesystem::path &path)
    {
      const Handle access(H5Pcreate(H5P_FILE_ACCESS), "the file");
      checked(H5Pset_file_locking(access, false, true), "the file");
      return H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
    }

    void write_dataset(const hid_t file, const std::string &path, const hid_t type,
                       const std::vector<hsize_t> &shape, const void *data)
    {
      const int rank = static_cast<int>(shape.size());
      const Handle space(H5Screate_simple(rank, shape.data(), nullptr), path);
      const Handle links(H5Pcreate(H5P_LINK_CREATE), path);
      checked(H5Pset_create_intermediate_group(links, 1), path);
      const Handle layout(H5Pcreate(H5P_DATASET_CREATE), path);
      const bool is_empty = H5Sget_simple_extent_npoints(space) == 0;
      if (!is_empty)
      {
        checked(H5Pset_chunk(layout, rank, shape.data()), path);
        checked(H5Pset_fletcher32(layout), path);
      }
      const Handle dataset(H5Dcreate2(file, path.c_str(), type, space, links, layout, H5P_DEFAULT),
                           path);
      if (!is_empty)
        checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), path);
      checked(H5Dflush(dataset), path);
    }

    /// HDF5 stores a matrix row after row.
    template <typename Scalar>
    void write_rows(const hid_t file, const std::string &path, const hid_t type,
                    const Eigen::MatrixX<Scalar> &matrix)
    {
      const Eigen::MatrixX<Scalar> transposed = matrix.transpose();
      write_dataset(file, path, type, {hsize_t(matrix.rows()), hsize_t(matrix.cols())},
                    transposed.data());
    }

    /// An open dataset of one or two dimensions.
    struct Dataset
    {
      Dataset(const hid_t file, const std::string &path)
          : path(path)
          , handle(H5Dopen2(file, path.c_str(), H5P_DEFAULT), path)
      {
        const Handle space(H5Dget_space(handle), path);
        constexpr hssize_t most_entries = hssize_t(1) << 31;
        if (H5Sget_simple_extent_ndims(space) > 2 ||
            H5Sget_simple_extent_npoints(space) > most_entries)
          throw Hdf5Error(path + " has the wrong shape");
        checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr), path);
      }

      void read(const hid_t type, void *data) const
      {
        if (shape[0] * shape[1] > 0)
          checked(H5Dread(handle, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), path);
      }

      std::string path;
      Handle handle;
      std::array<hsize_t, 2> shape = {{1, 1}};
    };
  } // namespace

  struct Hdf5Writer::File
  {
    std::unique_lock<std::recursive_mutex> turn = take_turn();
    Silence silence;
    std::string image;
    std::optional<Handle> handle{std::in_place, create_in_memory(image), "the file"};
  };

  Hdf5Writer::Hdf5Writer()
      : file(std::make_shared<File>())
  {
  }

  void Hdf5Writer::write_text(const std::string &path, const std::string &text)
  {
    // Strings of variable length would be stored without a checksum.
    const Handle type(H5Tcopy(H5T_C_S1), path);
    checked(H5Tset_size(type, std::max<std::size_t>(1, text.size())), path);
    checked(H5Tset_strpad(type, H5T_STR_NULLPAD), path);
    checked(H5Tset_cset(type, H5T_CSET_UTF8), path);
    write_dataset(*file->handle, path, type, {text.empty() ? 0U : 1U}, text.data());
  }

  void Hdf5Writer::write_numbers(const std::string &path, const std::vector<double> &numbers)
  {
    write_dataset(*file->handle, path, H5T_NATIVE_DOUBLE, {numbers.size()}, numbers.data());
  }

  void Hdf5Writer::write_matrix(const std::string &path, const Matrix &matrix)
  {
    write_rows(*file->handle, path, H5T_NATIVE_DOUBLE, matrix);
  }

  void Hdf5Writer::write_integers(const std::string &path, const Eigen::MatrixXi &matrix)
  {
    write_rows(*file->handle, path, H5T_NATIVE_INT, matrix);
  }

  void Hdf5Writer::write_attribute(const std::string &name, const int value)
  {
    const Handle space(H5Screate(H5S_SCALAR), name);
    const Handle attribute(
        H5Acreate2(*file->handle, name.c_str(), H5T_NATIVE_INT, space, H5P_DEFAULT, H5P_DEFAULT),
        name);
    checked(H5Awrite(attribute, H5T_NATIVE_INT, &value), name);
  }

  std::string Hdf5Writer::finish()
  {
    checked(H5Fflush(*file->handle, H5F_SCOPE_GLOBAL), "the file");
    file->handle.reset();
    std::string image = std::move(file->image);
    file.reset();
    return image;
  }

  struct Hdf5Reader::File
  {
    explicit File(const std::filesystem::path &path)
        : handle(open_unlocked(path), "its header")
    {
    }

    std::unique_lock<std::recursive_mutex> turn = take_turn();
    Silence silence;
    Handle handle;
  };

  Hdf5Reader::Hdf5Reader(const std::filesystem::path &path)
      : file(std::make_shared<File>(path))
  {
  }

  std::string Hdf5Reader::read_text(const std::string &path) const
  {
    const Dataset dataset(file->handle, path);
    const Handle type(H5Dget_type(dataset.handle), path);
    if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0)
      throw Hdf5Error(path + " is not a string of fixed length");
    std::string text(dataset.shape[0] * dataset.shape[1] * H5Tget_size(type), '\0');
    dataset.read(type, text.data());
    return text;
  }

  std::vector<double> Hdf5Reader::read_numbers(const std::string &path) const
  {
    const Matrix numbers = read_matrix(path);
    return {numbers.data(), numbers.data() + numbers.size()};
  }

  Matrix Hdf5Reader::read_matrix(const std::string &path) const
  {
    const Dataset dataset(file->handle, path);
    Matrix transposed(dataset.shape[1], dataset.shape[0]);
    dataset.read(H5T_NATIVE_DOUBLE, transposed.data());
    return transposed.transpose();
  }

  std::optional<int> Hdf5Reader::read_attribute(const std::string &name) const
  {
    if (checked(H5Aexists(file->handle, name.c_str()), name) == 0)
      return {};
    const Handle attribute(H5Aopen(file->handle, name.c_str(), H5P_DEFAULT), name);
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute), name)) != 1)
      throw Hdf5Error(name + " is not one number");
    int value = 0;
    checked(H5Aread(attribute, H5T_NATIVE_INT, &value), name);
    return value;
  }

  std::vector<std::string> Hdf5Reader::list(const std::string &group) const
  {
    std::vector<std::string> names;
    for (std::size_t end = 0; end != std::string::npos;)
    {
      end = group.find('/', end + 1);
      if (checked(H5Lexists(file->handle, group.substr(0, end).c_str(), H5P_DEFAULT), group) == 0)
        return names;
    }
    const H5L_iterate_t collect = [](hid_t, const char *name, const H5L_info_t *, void *data)
    {
      static_cast<std::vector<std::string> *>(data)->emplace_back(name);
      return 0;
    };
    checked(H5Literate_by_name(file->handle, group.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr,
                               collect, &names, H5P_DEFAULT),
            group);
    std::sort(names.begin(), names.end());
    return names;
  }
} // namespace mdgice::internal
