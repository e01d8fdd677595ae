#include "io/results/result_set.hpp"

#include "io/results/binary_reader.hpp"
#include "io/results/report_reader.hpp"
#include "io/results/words.hpp"
#include "platform/mapped_file.hpp"

namespace loopflow {

bool is_results_file(const std::string& path) {
  return has_extension(path, ".out") || has_extension(path, ".rpt") || starts_as_binary(MappedFile(path).bytes());
}

std::unique_ptr<ResultSet> open_results(const std::string& path, const std::string& name) {
  const auto file = std::make_shared<const MappedFile>(path);
  if (file->bytes().empty()) throw std::runtime_error(name + " is empty");
  const bool binary = starts_as_binary(file->bytes()) || has_extension(path, ".out");
  return binary ? read_binary_results(file->bytes(), name, file) : read_report_results(file->bytes(), name, file);
}

}  // namespace loopflow
