#pragma once

// [PIPES], [PUMPS], [VALVES], [STATUS] and [LEAKAGE].

#include "engine/model/units.hpp"
#include "engine/model/validate.hpp"
#include "io/inp/reading/read_options.hpp"
#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

/// A link is added as soon as its ends are known, so that the lines that name it raise no errors of their own.
class LinkReader {
 public:
  LinkReader(Network& network, SourceLines& lines, const OptionsReader& options)
      : network_(network), lines_(lines), options_(options), units_(network) {}

  void reserve(std::size_t count);
  void read_pipe(const Record& record);
  void read_pump(const Record& record);
  void read_valve(const Record& record);
  void read_status(const Record& record);
  void read_leakage(const Record& record);

  /// After the last pump: warns of each to which EPANET 2.3.5, and so this program, gives more than its rating.
  void warn_of_inflated_power(DiagnosticLog& log) const;

 private:
  struct Ends {
    Index from;
    Index to;
  };

  static Ends read_ends(const Record& record);
  Link& add_link(const Record& record, LinkType type, Ends ends);
  void set_default_size(const Record& record, Link& pipe) const;
  void read_pump_keywords(const Record& record, Link& link);
  void read_pump_numbers(const Record& record, Link& link);
  void check_placement(const Record& record, LinkType type, Ends ends) const;
  void set_status(Link& link, LinkStatus status, std::optional<double> setting) const;

  Network& network_;
  SourceLines& lines_;
  const OptionsReader& options_;
  Units units_;
  ValvePlacement placement_;
  std::vector<Index> power_pumps_;
};

}  // namespace loopflow::inp
