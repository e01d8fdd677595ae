#pragma once

// EPANET's wording of its error and warning codes, which people's scripts search for.

#include <string>
#include <string_view>

namespace loopflow {

/// The bare text of a code: "undefined node" for 203, "WARNING: System disconnected." for 3. Empty if there is none.
std::string_view error_text(int code);

/// As the report and EN_geterror give it: "Error 203: undefined node", or a warning's text. Empty for an unknown code.
std::string error_message(int code);

/// The same, followed by the detail if there is any.
std::string error_message(int code, const std::string& detail);

}  // namespace loopflow
