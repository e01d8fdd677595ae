/* What loopflow's libepanet2 offers beyond EPANET's toolkit. Codes are returned as by the EN_ functions.
 *
 * A null handle stands for the project that the functions of epanet2.h share. */

#ifndef LOOPFLOW_H
#define LOOPFLOW_H

#include "epanet2_2.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Options belong to the handle: they can be set before EN_open, and outlast EN_close. */
typedef enum {
  LF_METHOD = 0,      /**< an LF_Method */
  LF_BASIS = 1,       /**< an LF_Basis */
  LF_SPACE = 2,       /**< an LF_Space */
  LF_RESCUE = 3,      /**< 1 (the default) to correct EPANET's hydraulics where they are wrong */
  LF_MAX_TRIALS = 4,  /**< the most trials in one step; 0 (the default) for the model's or the method's own limit */
  LF_RELAXATION = 5,  /**< the share of each step that methods other than LF_NEWTON take; above 0 and below 2 */
  LF_THREADS = 6,     /**< for EN_runproject: 1 (the default), 2 or more, or 0 to decide by the model's size */
  LF_STRICT = 7,      /**< 1 to refuse, from the next EN_open on, the input that EPANET 2.3.5 refuses */
  LF_RATED_POWER = 8, /**< 1 to run metric POWER pumps at their rating, from the next EN_open on */
  LF_CORRECTED = 9    /**< 1 to follow the physics in place of EPANET's habits; it needs LF_NEWTON and LF_RESCUE */
} LF_Option;

typedef enum {
  LF_NEWTON = 0,
  LF_HARDY_CROSS = 1,
  LF_HARDY_CROSS_SEQUENTIAL = 2,
  LF_NEWTON_FLOW = 3,
  LF_NEWTON_NODE = 4,
  LF_HARDY_CROSS_NODE = 5
} LF_Method;

typedef enum { LF_BASIS_AUTO = 0, LF_BASIS_FACE = 1, LF_BASIS_SHORT = 2, LF_BASIS_FUNDAMENTAL = 3 } LF_Basis;

/** The unknowns of Newton's step. */
typedef enum { LF_SPACE_AUTO = 0, LF_SPACE_LOOPS = 1, LF_SPACE_NODES = 2 } LF_Space;

/** The problem as the solver last saw it. All but LF_DEPARTURES are 0 before the first solve. */
typedef enum {
  LF_LOOPS = 0,
  LF_UNKNOWNS = 1,
  LF_JACOBIAN_NONZEROS = 2,
  LF_FACTOR_NONZEROS = 3,
  LF_ANALYSES = 4,   /**< how often the basis and symbolic factor have been built for the present structure */
  LF_SPACE_USED = 5, /**< an LF_Space */
  /** How often the results depart from EPANET's on purpose: in the reading, and in the last hydraulic and water-quality
   * runs so far. After EN_runproject it is that run's number, though the project is closed. */
  LF_DEPARTURES = 6
} LF_Statistic;

/** loopflow's own version as MAJOR.MINOR.PATCH, in at most `size` bytes with the terminator. */
int LF_getversion(char* out_version, int size);

int LF_getoption(EN_Project handle, int option, double* out_value);
/** Gives error 262 while the hydraulic solver is open. */
int LF_setoption(EN_Project handle, int option, double value);

int LF_getstatistic(EN_Project handle, int statistic, double* out_value);

#ifdef __cplusplus
}
#endif

#endif
