#include "toolkit/api/account.hpp"

#include "engine/model/validate.hpp"
#include "io/export/remarks_json.hpp"
#include "toolkit/api/arguments.hpp"

namespace loopflow::toolkit {

void account_for_current_error(Handle& handle) {
  Json failure;
  try {
    throw;
  } catch (const RefusedEntry& error) {
    failure = failure_json(error.code(), error.what());
    failure["position"] = error.position();
  } catch (const Error& error) {
    failure = failure_json(error.code(), error.what());
  } catch (...) {
    failure = failure_json(current_error_code(), {});
  }
  handle.texts.account = json_text({{"error", failure}});
}

void give_out(Handle& handle, std::string text, const char** out_text, std::size_t* out_size) {
  handle.texts.given_out = std::move(text);
  output(out_text) = handle.texts.given_out.c_str();
  output(out_size) = handle.texts.given_out.size();
}

const Network& valid_network(Project& project) {
  const int fault = validate(project.sorted_network()).code;
  require(fault == 0, fault);
  return project.network;
}

}  // namespace loopflow::toolkit
