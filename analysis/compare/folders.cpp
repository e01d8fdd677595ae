#include "analysis/compare/folders.hpp"

#include <stdexcept>

#include "io/results/words.hpp"
#include "platform/file_system.hpp"
#include "platform/paths.hpp"

namespace loopflow {

std::vector<std::string> models_under(const std::string& folder) {
  std::vector<std::string> models = files_under(folder);
  std::erase_if(models, [](const std::string& path) { return !has_extension(path, ".inp"); });
  if (models.empty()) throw std::runtime_error("there is no .inp file in " + folder);
  return models;
}

std::string counterpart_of(const std::string& model, const std::string& against) {
  if (!is_folder(against)) return against;
  std::string path = path_in(against, model);
  for (const char* extension : {".out", ".OUT", ".rpt", ".RPT"}) {
    path = with_extension(path, extension);
    if (path_exists(path)) return path;
  }
  throw std::runtime_error("there is no " + with_extension(path, "") + ".out or .rpt");
}

}  // namespace loopflow
