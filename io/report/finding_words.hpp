#pragma once

#include <string_view>

#include "engine/model/findings.hpp"

namespace loopflow {

/// In each sentence, {} stands for the elements. A topic that is always kept, or always corrected, has only one.
struct TopicWords {
  std::string_view key;
  /// "Tank", "Pipe" and so on; empty for a topic without elements.
  std::string_view noun;
  std::string_view kept;
  std::string_view corrected;
};

TopicWords words_for(Topic topic);

}  // namespace loopflow
