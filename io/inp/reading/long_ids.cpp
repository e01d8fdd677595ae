#include "io/inp/reading/long_ids.hpp"

#include <fmt/core.h>

#include "io/diagnostics/diagnostic_log.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

struct ShortForm {
  std::string id;
  std::string_view whole;
};

template <class Element>
void find_clashes(const std::vector<Element>& elements, const std::vector<int>& lines, std::vector<Diagnostic>& found) {
  std::vector<ShortForm> forms;
  IdIndex index;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const std::string& whole = elements[i].id;
    if (whole.size() <= max_short_id) continue;
    std::string id = short_id(whole);
    if (const Index other = index.find(forms, id); other != no_index) {
      found.push_back(general_warning(
          fmt::format(
              "'{}' has the same short form as '{}'; rename one, or the binary file and the toolkit confuse them",
              whole, forms[other].whole),
          lines[i]));
      continue;
    }
    index.insert(id, static_cast<Index>(forms.size()));
    forms.push_back({std::move(id), whole});
  }
}

}  // namespace

void warn_of_clashing_short_ids(ReadResult& result) {
  // Any long ID has had a warning of its own, so a clean file needs no search.
  if (result.diagnostics.empty()) return;
  find_clashes(result.network.nodes, result.lines.nodes, result.diagnostics);
  find_clashes(result.network.links, result.lines.links, result.diagnostics);
}

}  // namespace loopflow::inp
