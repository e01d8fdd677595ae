#pragma once

#include <cstdint>
#include <utility>

#include "engine/model/editing/network_editor.hpp"
#include "engine/model/state.hpp"

namespace loopflow::toolkit {

/// The hydraulic state that the getters show. It is the solver's own, uncopied, for as long as possible, and it
/// outlasts both the solver and edits of the network's structure.
class ShownState {
 public:
  explicit ShownState(NetworkEditor& editor) : editor_(&editor) {}

  const HydraulicState& get() {
    if (shown_ == nullptr) shown_ = &(own_ = editor_->carry_over(at_origins_));
    return *shown_;
  }

  /// The same values in a copy that depends on no solver.
  HydraulicState& own() {
    if (&get() != &own_) shown_ = &(own_ = *shown_);
    return own_;
  }

  /// Shows a solver's state. Call `own` or `structure_changed` before it ends.
  void follow(const HydraulicState& state) {
    shown_ = &state;
    begin_run();
  }

  /// Results from now on belong to the network's present structure.
  void begin_run() {
    if (is_at_origins_) return;
    get();
    editor_->mark_origins();
    is_at_origins_ = true;
  }

  /// Takes constant time on average, except the first time after a run.
  void structure_changed() {
    if (is_at_origins_) at_origins_ = *shown_;
    is_at_origins_ = false;
    const bool only_appended = std::exchange(renumberings_, editor_->renumberings()) == editor_->renumberings();
    if (only_appended && shown_ != nullptr) {
      editor_->extend(own());
    } else {
      shown_ = nullptr;
    }
  }

 private:
  NetworkEditor* editor_;
  const HydraulicState* shown_ = nullptr;
  HydraulicState own_;
  HydraulicState at_origins_;
  std::int64_t renumberings_ = 0;
  bool is_at_origins_ = false;
};

}  // namespace loopflow::toolkit
