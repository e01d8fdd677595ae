// Data curves.

#include <functional>

#include "engine/model/editing/lists.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

/// Where EPANET edits the list of curves, it answers a bad index with the code for a pattern.
constexpr int unlisted_curve = errc::undefined_pattern;

Curve& curve_at(Project& project, int index, int code = errc::undefined_curve) {
  return item_at(project.network.curves, index, code);
}

void curve_changed(Project& project) {
  project.hydraulics.validity_changed();
  project.quality.network_changed();
}

}  // namespace

extern "C" {

int EN_addcurve(EN_Project handle, const char* id) {
  return with_project(handle, [&](Project& project) { add_curve(project.network, text_of(id)); });
}

int EN_deletecurve(EN_Project handle, int index) {
  return with_project(handle, [&](Project& project) {
    project.require_closed_solvers();
    curve_at(project, index, unlisted_curve);
    project.hydraulics.discard_simulation();
    project.lines.curves.clear();
    remove_curve(project.network, index - 1);
  });
}

int EN_getcurveindex(EN_Project handle, const char* id, int* out_index) {
  clear_outputs(out_index);
  return with_project(handle, [&](Project& project) {
    const Index curve = find_id(project.network.curves, project.network.curve_ids, id);
    return found_index(curve + 1, out_index, errc::undefined_curve);
  });
}

int EN_getcurveid(EN_Project handle, int index, char* out_id) {
  return answer_text(handle, out_id, [&](Project& project) { return short_id(curve_at(project, index).id); });
}

int EN_setcurveid(EN_Project handle, int index, const char* id) {
  return with_project(handle, [&](Project& project) {
    if (curve_at(project, index, unlisted_curve).id == text_of(id)) return;
    rename_element(project.network.curves, project.network.curve_ids, index - 1, text_of(id));
  });
}

int EN_getcurvelen(EN_Project handle, int index, int* out_length) {
  return answer(handle, out_length, [&](Project& project) { return curve_at(project, index).x.size(); });
}

int EN_getcurvetype(EN_Project handle, int index, int* out_type) {
  return answer(handle, out_type, [&](Project& project) { return curve_at(project, index).type; });
}

int EN_setcurvetype(EN_Project handle, int index, int type) {
  return with_project(handle, [&](Project& project) {
    Curve& curve = curve_at(project, index);
    curve.type = enumerator(type, CurveType::valve);
  });
}

int EN_getcurvevalue(EN_Project handle, int index, int point, double* out_x, double* out_y) {
  clear_outputs(out_x, out_y);
  return with_project(handle, [&](Project& project) {
    const Curve& curve = curve_at(project, index);
    output(out_x) = item_at(curve.x, point, errc::bad_parameter);
    output(out_y) = curve.y[point - 1];
  });
}

int EN_setcurvevalue(EN_Project handle, int index, int point, double x, double y) {
  return with_project(handle, [&](Project& project) {
    Curve& curve = curve_at(project, index);
    require(point >= 1, errc::bad_parameter);
    require_finite(errc::bad_number, x, y);
    const std::size_t count = curve.x.size();
    const std::size_t at = std::min<std::size_t>(point - 1, count);
    require((at == 0 || curve.x[at - 1] < x) && (at + 1 >= count || x < curve.x[at + 1]), errc::curve_not_increasing);
    curve.x.resize(std::max(count, at + 1));
    curve.y.resize(curve.x.size());
    curve.x[at] = x;
    curve.y[at] = y;
    curve_changed(project);
  });
}

int EN_getcurve(EN_Project handle, int index, char* out_id, int* out_count, double* out_x, double* out_y) {
  return with_project(handle, [&](Project& project) {
    const Curve& curve = curve_at(project, index);
    require(out_x != nullptr && out_y != nullptr, errc::undefined_curve);
    output_text(out_id, short_id(curve.id));
    output(out_count) = static_cast<int>(curve.x.size());
    std::copy(curve.x.begin(), curve.x.end(), out_x);
    std::copy(curve.y.begin(), curve.y.end(), out_y);
  });
}

int EN_setcurve(EN_Project handle, int index, double* x, double* y, int count) {
  return with_project(handle, [&](Project& project) {
    Curve& curve = curve_at(project, index);
    require(x != nullptr && y != nullptr, errc::undefined_curve);
    std::vector<double> xs = finite_numbers(x, count);
    require(std::adjacent_find(xs.begin(), xs.end(), std::greater_equal<>()) == xs.end(), errc::curve_not_increasing);
    curve.y = finite_numbers(y, count);
    curve.x = std::move(xs);
    curve_changed(project);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
