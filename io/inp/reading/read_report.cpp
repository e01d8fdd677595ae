#include "io/inp/reading/read_report.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow::inp {
namespace {

enum class ReportItem : std::uint8_t { page, status, summary, messages, energy, nodes, links, file };

constexpr Keyword report_words[] = {"PAGE",        "STATUS",     {"SUMMARY", 4}, {"MESSAGES", 4},
                                    {"ENERGY", 4}, {"NODES", 4}, {"LINKS", 4},   "FILE"};

template <class Value>
void read_switch(const Record& record, Keywords answers, Value& value) {
  const std::optional<int> answer = record.find(record.last(), answers);
  if (!answer) return record.skip(record.last(), "unknown answer '{}'; skipped", record[record.last()]);
  value = static_cast<Value>(*answer);
}

/// NONE, ALL, or a list of IDs, of which `mark` is given each field.
template <class Mark>
Selection read_selection(const Record& record, Mark mark) {
  if (record.is(record.last(), "NONE")) return Selection::none;
  if (record.is(record.last(), "ALL")) return Selection::all;
  for (int field = 1; field < record.size(); ++field) mark(field);
  return Selection::listed;
}

void read_field_option(const Record& record, FieldOptions& options) {
  enum class Aspect : std::uint8_t { no, yes, below, above, precision };
  static constexpr Keyword aspects[] = {"NO", "YES", "BELOW", "ABOVE", {"PRECISION", 4}};
  constexpr double max_precision = 99;
  if (!record.find(1, words::no_yes))
    record.require(3, "a field and YES or NO, or BELOW, ABOVE or PRECISION and a number");
  switch (record.choice<Aspect>(1, aspects, "field option")) {
    case Aspect::no: options.enabled = false; break;
    case Aspect::yes: options.enabled = true; break;
    case Aspect::below: options.below = record.number(2); break;
    case Aspect::above: options.above = record.number(2); break;
    case Aspect::precision:
      options.precision = static_cast<int>(std::lround(std::clamp(record.number(2), 0.0, max_precision)));
      options.enabled = true;
      break;
  }
}

void read_report_item(const Record& record, ReportItem item, Network& network) {
  constexpr double max_page_size = 255;
  ReportOptions& report = network.report;
  switch (item) {
    case ReportItem::page:
      record.expect(1, {"SIZE"});
      if (record.non_negative(record.last(), "the page size", 213) > max_page_size) {
        record.fail(213, record.last(), "a page has at most {} lines", max_page_size);
      }
      report.page_size = static_cast<int>(record.number(record.last()));
      break;
    case ReportItem::status: read_switch(record, words::status_levels, report.status); break;
    case ReportItem::summary: read_switch(record, words::no_yes, report.summary); break;
    case ReportItem::messages: read_switch(record, words::no_yes, report.messages); break;
    case ReportItem::energy: read_switch(record, words::no_yes, report.energy); break;
    case ReportItem::nodes:
      report.nodes = read_selection(record, [&](int field) { network.nodes[record.node(field)].reported = true; });
      break;
    case ReportItem::links:
      report.links = read_selection(record, [&](int field) { network.links[record.link(field)].reported = true; });
      break;
    case ReportItem::file: report.file = record.word(1); break;
  }
}

}  // namespace

void read_report_option(const Record& record, Network& network) {
  const std::optional<int> item = record.find(0, report_words);
  // HEADLOSS would also match HEAD.
  const std::optional<int> field =
      record.is(0, "HEADLOSS") ? static_cast<int>(Field::head_loss) : record.find(0, words::report_fields);
  if (!item && !field) return record.skip_unknown_keyword(201, whole_line, report_words);
  record.require(2, "a keyword and its value");
  if (item) return read_report_item(record, static_cast<ReportItem>(*item), network);
  read_field_option(record, network.report.field(static_cast<Field>(*field)));
}

}  // namespace loopflow::inp
