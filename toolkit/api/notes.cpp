// Titles, comments, tags and counts.

#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

constexpr std::size_t longest_title = 79;

Boxed<Notes>& notes_of(Project& project, int object, int index) {
  if (object == EN_LINK) return item_at(project.network.links, index, errc::bad_parameter).notes;
  require(object == EN_NODE && index >= 1 && index <= project.network.node_count(), errc::bad_parameter);
  return project.network.nodes[project.node_at(index)].notes;
}

/// Null for an object that is neither a pattern nor a curve.
std::string* series_comment(Project& project, int object, int index) {
  if (object == EN_TIMEPAT) return &item_at(project.network.patterns, index, errc::bad_parameter).comment;
  return object == EN_CURVE ? &item_at(project.network.curves, index, errc::bad_parameter).comment : nullptr;
}

}  // namespace

extern "C" {

int EN_gettitle(EN_Project handle, char* out_line1, char* out_line2, char* out_line3) {
  return with_project(handle, [&](Project& project) {
    const std::array lines{out_line1, out_line2, out_line3};
    for (std::size_t i = 0; i < lines.size(); ++i) {
      output_text(lines[i], truncated(project.network.title[i], longest_title));
    }
  });
}

int EN_settitle(EN_Project handle, const char* line1, const char* line2, const char* line3) {
  return with_project(handle, [&](Project& project) {
    project.network.title = {line_of(line1, longest_title), line_of(line2, longest_title),
                             line_of(line3, longest_title)};
  });
}

int EN_getcomment(EN_Project handle, int object, int index, char* out_comment) {
  return answer_text(handle, out_comment, [&](Project& project) {
    if (const std::string* comment = series_comment(project, object, index)) return truncated(*comment, EN_MAXMSG);
    const Boxed<Notes>& notes = notes_of(project, object, index);
    return notes ? truncated(notes->comment, EN_MAXMSG) : "";
  });
}

int EN_setcomment(EN_Project handle, int object, int index, const char* comment) {
  return with_project(handle, [&](Project& project) {
    std::string* series = series_comment(project, object, index);
    (series ? *series : notes_of(project, object, index).ensure().comment) = line_of(comment, EN_MAXMSG);
  });
}

int EN_gettag(EN_Project handle, int object, int index, char* out_tag) {
  return answer_text(handle, out_tag, [&](Project& project) {
    const Boxed<Notes>& notes = notes_of(project, object, index);
    return notes ? truncated(notes->tag, EN_MAXMSG) : "";
  });
}

int EN_settag(EN_Project handle, int object, int index, const char* tag) {
  return with_project(
      handle, [&](Project& project) { notes_of(project, object, index).ensure().tag = line_of(tag, EN_MAXMSG); });
}

int EN_getcount(EN_Project handle, int object, int* out_count) {
  return answer(handle, out_count, [&](Project& project) {
    const Network& network = project.network;
    const std::array counts{network.nodes.size(),  network.nodes.size() - project.editor.order().junction_count(),
                            network.links.size(),  network.patterns.size(),
                            network.curves.size(), network.controls.size(),
                            network.rules.size()};
    return counts[enumerator(object, EN_RULECOUNT)];
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
