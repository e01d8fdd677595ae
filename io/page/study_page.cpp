// web/study_data.js describes the data that the page is given.

#include "io/page/study_page.hpp"

#include "io/page/page_network.hpp"
#include "io/page/template.hpp"
#include "io/study/study_formats.hpp"

namespace loopflow {
namespace {

Json page_table(const StudyTable& table, const std::vector<StudyRow>& rows) {
  const auto column_of = [](const StudyColumn& column) {
    using Worst = StudyColumn::Worst;
    return Json{{"key", column.key},
                {"unit", column.unit},
                {"worst", column.worst == Worst::none ? Json() : Json(column.worst == Worst::low ? "low" : "high")}};
  };
  return {{"name", table.name},
          {"noun", table.noun},
          {"kind", table.is_of_nodes ? "node" : "link"},
          {"columns", page_column(table.columns, column_of)},
          {"ranked", table.ranked},
          {"elements", page_column(rows, [](const StudyRow& row) { return row.element; })},
          {"rows", page_column(rows, [](const StudyRow& row) { return page_column(row.cells, cell_json); })}};
}

}  // namespace

std::string study_document(const Network& network, const StudyPage& page) {
  Json data = page_network(network, page.path);
  data["quantities"] = Json::array();
  data["study"] = {{"table", page_table(*page.table, page.rows)},
                   {"rowCount", page.row_count},
                   {"mapTable", page.map_table != nullptr ? page_table(*page.map_table, *page.map_rows) : Json()},
                   {"facts", page.facts},
                   {"warnings", page.warnings}};
  return filled_page(study_template(), data);
}

}  // namespace loopflow
