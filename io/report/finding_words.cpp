#include "io/report/finding_words.hpp"

namespace loopflow {

TopicWords words_for(Topic topic) {
  switch (topic) {
    case Topic::tank_volume:
      return {.key = "tank_volume",
              .noun = "Tank",
              .kept = "water is created or lost in {}: the level does not follow the flow"};
    case Topic::tank_limit:
      return {
          .key = "tank_limit",
          .noun = "Tank",
          .corrected =
              "{} was a split second from full or empty, which EPANET overlooks for a whole step; the step ends there"};
    case Topic::missed_limit:
      return {.key = "missed_limit",
              .noun = "Tank",
              .corrected = "{} shut its links at its limit, which EPANET misses by a rounding error"};
    case Topic::tank_rounding:
      return {.key = "tank_rounding",
              .noun = "Tank",
              .corrected =
                  "{} was gaining or losing water to steps of whole seconds; from now on float valves hold full and "
                  "empty tanks"};
    case Topic::tank_chatter:
      return {.key = "tank_chatter",
              .noun = "Tank",
              .corrected = "{} was chattering at its limit; from now on float valves hold full and empty tanks"};
    case Topic::tank_swing:
      return {.key = "tank_swing",
              .noun = "Tank",
              .corrected = "{} would swing past the level at which it settles; from now on tanks take implicit steps"};
    case Topic::kept_swing:
      return {.key = "tank_swing",
              .noun = "Tank",
              .kept = "the level of {} swings from step to step; a shorter time step or --corrected lets it settle"};
    case Topic::time_step:
      return {.key = "time_step",
              .noun = "Tank",
              .corrected = "the level of {} follows the change of flow within each time step"};
    case Topic::float_valve:
      return {.key = "float_valve",
              .noun = "Tank",
              .corrected = "water passes through {} at its limit, where EPANET shuts links for a whole step"};
    case Topic::rule_time:
      return {.key = "rule_time",
              .corrected = "a rule acts as soon as it holds, where EPANET waits for the next rule step"};
    case Topic::falling_volume_curve:
      return {.key = "falling_volume_curve",
              .noun = "Tank",
              .kept = "the volume falls as the level rises in {}; is it a curve of areas?"};
    case Topic::exchanged_volume_curve:
      return {.key = "exchanged_volume_curve",
              .noun = "Tank",
              .kept = "levels and volumes seem to be exchanged in {}; the level comes first"};
    case Topic::emitter_backflow:
      return {.key = "emitter_backflow",
              .noun = "Junction",
              .kept = "an emitter supplies water at negative pressure, at {}; BACKFLOW ALLOWED NO stops that",
              .corrected = "an emitter at negative pressure supplies no water, at {}"};
    case Topic::unsupplied_demand:
      return {.key = "unsupplied_demand", .noun = "Junction", .kept = "no source reaches the demand at {}"};
    case Topic::stagnant_junction:
      return {.key = "stagnant_junction",
              .noun = "Junction",
              .corrected = "the water that last flowed stays at {}, where EPANET takes that of a pipe nearby"};
    case Topic::reservoir_source:
      return {.key = "reservoir_source",
              .noun = "Reservoir",
              .kept = "a source whose factor is zero keeps its last quality, at {}; --corrected turns it off",
              .corrected = "a source whose factor is zero is off, at {}"};
    case Topic::layered_tank:
      return {
          .key = "layered_tank",
          .noun = "Tank",
          .corrected =
              "layers have spilled from {} only while full, where runepanet goes by the level at the end of the run"};
    case Topic::speed_pattern:
      return {.key = "speed_pattern", .noun = "Pump", .kept = "a speed pattern undoes a control or rule on {}"};
    case Topic::pump_at_tank:
      return {
          .key = "pump_at_tank",
          .noun = "Link",
          .corrected = "{} was stuck against a full or empty tank; from now on float valves hold full and empty tanks"};
    case Topic::reversed_pbv:
      return {.key = "reversed_pbv", .noun = "PBV", .kept = "the flow runs backwards through {}, and so gains head"};
    case Topic::pcv_setting:
      return {.key = "pcv_setting",
              .noun = "PCV",
              .corrected = "the loss of {} follows a pressure control's setting, where EPANET keeps the old loss"};
    case Topic::check_valve_volume:
      return {
          .key = "check_valve_volume",
          .noun = "Pipe",
          .kept =
              "a pipe with a check valve holds no water, so quality passes {} at once; --corrected gives it its volume",
          .corrected = "a pipe with a check valve holds its water: {}"};
    case Topic::pattern_start:
      return {.key = "pattern_start",
              .noun = "Pattern",
              .kept = "under Pattern Start a step misses a change of {}; --corrected ends steps there",
              .corrected = "under Pattern Start steps end at the changes of {}"};
    case Topic::fractional_order:
      return {.key = "fractional_order",
              .corrected =
                  "water without the chemical does not react, where a reaction order below 1 gives EPANET no number"};
  }
  return {};
}

}  // namespace loopflow
