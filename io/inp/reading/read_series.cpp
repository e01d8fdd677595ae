#include "io/inp/reading/read_series.hpp"

namespace loopflow::inp {

bool SeriesReader::is_comment(const Record& record) {
  if (record.size() > 0) return false;
  comment_ = record.comment();
  comment_line_ = record.line_number();
  return true;
}

template <class Series>
Series& SeriesReader::find_or_add(const Record& record, ElementKind kind, std::vector<Series>& list, IdIndex& ids,
                                  std::vector<int>& lines) {
  if (const Index known = ids.find(list, record.word(0)); known != no_index) return list[known];
  if (record.strict() && record.is_quoted(0)) {
    record.fail(kind == ElementKind::pattern ? 205 : 206, 0, "EPANET cannot read a quoted ID in this section");
  }
  const std::string_view id = record.claim_id(kind, list, ids);
  lines.push_back(record.line_number());
  Series& series = list.emplace_back();
  series.id = id;
  if (comment_line_ + 1 == record.line_number()) series.comment = comment_;
  return series;
}

void SeriesReader::read_pattern(const Record& record) {
  if (is_comment(record)) return;
  Pattern& pattern =
      find_or_add(record, ElementKind::pattern, network_.patterns, network_.pattern_ids, lines_.patterns);
  record.require(2, "an ID and its multipliers");
  const std::size_t known = pattern.factors.size();
  pattern.factors.resize(known + record.last(), 1);
  for (int field = 1; field < record.size(); ++field) pattern.factors[known + field - 1] = record.number(field);
}

void SeriesReader::read_curve(const Record& record) {
  if (is_comment(record)) return;
  Curve& curve = find_or_add(record, ElementKind::curve, network_.curves, network_.curve_ids, lines_.curves);
  record.require(3, "ID, x, y");
  const Point point{record.number(1), record.number(2)};
  curve.x.push_back(point.x);
  curve.y.push_back(point.y);
  if (const std::optional<int> type = record.find(3, words::curve_types)) curve.type = static_cast<CurveType>(*type);
  if (record.size() > 3 && parse_number(record[3])) {
    record.skip(3, "as in EPANET, only a line's first point is read; give each point its own line");
  }
}

}  // namespace loopflow::inp
