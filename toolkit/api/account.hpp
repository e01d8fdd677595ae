#pragma once

// The way into the LF_ functions that leave an account of themselves for LF_TEXT_ACCOUNT.

#include <cstddef>

#include "io/export/json.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/shared_project.hpp"

namespace loopflow::toolkit {

/// The failure of one entry in the caller's arrays.
class RefusedEntry : public Error {
 public:
  RefusedEntry(const Error& cause, std::size_t position) : Error(cause), position_(position) {}
  std::size_t position() const { return position_; }

 private:
  std::size_t position_;
};

/// Calls `body` with each position below `count`, and tells at which it failed.
template <class Body>
void for_each_entry(std::size_t count, Body body) {
  std::size_t position = 0;
  try {
    for (; position < count; ++position) body(position);
  } catch (const Error& error) {
    throw RefusedEntry(error, position);
  }
}

inline void give_account(EN_Project handle, const Json& account) {
  or_shared(handle)->texts.account = json_text(account);
}

/// Makes the exception being handled the handle's account.
void account_for_current_error(Handle& handle);

/// For a body that takes the handle, whether or not it has a project.
template <class Body>
int with_accounted_handle(EN_Project handle, Body body) noexcept {
  return with_handle(or_shared(handle), [&](Handle& state) {
    try {
      return body(state);
    } catch (...) {
      account_for_current_error(state);
      throw;
    }
  });
}

inline Project& open_project_of(Handle& handle) {
  require(handle.is_open, errc::no_network);
  return *handle.project;
}

template <class Body>
int with_account(EN_Project handle, Body body) noexcept {
  return with_accounted_handle(handle, [&](Handle& state) { return body(open_project_of(state)); });
}

/// Hands the caller a text that the handle keeps.
void give_out(Handle& handle, std::string text, const char** out_text, std::size_t* out_size);

/// The project's network with its junctions first. Throws unless it can be simulated.
const Network& valid_network(Project& project);

}  // namespace loopflow::toolkit
