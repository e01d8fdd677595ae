// fmt's compiled part, so that nothing has to load libfmt.so and, through it, libstdc++.so: that takes longer than a
// small model's whole run. With another version of fmt, whose instantiations differ, the shared library serves.

#include <fmt/core.h>

#if FMT_VERSION >= 90100 && FMT_VERSION < 100000
#include <fmt/format-inl.h>

namespace fmt::detail {

template dragonbox::decimal_fp<float> dragonbox::to_decimal(float) noexcept;
template dragonbox::decimal_fp<double> dragonbox::to_decimal(double) noexcept;
template locale_ref::locale_ref(const std::locale&);
template std::locale locale_ref::get<std::locale>() const;
template thousands_sep_result<char> thousands_sep_impl(locale_ref);
template char decimal_point_impl(locale_ref);
template void buffer<char>::append(const char*, const char*);
template void vformat_to(buffer<char>&, string_view, basic_format_args<FMT_BUFFER_CONTEXT(char)>, locale_ref);

}  // namespace fmt::detail
#endif
