#include "host_process.h"

#include <mdgice/base/collectives.h>

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <mutex>
#include <set>
#include <shared_mutex>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    struct Locks
    {
      /// Shared by the threads that compute, or else held by the one that forks.
      std::shared_mutex computing;

      /// A fork holds this while it waits, so that no thread starts to compute meanwhile.
      std::mutex entrance;
    };

    // The handlers of a fork can reach only globals.
    Locks *locks = new Locks;
    thread_local bool holds_lock = false;

    void lock_shared()
    {
      const std::lock_guard entrance(locks->entrance);
      locks->computing.lock_shared();
    }

    /// Returns the former state.
    bool set_computing(const bool is_computing)
    {
      if (is_computing && !holds_lock)
        lock_shared();
      if (holds_lock && !is_computing)
        locks->computing.unlock_shared();
      return std::exchange(holds_lock, is_computing);
    }

    void before_fork()
    {
      if (holds_lock)
        locks->computing.unlock_shared();
      locks->entrance.lock();
      locks->computing.lock();
    }

    void in_parent()
    {
      locks->computing.unlock();
      locks->entrance.unlock();
      if (holds_lock)
        lock_shared();
    }

    /// The old locks belong to threads that the child lacks.
    void in_child()
    {
      locks = new Locks;
      holds_lock = false;
    }

    // The handlers that were registered last run first, so these run before OpenBLAS's.
    [[maybe_unused]] const int registered = pthread_atfork(before_fork, in_parent, in_child);

    std::set<std::string> environment_names()
    {
      std::set<std::string> names;
      for (char **variable = environ; *variable != nullptr; ++variable)
        names.emplace(*variable, std::strcspn(*variable, "="));
      return names;
    }

    /// METIS's index into its stack of error handlers, in this thread.
    int &metis_depth()
    {
      return *static_cast<int *>(dlsym(RTLD_DEFAULT, "gk_cur_jbufs"));
    }
  } // namespace

  ForkGuard::ForkGuard(const bool is_computing)
      : was_computing(set_computing(is_computing))
  {
  }

  ForkGuard::~ForkGuard()
  {
    set_computing(was_computing);
  }

  void start_mpi_without_traces()
  {
    const std::set<std::string> before = environment_names();
    setenv("OMPI_MCA_opal_signal", "", 0);
    fortran_communicator(Ranks());
    for (const std::string &name : environment_names())
      if (before.count(name) == 0)
        unsetenv(name.c_str());
  }

  // METIS calls these two around its work. Its own versions take over SIGTERM and SIGABRT, and then
  // restore the host's handlers so that each works only once. A module cannot replace signal(), as
  // the program does, but it is loaded ahead of METIS and so replaces these.
  extern "C" int gk_sigtrap()
  {
    ++metis_depth();
    return 1;
  }

  extern "C" int gk_siguntrap()
  {
    --metis_depth();
    return 1;
  }
} // namespace mdgice::internal
