#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "engine/model/error_codes.hpp"
#include "engine/study/cases/case_queue.hpp"
#include "engine/study/criticality.hpp"
#include "engine/study/fire_flow.hpp"
#include "tests/study/rerun.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

/// The bits of the two main results of each element, studied in this order.
std::vector<std::array<std::uint64_t, 2>> bits_by_element(const Network& network, bool is_fire,
                                                          const std::vector<Index>& order, int threads) {
  std::vector<std::array<std::uint64_t, 2>> bits(is_fire ? network.junction_count : network.link_count());
  const auto keep = [&](std::size_t index, double first, double second) {
    bits[order[index]] = {std::bit_cast<std::uint64_t>(first), std::bit_cast<std::uint64_t>(second)};
  };
  if (is_fire) {
    std::vector<Hydrant> hydrants(order.size());
    std::ranges::transform(order, hydrants.begin(), [](Index node) { return Hydrant{node, 1.0}; });
    study_fire_flow(
        network, {.threads = threads}, FireFlowOptions(network), hydrants,
        [&](std::size_t index, const FireFlow& result) { keep(index, result.available.flow, result.needed_pressure); });
  } else {
    study_criticality(network, {.threads = threads}, {}, order, [&](std::size_t index, const OutageLoss& loss) {
      keep(index, loss.unmet_demand, loss.lowest.value);
    });
  }
  return bits;
}

void work_through(CaseQueue& queue, const std::function<CaseQueue::Delivery(std::size_t)>& solve) {
  queue.run([&] {
    while (queue.wait_for_case()) {
      if (const std::optional<std::size_t> index = queue.take()) queue.finish(*index, solve(*index));
    }
  });
}

}  // namespace

TEST_CASE("no bit of a result depends on the threads, the order or the other cases") {
  for (std::uint64_t seed = 1; seed <= seed_count(5); ++seed) {
    const Network network = studied_network(seed);
    for (const bool is_fire : {true, false}) {
      INFO("seed ", seed, ", fire ", is_fire);
      std::vector<Index> order(is_fire ? network.junction_count : network.link_count());
      std::iota(order.begin(), order.end(), 0);
      const auto forwards = bits_by_element(network, is_fire, order, 1);
      std::ranges::reverse(order);
      CHECK((bits_by_element(network, is_fire, order, 3) == forwards));
      for (Index only = 0; only < std::ssize(order); only += 5)
        CHECK((bits_by_element(network, is_fire, {only}, 1)[only] == forwards[only]));
    }
  }
}

TEST_CASE("results come in order, and no thread gets far ahead of a slow case") {
  constexpr std::size_t count = 50'000;
  const StudyOptions options{.threads = 3};
  CaseQueue queue(count, options);
  std::atomic<std::size_t> solved = 0;
  std::size_t solved_before_first = 0;
  std::size_t in_order = 0;
  work_through(queue, [&](std::size_t index) {
    // The first case lasts until the others have come to a halt.
    for (; index == 0 && (solved == 0 || solved != solved_before_first);
         std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
      solved_before_first = solved;
    }
    ++solved;
    return [&in_order, index] { in_order += index == in_order ? 1 : 0; };
  });
  CHECK(in_order == count);
  CHECK(solved_before_first < count / 2);
}

TEST_CASE("a study that is stopped hands over its finished cases, also those behind an unfinished one") {
  std::atomic<bool> is_wanted = true;
  const StudyOptions options{.progress = [&](std::size_t /*done*/, std::size_t /*total*/) { return is_wanted.load(); }};
  CaseQueue queue(5, options);
  std::vector<std::size_t> delivered;
  int code = 0;
  try {
    queue.run([&] {
      for (std::size_t index = 0; index < 4; ++index) {
        CHECK(queue.take() == index);
        if (index != 1) queue.finish(index, [&, index] { delivered.push_back(index); });
      }
      for (is_wanted = false;;) queue.poll();
    });
  } catch (const Error& error) {
    code = error.code();
  }
  CHECK(code == errc::stopped);
  CHECK(delivered == std::vector<std::size_t>{0, 2, 3});
}

TEST_CASE("a result that cannot be passed on ends the study with its own exception") {
  const StudyOptions options{.threads = 3};
  CaseQueue queue(100'000, options);
  std::size_t last = 0;
  const auto solve = [&](std::size_t index) -> CaseQueue::Delivery {
    return [&last, index] {
      last = index;
      if (index == 100) throw std::length_error("the disk is full");
    };
  };
  CHECK_THROWS_AS(work_through(queue, solve), std::length_error);
  CHECK(last == 100);
}
