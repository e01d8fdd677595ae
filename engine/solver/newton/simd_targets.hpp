#pragma once

// The instruction sets that kernels are compiled for. It must come before any of Highway's headers.

#include "engine/model/compiler.hpp"

// Each release of Highway adds targets, so those that are wanted are named.
#ifdef LOOPFLOW_X86_64
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_COMPILE_ONLY_STATIC
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#endif
