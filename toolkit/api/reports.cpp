// The text report, and the texts of codes.

#include <fmt/format.h>

#include "io/error_text.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

/// For what also works after an opening that failed, since the report then tells why.
template <class Body>
int with_report(EN_Project handle, Body body) {
  return handle == nullptr || !handle->project ? errc::no_network : guard(body, *handle->project);
}

std::string caller_message(int code) {
  if (code >= 1 && code <= static_cast<int>(WarningKind::negative_pressure)) return error_message(code);
  const bool blames_arguments = (code >= errc::bad_number && code <= errc::same_end_nodes) ||
                                (code >= errc::no_source && code <= errc::element_in_control);
  return fmt::format("Error {}: {}{}", code, blames_arguments ? "function call contains " : "",
                     code == 0 ? "ok" : error_text(code));
}

}  // namespace

extern "C" {

int EN_setreportcallback(EN_Project handle, void (*callback)(void* user_data, void* handle, const char* line)) {
  return with_handle(handle, [&](Handle& state) {
    state.report_callback = callback;
    connect_report_callback(handle);
  });
}

int EN_setreportcallbackuserdata(EN_Project handle, void* user_data) {
  return with_handle(handle, [&](Handle& state) { state.user_data = user_data; });
}

int EN_writeline(EN_Project handle, const char* line) {
  return with_project(handle, [&](Project& project) { project.report.write_line(text_of(line)); });
}

int EN_report(EN_Project handle) {
  const auto write = [](Project& project) { project.write_results(); };
  return simulate(handle, write, errc::no_results);
}

int EN_copyreport(EN_Project handle, const char* path) {
  return with_report(handle, [&](Project& project) {
    require(!project.files.report.empty(), errc::cannot_open_report);
    project.require_unused_file(path_of(path));
    project.report.copy_to(path_of(path));
  });
}

int EN_clearreport(EN_Project handle) {
  return with_report(handle, [](Project& project) {
    if (!project.files.report.empty()) project.report.clear();
  });
}

int EN_resetreport(EN_Project handle) {
  return with_project(handle, [](Project& project) {
    Network& network = project.network;
    const Statistic statistic = network.report.statistic;  // which belongs to [TIMES]
    network.report = {};
    network.report.statistic = statistic;
    for (Node& node : network.nodes) node.reported = false;
    for (Link& link : network.links) link.reported = false;
  });
}

int EN_setreport(EN_Project handle, const char* line) {
  return with_project(handle, [&](Project& project) {
    require(read_report_line(project.network, text_of(line)) == 0, errc::bad_format);
  });
}

int EN_setstatusreport(EN_Project handle, int level) {
  return with_project(handle,
                      [&](Project& project) { project.network.report.status = enumerator(level, StatusLevel::full); });
}

int EN_getversion(int* out_version) {
  constexpr int epanet_version = 20305;
  return guard([&] { output(out_version) = epanet_version; });
}

int EN_geterror(int code, char* out_message, int size) {
  return guard([&] { output_text(out_message, size, caller_message(code)); });
}

}  // extern "C"
}  // namespace loopflow::toolkit
