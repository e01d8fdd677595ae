#pragma once

#include <string>

namespace loopflow {

/// How the bytes of a model's IDs, titles and comments are to be read. The model itself keeps them as they are.
struct TextEncoding {
  /// "UTF-8", or a code page such as "CP1251" or "GBK".
  std::string name = "UTF-8";
  /// For a file that was edited both in UTF-8 and in a code page, the one that it has less of; otherwise empty.
  std::string other;
  /// The file did not tell, and the user did not say.
  bool is_guessed = false;
};

}  // namespace loopflow
