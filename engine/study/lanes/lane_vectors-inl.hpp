// A LaneArray as vectors. Highway includes this file once for each instruction set.

#if defined(LOOPFLOW_LANE_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_LANE_VECTORS_INL
#undef LOOPFLOW_LANE_VECTORS_INL
#else
#define LOOPFLOW_LANE_VECTORS_INL
#endif

#include "engine/solver/newton/simd_math-inl.hpp"
#include "engine/study/lanes/lane_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE::lanes {

/// One value of each case.
using Cases = VecOf<float>;
constexpr int width = lane_count_of<float>;

HWY_INLINE Cases each(double value) { return all<float>(value); }

template <class Float>
class Vectors {
 public:
  template <class Array>
  explicit Vectors(Array& values) : values_(values.data()) {}
  explicit Vectors(Float* values) : values_(values) {}

  HWY_INLINE Cases operator[](Index index) const { return load(at(index)); }
  HWY_INLINE void set(Index index, Cases value) const { store(value, at(index)); }
  HWY_INLINE void add(Index index, Cases value) const { set(index, (*this)[index] + value); }
  HWY_INLINE Float* at(Index index) const { return values_ + std::ptrdiff_t{index} * width; }

 private:
  Float* values_;
};

using Input = Vectors<const float>;
using Output = Vectors<float>;

}  // namespace loopflow::HWY_NAMESPACE::lanes
HWY_AFTER_NAMESPACE();

#endif
