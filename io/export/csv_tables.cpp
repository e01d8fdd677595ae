#include "io/export/csv_tables.hpp"

#include "io/export/csv.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

std::string csv_heading(std::string_view key, const std::string& unit) { return ',' + csv_heading_cell(key, unit); }

std::string setting_unit(const Network& network, LinkType type) {
  switch (type) {
    case LinkType::pump: return "relative speed";
    case LinkType::prv:
    case LinkType::psv:
    case LinkType::pbv: return quantity_unit(network, Field::pressure);
    case LinkType::fcv: return quantity_unit(network, Field::flow);
    case LinkType::tcv: return "velocity heads";
    case LinkType::pcv: return "% open";
    default: return {};
  }
}

}  // namespace

CsvTables::CsvTables(const Network& network, const std::string& nodes_path, const std::string& links_path)
    : network_(&network), nodes_(nodes_path), links_(links_path) {
  for (const Field field : result_fields(network))
    (is_node_field(field) ? node_fields_ : link_fields_).push_back(field);
  nodes_.write(headings(node_fields_));
  links_.write(headings(link_fields_));
}

void CsvTables::on_period(const Period& period) {
  const Units units(*network_);
  for (Index i = 0; i < network_->node_count(); ++i) {
    start_row(period.time, network_->nodes[i]);
    for (const Field field : node_fields_) add_number(period[field][i]);
    end_row(nodes_);
  }
  for (Index i = 0; i < network_->link_count(); ++i) {
    start_row(period.time, network_->links[i]);
    add_link_cells(period, i, LinkValues(network_->links[i], units, period, i));
    end_row(links_);
  }
}

void CsvTables::commit() {
  commit_each({[this] { nodes_.commit(); }, [this] { links_.commit(); }});
}

std::string CsvTables::headings(const std::vector<Field>& fields) const {
  std::string line = "time (s),id,type";
  for (const Field field : fields) {
    if (field == Field::head_loss) {
      line += csv_heading("head_loss", quantity_unit(*network_, Field::head));
      line += csv_heading("unit_head_loss", quantity_unit(*network_, field));
      continue;
    }
    line += csv_heading(quantity_key(field == Field::link_quality ? Field::quality : field),
                        quantity_unit(*network_, field));
    if (field == Field::setting) line += ",setting_unit";
  }
  return line + '\n';
}

template <class Element>
void CsvTables::start_row(Seconds time, const Element& element) {
  row_.clear();
  fmt::format_to(fmt::appender(row_), "{},{},{}", time, csv_text_cell(to_utf8(element.id, network_->encoding)),
                 type_key(element.type));
}

void CsvTables::add_number(std::optional<float> value) {
  row_.push_back(',');
  // A float's eighth digit is noise. Adding 0 turns a negative zero into a plain one.
  if (value) fmt::format_to(fmt::appender(row_), "{:.7g}", *value + 0.0F);
}

void CsvTables::add_word(std::string_view word) {
  row_.push_back(',');
  row_.append(word);
}

void CsvTables::add_link_cells(const Period& period, Index index, const LinkValues& values) {
  for (const Field field : link_fields_) {
    if (field == Field::head_loss) {
      add_number(values.head_loss);
      add_number(values.unit_head_loss);
    } else if (field == Field::setting) {
      add_number(values.setting);
      add_word(setting_unit(*network_, network_->links[index].type));
    } else if (field == Field::status) {
      add_word(status_key(period[field][index]));
    } else {
      add_number(period[field][index]);
    }
  }
}

void CsvTables::end_row(ExportFile& file) {
  row_.push_back('\n');
  file.write({row_.data(), row_.size()});
}

}  // namespace loopflow
