#include "engine/model/error.hpp"
#include "platform/file_identity.hpp"

namespace loopflow {

void require_distinct_files(std::span<const std::string> paths) {
  constexpr int identical_file_names = 301;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    for (std::size_t k = 0; k < i; ++k) {
      if (!same_file(paths[k], paths[i])) continue;
      throw Error(identical_file_names, "writing " + paths[i] + " would overwrite " + paths[k]);
    }
  }
}

}  // namespace loopflow
