#include "io/inp/reading/read_links.hpp"

#include <algorithm>

#include "io/inp/reading/id_ranges.hpp"
#include "io/inp/reading/reserve.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

enum class PipeState : std::uint8_t { open, closed, check_valve };
constexpr Keyword pipe_states[] = {"OPEN", "CLOSED", "CV"};

/// EPANET passes over a link's line that is this short.
bool skips_stump(const Record& record, int least_fields) {
  if (record.size() >= least_fields) return false;
  if (record.text().find(',') < record.text().find(';')) {
    record.fail(201, whole_line, "fields must be separated by blanks, not commas");
  }
  record.skip(whole_line, "the line has too few fields for a link; skipped, as in EPANET");
  return true;
}

double read_roughness(const Record& record, HeadLossFormula formula) {
  if (formula != HeadLossFormula::darcy_weisbach || record.number(5) != 0) return record.positive(5, "the roughness");
  record.tolerate(202, 5, "read as a smooth pipe, as in EPANET 2.2", "the roughness is zero");
  return 0;
}

std::string unused_curve_id(const Network& network, std::string_view pump) {
  std::string id = short_id(fmt::format("{}-head", pump));
  for (int count = 2; network.find_curve(id) != no_index; ++count) id = short_id(fmt::format("{}-head{}", pump, count));
  return id;
}

}  // namespace

void LinkReader::reserve(std::size_t count) {
  reserve_for_filling(network_.links, count);
  network_.link_ids.reserve(count, prepare_pages);
  reserve_for_filling(lines_.links, count);
}

LinkReader::Ends LinkReader::read_ends(const Record& record) {
  const Ends ends{record.node(1), record.node(2)};
  if (ends.from == ends.to) record.fail(222, 0, "link '{}' starts and ends at node '{}'", record[0], record[1]);
  return ends;
}

Link& LinkReader::add_link(const Record& record, LinkType type, Ends ends) {
  const std::string_view id = record.claim_id(ElementKind::link, network_.links, network_.link_ids);
  lines_.links.push_back(record.line_number());
  Link& link = network_.links.emplace_back();
  link.id.append(id);
  link.type = type;
  link.from = ends.from;
  link.to = ends.to;
  if (const std::string_view comment = record.comment(); !comment.empty()) link.notes.ensure().comment = comment;
  return link;
}

void LinkReader::set_default_size(const Record& record, Link& pipe) const {
  constexpr std::array default_roughness{130.0, 0.0005, 0.01};
  const bool metric = is_metric(options_.flow_unit_at(record.line_number()));
  pipe.length = (metric ? 100 : 330) / units_.length;
  pipe.diameter = (metric ? 254 : 10) / units_.diameter;
  pipe.roughness =
      default_roughness[static_cast<std::size_t>(options_.formula_at(record.line_number()))] / units_.roughness;
}

void LinkReader::read_pipe(const Record& record) {
  if (skips_stump(record, 3)) return;
  Link& pipe = add_link(record, LinkType::pipe, read_ends(record));
  if (record.size() < 6) set_default_size(record, pipe);
  if (record.size() > 3) pipe.length = record.positive(3, "the length") / units_.length;
  if (record.size() > 4) pipe.diameter = record.positive(4, "the diameter") / units_.diameter;
  if (record.size() < 6) {
    return record.warn(
        whole_line, "pipe '{}' lacks values; as in EPANET it has length {:g}, diameter {:g}, roughness {:g}", pipe.id,
        pipe.length * units_.length, pipe.diameter * units_.diameter, pipe.roughness * units_.roughness);
  }
  pipe.roughness = read_roughness(record, network_.hydraulics.formula) / units_.roughness;
  if (record.size() == 6) return;
  // The minor loss may be left out before the status.
  const int state_field = record.size() == 7 && record.find(6, pipe_states) ? 6 : 7;
  if (state_field == 7) pipe.minor_loss = record.non_negative(6, "the minor loss");
  if (state_field == record.size()) return;
  const auto state = record.choice<PipeState>(state_field, pipe_states, "pipe status");
  if (state == PipeState::check_valve) pipe.type = LinkType::check_valve_pipe;
  if (state == PipeState::closed) pipe.initial_status = LinkStatus::closed;
}

void LinkReader::read_pump(const Record& record) {
  if (skips_stump(record, 3)) return;
  Link& link = add_link(record, LinkType::pump, read_ends(record));
  link.initial_setting = 1;
  link.pump.ensure();
  if (!record.strict() && parse_number(record[3])) return read_pump_numbers(record, link);
  read_pump_keywords(record, link);
  if (link.pump->head_curve == no_index && link.pump->power > 0) power_pumps_.push_back(network_.link_count() - 1);
}

void LinkReader::read_pump_keywords(const Record& record, Link& link) {
  enum class Property : std::uint8_t { head, power, speed, pattern };
  static constexpr Keyword properties[] = {"HEAD", words::power, {"SPEED", 4}, words::pattern};
  Pump& pump = *link.pump;
  for (int field = 4; field < record.size(); field += 2) {
    switch (record.choice<Property>(field - 1, properties, "pump keyword", 201)) {
      case Property::head:
        pump.head_curve = record.curve(field);
        network_.curves[pump.head_curve].type = CurveType::pump;
        break;
      case Property::power: pump.power = record.positive(field, "the power") / units_.power; break;
      case Property::speed: link.initial_setting = record.non_negative(field, "the speed"); break;
      case Property::pattern: pump.speed_pattern = record.pattern(field); break;
    }
  }
  if (record.size() % 2 == 0) record.warn(record.last(), "no value follows '{}'; skipped", record[record.last()]);
}

/// EPANET 1's forms: a power; a design head and flow; or a shutoff head and two pairs of head and flow.
void LinkReader::read_pump_numbers(const Record& record, Link& link) {
  constexpr int first = 3;
  std::vector<double> numbers;
  for (int field = first; field < record.size(); ++field) numbers.push_back(record.number(field));
  if (numbers.size() == 1) {
    link.pump->power = record.positive(first, "the power") / units_.power;
    network_.hydraulics.inflate_metric_power = false;
    power_pumps_.push_back(network_.link_count() - 1);
    return record.tolerate(201, first, "read as EPANET 2.2 reads it", "a pump's power as a bare number is an old form");
  }
  if (numbers.size() == 3 || numbers.size() == 4) {
    record.fail(201, first, "{} numbers do not describe a pump; write HEAD and a curve, or POWER and a rating",
                numbers.size());
  }
  constexpr int most_numbers = 6;
  if (std::ssize(numbers) > most_numbers) {
    record.warn(first + most_numbers, "'{}' is skipped, as in EPANET 2.2",
                record.fields(first + most_numbers, record.last()));
  }
  Curve curve{.id = unused_curve_id(network_, link.id), .type = CurveType::pump, .x = {numbers[1]}, .y = {numbers[0]}};
  if (numbers.size() > 2) {
    curve.x = {0, numbers[2], numbers[4]};
    curve.y = {numbers[0], numbers[1], numbers[3]};
  }
  link.pump->head_curve = static_cast<Index>(network_.curves.size());
  network_.curve_ids.insert(curve.id, link.pump->head_curve);
  lines_.curves.push_back(record.line_number());
  network_.curves.push_back(std::move(curve));
  record.tolerate(201, first, "read as EPANET 2.2 reads it", "a pump's curve as numbers on its line is an old form");
}

void LinkReader::warn_of_inflated_power(DiagnosticLog& log) const {
  if (!units_.metric) return;
  constexpr std::string_view cause =
      "as in EPANET 2.3.5, which converts a metric rating twice, pump '{}' delivers {:.4g} kW and not its {:g} kW; "
      "--rated-power gives it its rating, as EPANET 2.2 does";
  for (const Index pump : power_pumps_) {
    const Link& link = network_.links[pump];
    const double rating = link.pump->power * units_.power;
    if (!network_.hydraulics.inflates_power()) {
      log.add_departure("rated_power", lines_.links[pump],
                        fmt::format("pump '{}' delivers its {:g} kW, where EPANET 2.3.5 gives it {:.4g} kW", link.id,
                                    rating, rating / units_.power),
                        {link.id, "link"});
      continue;
    }
    log.add_warning(cause,
                    general_warning(fmt::format(cause, link.id, rating / units_.power, rating), lines_.links[pump]));
  }
}

void LinkReader::check_placement(const Record& record, LinkType type, Ends ends) const {
  const int code = placement_.check(network_, type, ends.from, ends.to);
  if (code == 219) {
    record.fail(code, network_.is_junction(ends.from) ? 2 : 1,
                "a PRV, PSV or FCV cannot end at a tank or reservoir; put a short pipe between them");
  }
  if (code != 0) {
    record.fail(code, whole_line,
                "valve '{}' shares a node with another valve, and one of them governs that node's "
                "pressure; put a short pipe between them",
                record[0]);
  }
}

void LinkReader::read_valve(const Record& record) {
  constexpr double fully_open_percent = 100;
  if (skips_stump(record, 5)) return;
  const Ends ends = read_ends(record);
  const auto type =
      static_cast<LinkType>(static_cast<int>(LinkType::prv) + record.choice<int>(4, words::valve_types, "valve type"));
  check_placement(record, type, ends);
  Link& valve = add_link(record, type, ends);
  placement_.add(type, ends.from, ends.to);
  valve.initial_status = type == LinkType::gpv ? LinkStatus::open : LinkStatus::active;
  valve.diameter = record.positive(3, "the diameter") / units_.diameter;
  if (type == LinkType::gpv) {
    record.require(6, "ID, two nodes, diameter, GPV, head-loss curve");
    valve.curve = record.curve(5);
    network_.curves[valve.curve].type = CurveType::head_loss;
  } else if (record.size() > 5) {
    valve.initial_setting = record.number(5) / units_.setting(type);
  } else {
    record.warn(whole_line, "valve '{}' has no setting; read as 0", valve.id);
  }
  if (record.size() > 6) valve.minor_loss = record.rarely_negative(6, "the minor loss", 202);
  if (type == LinkType::pcv && record.size() > 7) {
    valve.curve = record.curve(7);
    network_.curves[valve.curve].type = CurveType::valve;
    valve.initial_setting = std::min(valve.initial_setting, fully_open_percent);
  }
}

/// `status` is `active` when the line gives a setting.
void LinkReader::set_status(Link& link, LinkStatus status, std::optional<double> setting) const {
  if (link.type == LinkType::check_valve_pipe) return;
  if (link.type == LinkType::pump) {
    link.initial_setting = setting.value_or(status == LinkStatus::closed ? 0 : 1);
    link.initial_status = link.initial_setting == 0 ? LinkStatus::closed : LinkStatus::open;
  } else if (link.type == LinkType::pipe || link.type == LinkType::gpv) {
    if (status != LinkStatus::active) link.initial_status = status;
  } else {
    link.initial_status = status;
    if (setting) link.initial_setting = *setting / units_.setting(link.type);
  }
}

void LinkReader::read_status(const Record& record) {
  record.require(2, "a link and OPEN, CLOSED or a setting");
  const int field = record.last();
  LinkStatus status = LinkStatus::active;
  std::optional<double> setting;
  if (record.is(field, "OPEN")) {
    status = LinkStatus::open;
  } else if (record.is(field, "CLOSED")) {
    status = LinkStatus::closed;
  } else if (record.is(field, "ACTIVE")) {
    record.tolerate(202, field, "a valve follows its setting", "EPANET does not take ACTIVE as an initial status");
  } else {
    setting = record.non_negative(field, "the setting", 211);
  }
  if (record.size() > 2) {
    return for_each_in_range(record, 0, network_.links, [&](Link& link) { set_status(link, status, setting); });
  }
  Link& link = network_.links[record.link(0)];
  if (link.type == LinkType::check_valve_pipe) record.fail(207, 0, "the status of a check valve cannot be set");
  if (link.type == LinkType::gpv && setting) record.fail(207, 0, "a GPV has no setting; it can only be OPEN or CLOSED");
  if (link.type == LinkType::pipe && setting) {
    record.warn(field, "a pipe has no setting, so as in EPANET '{}' is skipped; write OPEN or CLOSED", record[field]);
  }
  set_status(link, status, setting);
}

void LinkReader::read_leakage(const Record& record) {
  record.require(3, "pipe, leak area, expansion rate");
  Link& link = network_.links[record.link(0, 203)];
  if (!is_pipe(link.type)) return record.skip(0, "'{}' is not a pipe; its leakage is skipped", link.id);
  // They are given per 100 of the model's units of length.
  link.leak_area = record.non_negative(1, "the leak area", 209) * units_.length;
  link.leak_expansion = record.non_negative(2, "the expansion rate", 209) * units_.length;
}

}  // namespace loopflow::inp
