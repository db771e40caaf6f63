#include "mpi/ranks.hpp"

#include <array>
#include <new>
#include <pairup/error.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace pairup::mpi {
namespace {

/// An exception on the wire. Of a fixed size, since the failure may be that there is no memory.
struct Failure {
  enum class Kind { bad_input, cancelled, no_memory, system, other };

  Failure() = default;
  Failure(Kind what, std::string_view message, int system_code = 0) : kind(what), code(system_code) {
    message.copy(text.data(), text.size() - 1);
  }

  Kind kind = Kind::other;
  int code = 0;
  std::array<char, 8192> text{};
};

Failure describe(const std::exception_ptr& failure) {
  using enum Failure::Kind;
  try {
    std::rethrow_exception(failure);
  } catch (const Error& error) {
    return {bad_input, error.what()};
  } catch (const Cancelled&) {
    return {cancelled, ""};
  } catch (const std::bad_alloc&) {
    return {no_memory, ""};
  } catch (const std::system_error& error) {
    const std::string_view message = error.what();
    return {system, message.substr(0, message.rfind(": ")), error.code().value()};  // the code's words come back
  } catch (const std::exception& error) {
    return {other, error.what()};
  } catch (...) {
    return {other, "an unknown failure"};
  }
}

[[noreturn]] void raise(const Failure& failure) {
  using enum Failure::Kind;
  if (failure.kind == bad_input) throw Error(failure.text.data());
  if (failure.kind == cancelled) throw Cancelled();
  if (failure.kind == no_memory) throw std::bad_alloc();
  if (failure.kind == system) throw std::system_error(failure.code, std::generic_category(), failure.text.data());
  throw std::runtime_error(failure.text.data());
}

}  // namespace

void check(int status) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  throw std::runtime_error(std::string("MPI failed: ") + text.data());
}

Ranks::Ranks(MPI_Comm communicator) {
  int started = 0;
  int finished = 0;
  check(MPI_Initialized(&started));
  check(MPI_Finalized(&finished));
  if (started == 0 || finished != 0) throw Error("MPI is not running; call this between MPI_Init and MPI_Finalize");
  if (communicator == MPI_COMM_NULL) throw Error("the communicator is MPI_COMM_NULL");
  int joins_two_groups = 0;
  check(MPI_Comm_test_inter(communicator, &joins_two_groups));
  if (joins_two_groups != 0) throw Error("this is an intercommunicator; merge it with MPI_Intercomm_merge");
  check(MPI_Comm_rank(communicator, &self_));
  check(MPI_Comm_size(communicator, &size_));
  check(MPI_Comm_dup(communicator, &communicator_));
}

Ranks::~Ranks() { MPI_Comm_free(&communicator_); }

void Ranks::share_failure(const std::exception_ptr& failure) const {
  int lowest = failure ? self_ : size_;
  check(MPI_Allreduce(MPI_IN_PLACE, &lowest, 1, MPI_INT, MPI_MIN, communicator_));
  if (lowest == size_) return;
  Failure shared = lowest == self_ ? describe(failure) : Failure();
  check(MPI_Bcast(&shared, sizeof shared, MPI_BYTE, lowest, communicator_));
  raise(shared);
}

}  // namespace pairup::mpi
