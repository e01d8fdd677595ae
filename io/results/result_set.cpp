#include "io/results/result_set.hpp"

#include "io/code_pages.hpp"
#include "io/results/binary_reader.hpp"
#include "io/results/report_reader.hpp"
#include "io/results/words.hpp"

namespace loopflow {
namespace {

bool is_binary_file(const ResultBytes& bytes) { return starts_as_binary(bytes.text(0, sizeof(std::int32_t))); }

TextEncoding encoding_of_ids(const Network& network) {
  std::string text = network.title[0];
  for (const Node& node : network.nodes) (text += ' ') += node.id;
  for (const Link& link : network.links) (text += ' ') += link.id;
  return guess_encoding(text);
}

}  // namespace

bool is_results_file(const std::string& path) {
  return has_extension(path, ".out") || has_extension(path, ".rpt") || is_binary_file(ResultBytes::of_file(path));
}

std::unique_ptr<ResultSet> open_results(const std::string& path, const std::string& name,
                                        const std::optional<TextEncoding>& encoding) {
  const ResultBytes bytes = ResultBytes::of_file(path);
  if (bytes.size() == 0) throw std::runtime_error(name + " is empty");
  const bool binary = is_binary_file(bytes) || has_extension(path, ".out");
  std::unique_ptr<ResultSet> results = binary ? read_binary_results(bytes, name) : read_report_results(bytes, name);
  results->set_encoding(encoding ? *encoding : encoding_of_ids(results->contents().network));
  return results;
}

}  // namespace loopflow
