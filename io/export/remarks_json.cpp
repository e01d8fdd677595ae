#include "io/export/remarks_json.hpp"

#include "io/error_text.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

Json text_or_null(const std::string& text, const TextEncoding& encoding) {
  return text.empty() ? Json() : Json(to_utf8(text, encoding));
}

}  // namespace

Json failure_json(int code, std::string_view detail) {
  if (code == 0) return nullptr;
  return {{"code", code}, {"message", error_text(code)}, {"detail", to_utf8(detail)}};
}

Json texts_json(const std::vector<std::string>& texts, const TextEncoding& encoding) {
  Json list = Json::array();
  for (const std::string& text : texts) list.push_back(to_utf8(text, encoding));
  return list;
}

Json diagnostics_json(const std::vector<Diagnostic>& diagnostics, const TextEncoding& encoding) {
  Json list = Json::array();
  for (const Diagnostic& one : diagnostics) {
    list.push_back({{"severity", one.severity == Severity::error ? "error" : "warning"},
                    {"code", one.code},
                    {"line", one.line},
                    {"cause", to_utf8(one.cause, encoding)},
                    {"text", to_utf8(one.text, encoding)}});
  }
  return list;
}

Json departures_json(const Departures& departures, const TextEncoding& encoding) {
  Json list = Json::array();
  for (const Departure& one : departures.listed) {
    list.push_back({{"time", one.time},
                    {"element", text_or_null(one.element, encoding)},
                    {"kind", one.kind},
                    {"element_type", text_or_null(one.element_type, encoding)},
                    {"line", one.line},
                    {"text", to_utf8(one.text, encoding)}});
  }
  return list;
}

Json kept_habits_json(const std::vector<KeptHabit>& habits, const TextEncoding& encoding) {
  Json list = Json::array();
  for (const KeptHabit& one : habits) {
    list.push_back({{"time", one.time},
                    {"elements", texts_json(one.elements, encoding)},
                    {"kind", one.kind},
                    {"element_type", one.element_type},
                    {"text", to_utf8(one.text, encoding)}});
  }
  return list;
}

}  // namespace loopflow
