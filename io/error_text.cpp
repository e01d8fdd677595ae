#include "io/error_text.hpp"

#include <utility>

namespace loopflow {
namespace {

constexpr int lowest_error_code = 101;

constexpr std::pair<int, std::string_view> code_texts[] = {
    {1, "WARNING: System hydraulically unbalanced."},
    {2, "WARNING: System may be hydraulically unstable."},
    {3, "WARNING: System disconnected."},
    {4, "WARNING: Pumps cannot deliver enough flow or head."},
    {5, "WARNING: Valves cannot deliver enough flow."},
    {6, "WARNING: System has negative pressures."},
    {101, "insufficient memory available"},
    {102, "no network data available"},
    {103, "hydraulic solver not opened"},
    {104, "no hydraulics for water quality analysis"},
    {105, "water quality solver not opened"},
    {106, "no results saved to report on"},
    {107, "hydraulics supplied from external file"},
    {108, "cannot use external file while hydraulics solver is active"},
    {110, "cannot solve network hydraulic equations"},
    {120, "cannot solve water quality transport equations"},
    {200, "one or more errors in input file"},
    {201, "syntax error"},
    {202, "illegal numeric value"},
    {203, "undefined node"},
    {204, "undefined link"},
    {205, "undefined time pattern"},
    {206, "undefined curve"},
    {207, "attempt to control CV/GPV link"},
    {208, "illegal PDA pressure limits"},
    {209, "illegal node property value"},
    {211, "illegal link property value"},
    {212, "undefined trace node"},
    {213, "invalid option value"},
    {214, "too many characters in input line"},
    {215, "duplicate ID label"},
    {216, "reference to undefined pump"},
    {217, "invalid pump energy data"},
    {219, "illegal valve connection to tank node"},
    {220, "illegal valve connection to another valve"},
    {221, "mis-placed rule clause in rule-based control"},
    {222, "same start and end nodes for link"},
    {223, "not enough nodes in network"},
    {224, "no tanks or reservoirs in network"},
    {225, "invalid lower/upper levels for tank"},
    {226, "no head curve or power rating for pump"},
    {227, "invalid head curve for pump"},
    {230, "nonincreasing x-values for curve"},
    {231, "no data provided for curve"},
    {232, "no data provided for pattern"},
    {233, "network has unconnected nodes"},
    {234, "network has an unconnected node with ID: "},
    {240, "nonexistent source"},
    {241, "nonexistent control"},
    {250, "invalid format"},
    {251, "invalid parameter code"},
    {252, "invalid ID name"},
    {253, "nonexistent demand category"},
    {254, "node with no coordinates"},
    {255, "invalid link vertex"},
    {257, "nonexistent rule"},
    {258, "nonexistent rule clause"},
    {259, "attempt to delete a node that still has links connected to it"},
    {260, "attempt to delete node assigned as a Trace Node"},
    {261, "attempt to delete a node or link contained in a control"},
    {262, "attempt to modify network structure while solver is active"},
    {263, "node is not a tank"},
    {264, "link is not a valve"},
    {299, "invalid section keyword"},
    {301, "identical file names"},
    {302, "cannot open input file"},
    {303, "cannot open report file"},
    {304, "cannot open binary output file"},
    {305, "cannot open hydraulics file"},
    {306, "hydraulics file does not match network data"},
    {307, "cannot read hydraulics file"},
    {308, "cannot save results to file"},
    {309, "cannot save results to report file"},
    {901, "study stopped before its end"},
};

}  // namespace

std::string_view error_text(int code) {
  for (const auto& [known, text] : code_texts) {
    if (known == code) return text;
  }
  return {};
}

std::string error_message(int code) {
  std::string text(error_text(code));
  return code < lowest_error_code || text.empty() ? text : "Error " + std::to_string(code) + ": " + text;
}

std::string error_message(int code, const std::string& detail) {
  return detail.empty() ? error_message(code) : error_message(code) + ": " + detail;
}

}  // namespace loopflow
