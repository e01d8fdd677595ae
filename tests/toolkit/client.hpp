#pragma once

// Lets one test drive both interfaces: OK(name, ...) calls EN_name with the client's handle, or else ENname.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <type_traits>

#include "epanet2.h"
#include "epanet2_2.h"
#include "tests/support/paths.hpp"

namespace loopflow::testing {

/// A pump, a loop with a tank, and a zone behind a PRV, with chlorine, controls and a rule.
std::string village_model();

// The village's indices.
enum VillageNode { junction1 = 1, junction2, junction3, junction4, junction5, river, tower };
enum VillageLink { main1 = 1, main2, main3, main4, main5, lift_pump, zone_valve };
enum VillagePattern { daily_pattern = 1, tariff_pattern };
enum VillageCurve { lift_curve = 1, cone_curve, efficiency_curve };

/// Equal to within the precision of a float.
inline doctest::Approx near(double value) { return doctest::Approx(value).epsilon(2e-6); }
/// For a result that EPANET 2.3.5 gives, to the digits shown.
inline doctest::Approx as_epanet(double value) { return doctest::Approx(value).epsilon(1e-4); }

template <bool HasHandle>
class Client {
 public:
  using Real = std::conditional_t<HasHandle, double, float>;

  Client() {
    if constexpr (HasHandle) EN_createproject(&handle);
  }
  explicit Client(const std::string& model) : Client() {
    REQUIRE(call(EN_open, ENopen, folder.write("model.inp", model).c_str(), report_path.c_str(), output_path.c_str()) ==
            0);
  }
  ~Client() {
    if constexpr (HasHandle) {
      EN_deleteproject(handle);
    } else {
      ENclose();
    }
  }
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;

  template <class Current, class Older, class... Arguments>
  int call([[maybe_unused]] Current current, [[maybe_unused]] Older older, Arguments... arguments) {
    if constexpr (HasHandle) {
      return current(handle, arguments...);
    } else {
      return older(arguments...);
    }
  }

  /// The last argument's value after a call that must succeed.
  template <class Value, class... Arguments>
  Value get(Arguments... arguments) {
    Value value{};
    REQUIRE(call(arguments..., &value) == 0);
    return value;
  }

  template <class... Arguments>
  std::string text(Arguments... arguments) {
    std::array<char, EN_MAXMSG + 1> buffer{};
    REQUIRE(call(arguments..., buffer.data()) == 0);
    return buffer.data();
  }

  double node(int index, int property) { return get<Real>(EN_getnodevalue, ENgetnodevalue, index, property); }
  double link(int index, int property) { return get<Real>(EN_getlinkvalue, ENgetlinkvalue, index, property); }
  int count(int object) { return get<int>(EN_getcount, ENgetcount, object); }

  /// The report so far.
  std::string report() {
    REQUIRE(call(EN_copyreport, ENcopyreport, folder.path("copy.rpt").c_str()) == 0);
    return read_file(folder.path("copy.rpt"));
  }

  /// Leaves the solver open at time 0, solved. Returns any warning.
  int solve_first_step() {
    REQUIRE(call(EN_openH, ENopenH) == 0);
    REQUIRE(call(EN_initH, ENinitH, EN_NOSAVE) == 0);
    long time = 0;
    return call(EN_runH, ENrunH, &time);
  }

  ScratchFolder folder;
  std::string report_path = folder.path("model.rpt");
  std::string output_path = folder.path("model.out");
  EN_Project handle = nullptr;
};

using HandleClient = Client<true>;
using LegacyClient = Client<false>;

inline bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace loopflow::testing

TYPE_TO_STRING(loopflow::testing::HandleClient);
TYPE_TO_STRING(loopflow::testing::LegacyClient);

#define TOOLKIT_TEST(name) TEST_CASE_TEMPLATE(name, Api, HandleClient, LegacyClient)

// These expect the client to be called `api`.
#define CODE(name, ...) api.call(EN_##name, EN##name __VA_OPT__(, ) __VA_ARGS__)
#define OK(name, ...) REQUIRE(CODE(name, __VA_ARGS__) == 0)
#define VALUE(type, name, ...) api.template get<type>(EN_##name, EN##name __VA_OPT__(, ) __VA_ARGS__)
#define NUMBER(name, ...) VALUE(typename std::remove_reference_t<decltype(api)>::Real, name, __VA_ARGS__)
#define INTEGER(name, ...) VALUE(int, name, __VA_ARGS__)
#define TIME(name, ...) VALUE(long, name, __VA_ARGS__)
#define TEXT(name, ...) api.text(EN_##name, EN##name __VA_OPT__(, ) __VA_ARGS__)
