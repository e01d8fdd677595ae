#pragma once

// Finds a file's sections, so that they can be read in the order in which they depend on each other.

#include <cstdint>
#include <string_view>
#include <vector>

namespace loopflow::inp {

enum class Section : std::uint8_t {
  title,
  junctions,
  reservoirs,
  tanks,
  pipes,
  pumps,
  valves,
  controls,
  rules,
  demands,
  sources,
  emitters,
  patterns,
  curves,
  quality,
  status,
  roughness,
  energy,
  reactions,
  mixing,
  report,
  times,
  options,
  coordinates,
  vertices,
  labels,
  backdrop,
  tags,
  leakage,
  end,
  unknown,
};

/// With its brackets: "[PIPES]".
std::string_view section_name(Section section);

/// A heading and the lines up to the next.
struct Block {
  Section section = Section::unknown;
  /// The heading's line, from its opening bracket.
  std::string_view heading;
  /// The part of it that names the section.
  std::string_view name;
  /// False if the name is shortened or misspelt, so that EPANET 2.3 does not know it.
  bool exact = false;
  std::string_view body;
  std::size_t heading_line = 0;
  std::size_t line_count = 0;
};

/// The blocks before [END], in the file's order. Text above the first is ignored, as in EPANET.
std::vector<Block> find_blocks(std::string_view text);

/// The section whose name starts with the same four letters, or is otherwise close; `unknown` if there is none.
Section similar_section(std::string_view name);

}  // namespace loopflow::inp
