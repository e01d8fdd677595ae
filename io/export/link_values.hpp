#pragma once

// A period holds a head loss per 1,000 for a pipe and a whole one for any other link, and settings of many kinds. A
// table's column needs one meaning.

#include <optional>

#include "engine/model/units.hpp"
#include "io/binary/period.hpp"

namespace loopflow {

struct LinkValues {
  LinkValues(const Link& link, const Units& units, const Period& period, Index index)
      : head_loss(period[Field::head_loss][index]) {
    if (is_pipe(link.type)) {
      unit_head_loss = head_loss;
      head_loss = static_cast<float>(head_loss * link.length * units.length / 1000);
    } else if (link.type != LinkType::gpv) {
      setting = period[Field::setting][index];
    }
  }

  float head_loss;
  std::optional<float> unit_head_loss;
  std::optional<float> setting;
};

}  // namespace loopflow
