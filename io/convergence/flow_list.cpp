#include "io/convergence/flow_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/model/error.hpp"
#include "engine/model/units.hpp"
#include "io/inp/text/encoding.hpp"
#include "io/inp/text/file_bytes.hpp"
#include "io/inp/text/values.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Without the empty ones at the end, which spreadsheets leave.
std::vector<std::string> csv_fields(std::string_view line) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"' && quoted && line.substr(at + 1).starts_with('"')) {
      fields.back() += line[++at];
    } else if (line[at] == '"' && (quoted || without_padding(fields.back()).empty())) {
      quoted = !quoted;
    } else if (line[at] == ',' && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += line[at];
    }
  }
  for (std::string& field : fields) field = std::string(without_padding(field));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

class FlowListParser {
 public:
  FlowListParser(const Network& network, const std::string& name)
      : network_(network), name_(name), line_of_(network.link_count()) {}

  void read_line(std::string_view text) {
    ++line_;
    const std::vector<std::string> fields = csv_fields(text);
    if (fields.empty()) return;
    if (fields.size() != 2) fail(syntax_error, "expected a link's ID and its flow, separated by a comma");

    const Index link = network_.find_link(fields[0]);
    const std::optional<double> flow = inp::parse_number(fields[1]);
    if (std::exchange(may_be_heading_, false) && link == no_index && !flow) return;
    if (link == no_index) fail(undefined_link, "the model has no link " + fields[0]);
    if (!flow) fail(illegal_number, inp::describe_bad_number(fields[1]));
    if (line_of_[link] > 0) {
      fail(duplicate_id, fmt::format("link {} already has a flow on line {}", fields[0], line_of_[link]));
    }
    line_of_[link] = line_;
    flows_.push_back({link, *flow / flow_factor(network_.hydraulics.flow_unit)});
  }

  std::vector<InitialFlow> finish() {
    if (flows_.empty()) throw Error(syntax_error, name_ + ": the file holds no flows");
    return std::move(flows_);
  }

 private:
  static constexpr int syntax_error = 201;
  static constexpr int illegal_number = 202;
  static constexpr int undefined_link = 204;
  static constexpr int duplicate_id = 215;

  [[noreturn]] void fail(int code, const std::string& cause) const {
    constexpr std::size_t longest_cause = 200;
    throw Error(code, fmt::format("{}:{}: {}", name_, line_, to_utf8(truncated(cause, longest_cause))));
  }

  const Network& network_;
  const std::string& name_;
  int line_ = 0;
  bool may_be_heading_ = true;
  std::vector<int> line_of_;
  std::vector<InitialFlow> flows_;
};

inp::FileBytes open_flow_list(const std::string& path) {
  try {
    return inp::FileBytes(path);
  } catch (const Error& error) {
    throw Error(error.code(), path + ": " + error.what());
  }
}

}  // namespace

std::vector<InitialFlow> read_initial_flows(const Network& network, const std::string& path) {
  return parse_initial_flows(network, open_flow_list(path).view(), path);
}

std::vector<InitialFlow> parse_initial_flows(const Network& network, std::string_view bytes, const std::string& name) {
  const inp::PlainText plain(bytes);
  FlowListParser parser(network, name);
  for (std::string_view rest = plain.view(); !rest.empty();) {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    parser.read_line(rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return parser.finish();
}

}  // namespace loopflow
