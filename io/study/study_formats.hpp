#pragma once

#include <string>

#include "io/export/json.hpp"
#include "io/study/study_table.hpp"

namespace loopflow {

/// A number with six digits, or nothing for no value.
std::string cell_text(const StudyCell& cell);
Json cell_json(const StudyCell& cell);

/// Each with its line's end.
std::string csv_heading_line(const StudyTable& table);
std::string csv_row_line(const StudyRow& row);

/// For GeoJSON: the columns' units, and a row's cells, by the columns' keys.
Json units_by_key(const StudyTable& table);
Json cells_by_key(const StudyTable& table, const StudyRow& row);

}  // namespace loopflow
