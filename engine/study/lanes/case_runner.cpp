#include "engine/study/lanes/case_runner.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/model/error_codes.hpp"
#include "engine/study/lanes/lane_solver.hpp"

namespace loopflow {
namespace {

constexpr int detail_count = static_cast<int>(Detail::junctions) + 1;

/// Each is made by the first thread that needs it.
class LanePlans {
 public:
  explicit LanePlans(const LaneBase* base)
      : base_(base != nullptr && base->is_wanted && suits_lanes(base->network, base->steady) ? base : nullptr) {}

  /// Null if there can be none.
  const LanePlan* get(int detail) {
    if (base_ == nullptr) return nullptr;
    const std::lock_guard lock(mutexes_[detail]);
    if (!std::exchange(is_tried_[detail], true)) {
      try {
        plans_[detail].emplace(base_->network, base_->steady, base_->aims, static_cast<Detail>(detail));
      } catch (const Error&) {
        // The factor is too dense for its lists.
      }
    }
    return plans_[detail] ? &*plans_[detail] : nullptr;
  }

  /// The least detail above `failed` with which a case has a chance; `detail_count` if there is none.
  int next_detail(int failed, const Variation& variation) const {
    const Network& network = base_->network;
    const bool follows_pressure = network.hydraulics.demand_model == DemandModel::pressure_driven;
    const auto is_new_emitter = [&](const Variation::NodeValue& one) { return network.nodes[one.node].emitter <= 0; };
    const auto is_new_consumer = [&](const Variation::NodeValue& one) {
      return follows_pressure && one.value > 0 && base_->steady.state.full_demand[one.node] <= 0;
    };
    const bool has_new_outlet = std::ranges::any_of(variation.emitters, is_new_emitter) ||
                                std::ranges::any_of(variation.demands, is_new_consumer);
    if (failed < static_cast<int>(Detail::junctions) && has_new_outlet) return static_cast<int>(Detail::junctions);
    return failed == 0 && follows_pressure ? static_cast<int>(Detail::consumers) : detail_count;
  }

 private:
  const LaneBase* base_;
  std::array<std::mutex, detail_count> mutexes_;
  std::array<bool, detail_count> is_tried_{};
  std::array<std::optional<LanePlan>, detail_count> plans_;
};

class CaseThread {
 public:
  CaseThread(CaseQueue& queue, LanePlans& plans, std::unique_ptr<CaseWorker> worker)
      : queue_(queue), plans_(plans), worker_(std::move(worker)) {}

  /// Returns how many cases the ordinary solver took.
  std::size_t work() {
    // The cases that need more detail wait until there may be enough of them to fill the lanes.
    constexpr int cases_at_a_time = 2048;
    while (queue_.wait_for_case()) {
      int left = cases_at_a_time;
      solve(0, [&] { return left-- > 0 ? queue_.take() : std::nullopt; });
      for (int detail = 1; detail < detail_count; ++detail) {
        std::deque<std::size_t>& waiting = waiting_[detail];
        if (waiting.empty()) continue;
        solve(detail, [&]() -> std::optional<std::size_t> {
          if (waiting.empty()) return {};
          const std::size_t index = waiting.front();
          waiting.pop_front();
          return index;
        });
      }
    }
    return solved_alone_;
  }

 private:
  void solve(int detail, const std::function<std::optional<std::size_t>()>& take) {
    const LanePlan* plan = plans_.get(detail);
    const auto next = [&](Variation& variation) {
      for (;; variation.clear()) {
        queue_.poll();
        const std::optional<std::size_t> index = take();
        if (!index || (plan != nullptr && worker_->describe(*index, variation))) return index;
        solve_alone(*index);
      }
    };
    if (plan == nullptr) {
      Variation unused;
      next(unused);
      return;
    }
    const auto finish = [&](const LaneCase& solved, std::size_t index) {
      queue_.finish(index, worker_->read(index, solved));
    };
    const auto pass_on = [&](const LaneCase& failed, std::size_t index) {
      const int better = plans_.next_detail(detail, failed.variation);
      better < detail_count ? waiting_[better].push_back(index) : solve_alone(index);
    };
    if (!solvers_[detail]) solvers_[detail] = std::make_unique<LaneSolver>(*plan);
    solvers_[detail]->run({next, finish, pass_on});
  }

  void solve_alone(std::size_t index) {
    ++solved_alone_;
    CaseQueue::Delivery delivery;
    try {
      delivery = worker_->solve_alone(index);
    } catch (const Error& error) {
      if (error.code() == errc::stopped) throw;
      delivery = worker_->failure(index);
    }
    queue_.finish(index, std::move(delivery));
  }

  CaseQueue& queue_;
  LanePlans& plans_;
  std::unique_ptr<CaseWorker> worker_;
  std::array<std::unique_ptr<LaneSolver>, detail_count> solvers_;
  std::array<std::deque<std::size_t>, detail_count> waiting_;
  std::size_t solved_alone_ = 0;
};

}  // namespace

void solve_cases(CaseQueue& queue, const LaneBase* base,
                 const std::function<std::unique_ptr<CaseWorker>()>& make_worker, StudyReport& report) {
  LanePlans plans(base);
  std::atomic<std::size_t> solved_alone = 0;
  report.threads = queue.run([&] { solved_alone += CaseThread(queue, plans, make_worker()).work(); });
  if (base != nullptr) report.solved_alone = solved_alone;
}

StudyReport report_of(const Network& network, const SteadyCase& base) {
  if (base.outcome == Outcome::failed) throw Error(errc::cannot_solve, "the network as it is has no solution");
  StudyReport report{.base = base.outcome,
                     .cut_off = static_cast<Index>(base.reach.unreached().size()),
                     .cut_off_demand = base.cut_off_demand,
                     .unmet_demand = base.cut_off_demand};
  for_each_consumer(network, base.state, [&](const Consumer& consumer) { report.unmet_demand += consumer.shortfall; });
  return report;
}

}  // namespace loopflow
