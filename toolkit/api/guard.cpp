#include "toolkit/api/guard.hpp"

#include <new>
#include <stdexcept>

#include "io/report/sections.hpp"

namespace loopflow::toolkit {

int current_error_code() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return error.code();
  } catch (const std::bad_alloc&) {
    return errc::out_of_memory;
  } catch (const std::length_error&) {
    return errc::out_of_memory;
  } catch (...) {
    return errc::cannot_solve;
  }
}

void report_current_error(Report& report) noexcept {
  const int code = current_error_code();
  if (code >= errc::no_network && code <= errc::hydraulics_open) return;
  // The caller gets the first error's code, even if the report cannot be written.
  guard([&] {
    try {
      throw;
    } catch (const Error& error) {
      write_error(report, code, error.what());
    } catch (...) {
      write_error(report, code);
    }
    report.flush();
  });
}

void connect_report_callback(EN_Project handle) {
  if (!handle->project) return;
  const auto forward = [handle](const std::string& line) {
    handle->report_callback(handle->user_data, handle, line.c_str());
  };
  handle->project->report.set_callback(handle->report_callback ? Report::LineCallback(forward) : nullptr);
}

}  // namespace loopflow::toolkit
