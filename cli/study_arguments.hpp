#pragma once

// What the commands fireflow, criticality and batch share.

#include <functional>
#include <string>
#include <vector>

#include "analysis/studies/study_request.hpp"
#include "cli/command.hpp"
#include "engine/model/validate.hpp"
#include "io/inp/reader.hpp"
#include "io/lists/csv_list.hpp"

namespace loopflow::cli {

class StudyArguments {
 public:
  /// Completes a command whose own arguments follow the model's. `study` reads its lists, and runs it.
  static Command command(Command own, const std::function<StudySummary(const Network&, StudyArguments&)>& study);

  /// Reads a list, which no output may then replace.
  ListText list(const std::string& path);
  /// Shows what the reader of a list has noted.
  void tell(const std::vector<std::string>& notes) const;

  StudyRequest request;

 private:
  void complete_request();
  int run(const std::function<StudySummary(const Network&, StudyArguments&)>& study);

  std::string model_;
  ReadOptions reading_;
  std::string time_;
  std::string shard_;
  bool quiet_ = false;
};

/// The junctions or the links: all, or those with a tag.
std::vector<Index> chosen_elements(const Network& network, ElementKind kind, const std::string& tag);

}  // namespace loopflow::cli
