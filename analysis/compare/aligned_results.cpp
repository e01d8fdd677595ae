#include "analysis/compare/aligned_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

template <class Element>
std::vector<Index> match_by_id(const std::vector<Element>& wanted, const std::vector<Element>& elements,
                               const IdIndex& ids) {
  std::vector<Index> positions;
  positions.reserve(wanted.size());
  for (const Element& element : wanted) {
    const Index found = ids.find(elements, element.id);
    positions.push_back(found == no_index ? ids.find(elements, short_id(element.id)) : found);
  }
  return positions;
}

/// The units in which a file's values are. Those that it does not state are taken to be the reference's.
Units stored_units(const Network& reference, const StatedUnits& stated) {
  Network stand_in;
  HydraulicOptions& options = stand_in.hydraulics = reference.hydraulics;
  if (stated.metric && *stated.metric != is_metric(options.flow_unit)) {
    options.flow_unit = *stated.metric ? FlowUnit::lps : FlowUnit::gpm;
  }
  options.flow_unit = stated.flow.value_or(options.flow_unit);
  options.pressure_unit = stated.pressure.value_or(options.pressure_unit);
  return Units(stand_in);
}

float reduced_status(float status) {
  if (status <= static_cast<float>(LinkStatus::closed)) return static_cast<float>(LinkStatus::closed);
  return status == static_cast<float>(LinkStatus::active) ? status : static_cast<float>(LinkStatus::open);
}

}  // namespace

AlignedResults::AlignedResults(const Network& reference, const ResultSet& results)
    : reference_(&reference),
      results_(&results),
      own_nodes_(match_by_id(reference.nodes, contents().network.nodes, contents().network.node_ids)),
      own_links_(match_by_id(reference.links, contents().network.links, contents().network.link_ids)),
      stored_(contents().network.node_count(), contents().network.link_count()),
      aligned_(reference.node_count(), reference.link_count()) {
  require_same_model();
  choose_factors();
}

/// An edited model is worth comparing, but not one with which the reference shares under half of its elements.
void AlignedResults::require_same_model() const {
  const Network& own = contents().network;
  std::int64_t shared = reference_->node_count() - std::count(own_nodes_.begin(), own_nodes_.end(), no_index);
  for (Index i = 0; i < reference_->link_count(); ++i) {
    if (own_links_[i] == no_index) continue;
    // Many models number their elements alike, so an ID alone proves little.
    const Link& link = reference_->links[i];
    const Link& twin = own.links[own_links_[i]];
    const auto is_an_end = [&](Index node) { return own_nodes_[node] == twin.from || own_nodes_[node] == twin.to; };
    if (!contents().is_binary || (is_an_end(link.from) && is_an_end(link.to))) ++shared;
  }
  const std::int64_t size = std::int64_t{reference_->node_count()} + reference_->link_count();
  const std::int64_t listed = std::int64_t{own.node_count()} + own.link_count();
  const std::int64_t stated = std::int64_t{contents().node_count.value_or(reference_->node_count())} +
                              contents().link_count.value_or(reference_->link_count());
  if (2 * shared >= (contents().is_binary ? std::max(size, listed) : listed) &&
      2 * std::min(size, stated) >= std::max(size, stated)) {
    return;
  }
  throw std::runtime_error(
      fmt::format("{} holds the results of another model: {} of its {} nodes and links are among this model's {}",
                  contents().name, shared, std::max(listed, stated == size ? 0 : stated), size));
}

void AlignedResults::choose_factors() {
  const Units wanted(*reference_);
  const Units stored = stored_units(*reference_, contents().units);
  const auto factor = [this](Field field) -> double& { return factors_[static_cast<std::size_t>(field)]; };
  factors_.fill(1);
  factor(Field::demand) = factor(Field::flow) = wanted.flow / stored.flow;
  factor(Field::head) = factor(Field::velocity) = wanted.length / stored.length;
  factor(Field::pressure) = wanted.pressure / stored.pressure;
  for (std::size_t field = 0; field < field_count; ++field) {
    const std::optional<int> decimals = contents().decimals[field];
    half_digits_[field] = decimals ? factors_[field] * std::pow(10.0, -*decimals) / 2 : 0;
  }
}

void AlignedResults::load(Seconds time) {
  const std::vector<Seconds>& times = contents().times;
  results_->read(std::lower_bound(times.begin(), times.end(), time) - times.begin(), stored_);
  aligned_.time = time;
  for (const Field field : result_fields(*reference_)) {
    const std::vector<Index>& own = is_node_field(field) ? own_nodes_ : own_links_;
    const std::span<const float> from = stored_[field];
    const std::span<float> to = aligned_[field];
    const double factor = factors_[static_cast<std::size_t>(field)];
    for (std::size_t i = 0; i < to.size(); ++i) {
      to[i] = own[i] == no_index ? unlisted() : from[own[i]];
      if (is_listed(to[i])) to[i] = field == Field::status ? reduced_status(to[i]) : static_cast<float>(to[i] * factor);
    }
  }
  // A pump's or valve's head loss is a length, and a valve's setting may be a pressure or a flow.
  for (Index i = 0; i < reference_->link_count(); ++i) {
    const LinkType type = reference_->links[i].type;
    if (is_pipe(type)) continue;
    const auto convert = [&](Field field, Field like) {
      float& value = aligned_[field][i];
      if (is_listed(value)) value = static_cast<float>(value * factors_[static_cast<std::size_t>(like)]);
    };
    convert(Field::head_loss, Field::head);
    if (type == LinkType::fcv) convert(Field::setting, Field::flow);
    if (type == LinkType::prv || type == LinkType::psv || type == LinkType::pbv)
      convert(Field::setting, Field::pressure);
  }
}

double AlignedResults::rounding(Field field, double value) const {
  // EPANET rounds to single precision twice: in its hydraulics file, and again in the model's units.
  constexpr double float_rounding = 2 * std::numeric_limits<float>::epsilon();
  // A report gives larger values to three digits.
  constexpr double largest_in_full = 1e6;
  constexpr double three_digit_rounding = 5e-3;
  const auto at = static_cast<std::size_t>(field);
  const double size = std::abs(value);
  if (!contents().is_binary && size >= largest_in_full * factors_[at]) return three_digit_rounding * size;
  return half_digits_[at] + float_rounding * size;
}

double gap_beyond_rounding(const std::array<AlignedResults, 2>& runs, Field field, Index element) {
  const float first = runs[0].period()[field][element];
  const float second = runs[1].period()[field][element];
  if (!is_listed(first) || !is_listed(second)) return 0;
  const double gap = std::abs(first - second) - runs[0].rounding(field, first) - runs[1].rounding(field, second);
  return std::isnan(gap) ? HUGE_VAL : std::max(0.0, gap);
}

std::vector<Seconds> common_times(const AlignedResults& first, const AlignedResults& second) {
  const std::vector<Seconds>& a = first.contents().times;
  const std::vector<Seconds>& b = second.contents().times;
  std::vector<Seconds> times;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(times));
  return times;
}

}  // namespace loopflow
