#include "tests/departures/trace.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/paths.hpp"

namespace loopflow::testing {
namespace {

class PeriodKeeper : public RunExtension {
 public:
  explicit PeriodKeeper(Trace& trace) : trace_(&trace) {}

  bool wants_periods() const override { return true; }
  void prepare(const Network& network, Report& /*report*/) override { trace_->network = network; }
  void on_period(const Period& period) override {
    for (const Field field :
         {Field::demand, Field::head, Field::pressure, Field::quality, Field::flow, Field::status}) {
      trace_->periods[period.time][field].assign(period[field].begin(), period[field].end());
    }
  }

 private:
  Trace* trace_;
};

}  // namespace

Trace::Trace(const std::string& model, RunOptions options) {
  const ScratchFolder folder;
  options.input = folder.write("model.inp", "[OPTIONS]\nUnits LPS\n[REPORT]\nStatus Yes\n" + model);
  options.report = folder.path("model.rpt");
  PeriodKeeper keeper(*this);
  summary = run_model(options, {&keeper});
  report = read_file(options.report);
  REQUIRE_MESSAGE(summary.ok(), report);
}

double Trace::node(const std::string& id, Field field, double hours) const {
  return periods.at(std::llround(hours * seconds_per_hour)).at(field).at(network.find_node(id));
}

double Trace::link(const std::string& id, Field field, double hours) const {
  return periods.at(std::llround(hours * seconds_per_hour)).at(field).at(network.find_link(id));
}

std::vector<std::string> Trace::departures() const {
  std::vector<std::string> told;
  for (const Departure& one : summary.departures.listed) told.push_back(one.kind + " " + one.element);
  return told;
}

std::vector<std::string> Trace::habits() const {
  std::vector<std::string> told;
  for (const KeptHabit& habit : summary.kept_habits) {
    for (const std::string& element : habit.elements) told.push_back(habit.kind + " " + element);
  }
  return told;
}

std::string edited(std::string model, const std::string& from, const std::string& to) {
  const std::size_t at = model.find(from);
  REQUIRE_MESSAGE(at != std::string::npos, from);
  return model.replace(at, from.size(), to);
}

}  // namespace loopflow::testing
