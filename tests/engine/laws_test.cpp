#include <doctest/doctest.h>

#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/solver/newton/kernels.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

constexpr std::array all_formulas{HeadLossFormula::hazen_williams, HeadLossFormula::darcy_weisbach,
                                  HeadLossFormula::chezy_manning};

template <class Law>
void check_gradient(Law law, double flow) {
  const double step = 1e-6 * std::abs(flow);
  const double difference = (law(flow + step).head - law(flow - step).head) / (2 * step);
  CHECK_MESSAGE(law(flow).gradient == doctest::Approx(difference).epsilon(1e-5).scale(0), "at flow ", flow);
}

void check_link_gradient(const Network& network, Index link, std::initializer_list<double> flows) {
  const LinkLaw law(network, link);
  const double setting = network.links[link].initial_setting;
  for (const double flow : flows)
    check_gradient([&](double q) { return law.loss(LinkStatus::open, setting, q); }, flow);
}

TEST_CASE("a pipe's gradient is the derivative of its loss, in laminar, transitional and turbulent flow") {
  for (const HeadLossFormula formula : all_formulas) {
    NetworkBuilder builder;
    builder.network.hydraulics.formula = formula;
    builder.network.links[builder.pipe(0, 1, 1000, 1)].minor_loss = 3;
    check_link_gradient(builder.network, 0, {1e-3, 0.015, 0.02, 0.03, 0.04, 1, 30, -0.025, -2});
  }
}

TEST_CASE("a pump's gradient is the derivative of its loss, for each kind of curve and at any speed") {
  NetworkBuilder builder;
  builder.power_pump(0, 1, 20);
  for (int i = 0; i < 3; ++i) builder.pump(0, 1, 2, 100);
  builder.network.curves[1] = {.x = {0, 2, 4}, .y = {130, 100, 20}};
  builder.network.curves[2] = {.x = {0, 1, 2, 4}, .y = {130, 120, 100, 20}};
  for (Index pump = 0; pump < 4; ++pump) {
    for (const double speed : {1.0, 0.8}) {
      builder.network.links[pump].initial_setting = speed;
      check_link_gradient(builder.network, pump, {0.3, 1.3, 3});
    }
  }
}

TEST_CASE("a valve's gradient is the derivative of its loss") {
  NetworkBuilder builder;
  for (const LinkType type : {LinkType::tcv, LinkType::pcv, LinkType::gpv, LinkType::prv}) {
    const Index valve = builder.valve(type, 0, 1, 0.5, 40);
    builder.network.links[valve].minor_loss = 2;
    if (type == LinkType::gpv) builder.network.links[valve].curve = builder.curve({0, 1, 3}, {0, 5, 30});
    check_link_gradient(builder.network, valve, {0.1, 2, -0.7});
  }
}

TEST_CASE("an outflow's gradient is the derivative of its loss") {
  for (const double exponent : {0.5, 1.0, 1.4}) {
    const HydraulicOptions options{
        .required_pressure = 60, .pressure_exponent = exponent, .emitter_exponent = exponent};
    for (const double flow : {0.05, 0.4, -0.1, 0.7}) {
      check_gradient([&](double q) { return emitter_loss(options, 0.1, q); }, flow);
      check_gradient([&](double q) { return demand_loss(options, 0.5, q); }, flow);
      check_gradient([&](double q) { return fixed_area_leak_loss(0.02, q); }, flow);
      check_gradient([&](double q) { return variable_area_leak_loss(0.02, q); }, flow);
    }
  }
}

TEST_CASE("every instruction set computes the scalar laws") {
  constexpr Index count = 100 * slice_width;
  for (const HeadLossFormula formula : all_formulas) {
    NetworkBuilder builder;
    const HydraulicOptions& options = builder.network.hydraulics = {.formula = formula};
    Dice dice(7);
    PipeArrays pipes;
    std::vector<Loss> expected;
    for (Index slot = 0; slot < count; ++slot) {
      const double diameter = dice.between(0.1, 4);
      Link& link = builder.network.links[slot % 5 == 0 ? builder.valve(LinkType::tcv, 0, 1, diameter, 0)
                                                       : builder.pipe(0, 1, dice.between(1, 5000), diameter)];
      link.minor_loss = slot % 2;
      const Conduit conduit = make_conduit(builder.network, link, no_setting);
      const double flow = slot % 7 == 0 ? 0 : (slot % 3 == 0 ? -1 : 1) * std::pow(10, dice.between(-9, 3));
      pipes.resistance.push_back(conduit.resistance);
      pipes.minor_resistance.push_back(conduit.minor_resistance);
      pipes.roughness_term.push_back(conduit.roughness_term);
      pipes.viscous_flow.push_back(conduit.viscous_flow);
      pipes.flow.push_back(flow);
      expected.push_back(conduit_loss(options, conduit, flow));
    }
    for (const Kernels* kernels : available_kernels()) {
      CAPTURE(std::string(kernels->name));
      std::vector<double> loss(count);
      std::vector<double> gradient(count);
      kernels->linearise(options, pipes, 0, count, loss.data(), gradient.data());
      for (Index slot = 0; slot < count; ++slot) {
        CHECK(std::abs(loss[slot] - expected[slot].head) <= 1e-12 * std::abs(expected[slot].head));
        CHECK(std::abs(gradient[slot] - expected[slot].gradient) <= 1e-12 * expected[slot].gradient);
      }
    }
  }
}

TEST_CASE("every instruction set computes the law of pressure-driven demand") {
  for (const double exponent : {0.5, 0.7, 1.0}) {
    const HydraulicOptions options{.required_pressure = 60, .pressure_exponent = exponent};
    DemandArrays demands{.delivered = {-1e-7, 0, 1e-9, 0.1, 0.3, 0.5 - 1e-11, 0.5, 0.6}};
    demands.full = demands.base_head = AlignedVector(slice_width, 0.5);
    demands.inverse_full.assign(slice_width, 2);
    AlignedVector flow(slice_width);
    AlignedVector loss(slice_width);
    AlignedVector gradient(slice_width);
    for (const Kernels* kernels : available_kernels()) {
      kernels->linearise_demands(options, demands, {flow.data(), loss.data(), gradient.data()});
      for (Index i = 0; i < slice_width; ++i) {
        const Loss expected = demand_loss(options, 0.5, demands.delivered[i]);
        CHECK(flow[i] == demands.delivered[i] - 0.5);
        CHECK(loss[i] == doctest::Approx(0.5 + expected.head).epsilon(1e-9));
        CHECK(gradient[i] == doctest::Approx(expected.gradient).epsilon(1e-6));
      }
    }
  }
}

}  // namespace
}  // namespace loopflow::testing
