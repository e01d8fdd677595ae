#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <vector>

#include "io/binary/period.hpp"
#include "io/export/export_file.hpp"
#include "io/export/link_values.hpp"

namespace loopflow {

/// A table of nodes and one of links, with a row for each element and period. docs/exports.md lists the columns.
class CsvTables final : public PeriodConsumer {
 public:
  /// The network must outlive the tables.
  CsvTables(const Network& network, const std::string& nodes_path, const std::string& links_path);

  void on_period(const Period& period) override;
  void commit();

 private:
  std::string headings(const std::vector<Field>& fields) const;
  template <class Element>
  void start_row(Seconds time, const Element& element);
  void add_number(std::optional<float> value);
  void add_word(std::string_view word);
  void add_link_cells(const Period& period, Index index, const LinkValues& values);
  void end_row(ExportFile& file);

  const Network* network_;
  std::vector<Field> node_fields_;
  std::vector<Field> link_fields_;
  ExportFile nodes_;
  ExportFile links_;
  fmt::memory_buffer row_;
};

}  // namespace loopflow
