#include "io/inp/reading/read_energy.hpp"

namespace loopflow::inp {
namespace {

enum class EnergyItem : std::uint8_t { price, pattern, efficiency };

EnergyItem read_energy_item(const Record& record) {
  static constexpr Keyword items[] = {"PRICE", words::pattern, {"EFFICIENCY", 4}};
  return record.choice<EnergyItem>(record.last() - 1, items, "energy property", 201);
}

void read_global_energy(const Record& record, EnergyOptions& energy) {
  const int field = record.last();
  switch (read_energy_item(record)) {
    case EnergyItem::price: energy.price = record.rarely_negative(field, "the price", 217); break;
    case EnergyItem::pattern: energy.price_pattern = record.pattern(field); break;
    case EnergyItem::efficiency: energy.efficiency = record.positive(field, "the efficiency", 217); break;
  }
}

void read_pump_energy(const Record& record, Network& network) {
  record.require(4, "PUMP, its ID, PRICE, PATTERN or EFFICIENCY, and a value");
  Link& link = network.links[record.link(1, 216)];
  if (!link.pump) record.fail(216, 1, "link '{}' is not a pump", link.id);
  const int field = record.last();
  switch (read_energy_item(record)) {
    case EnergyItem::price: link.pump->price = record.rarely_negative(field, "the price", 217); break;
    case EnergyItem::pattern: link.pump->price_pattern = record.pattern(field); break;
    case EnergyItem::efficiency:
      link.pump->efficiency_curve = record.curve(field);
      network.curves[link.pump->efficiency_curve].type = CurveType::efficiency;
      break;
  }
}

}  // namespace

void read_energy_option(const Record& record, Network& network) {
  enum class Scope : std::uint8_t { global, pump, demand_charge };
  static constexpr Keyword scopes[] = {{"GLOBAL", 4}, "PUMP", {"DEMAND", 5}};
  const std::optional<int> scope = record.find(0, scopes);
  if (!scope) return record.skip_unknown_keyword(record.size() < 3 ? 201 : 213, 0, scopes);
  record.require(3, "two keywords and a value");
  switch (static_cast<Scope>(*scope)) {
    case Scope::global: read_global_energy(record, network.energy); break;
    case Scope::pump: read_pump_energy(record, network); break;
    case Scope::demand_charge:
      record.expect(1, {{"CHARGE", 4}});
      network.energy.demand_charge = record.rarely_negative(2, "the demand charge", 213);
      break;
  }
}

}  // namespace loopflow::inp
