/* What loopflow's libepanet2 offers beyond EPANET's toolkit. Codes are returned as by the EN_ functions.
 *
 * A null handle stands for the project that the functions of epanet2.h share. */

#ifndef LOOPFLOW_H
#define LOOPFLOW_H

#include <stddef.h>

#include "epanet2_2.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Options belong to the handle: they can be set before EN_open, and outlast EN_close. */
typedef enum {
  LF_METHOD = 0,       /**< an LF_Method */
  LF_BASIS = 1,        /**< an LF_Basis */
  LF_SPACE = 2,        /**< an LF_Space */
  LF_RESCUE = 3,       /**< 1 (the default) to correct EPANET's hydraulics where they are wrong */
  LF_MAX_TRIALS = 4,   /**< the most trials in one step; 0 (the default) for the model's or the method's own limit */
  LF_RELAXATION = 5,   /**< the share of each step that methods other than LF_NEWTON take: below 2, or 0 for auto */
  LF_THREADS = 6,      /**< for whole runs and the studies: 1 (the default), 2 or more, or 0 for as many as pay */
  LF_STRICT = 7,       /**< 1 to refuse, from the next EN_open on, the input that EPANET 2.3.5 refuses */
  LF_RATED_POWER = 8,  /**< 1 to run metric POWER pumps at their rating, from the next EN_open on */
  LF_CORRECTED = 9,    /**< 1 to follow the physics in place of EPANET's habits; it needs LF_NEWTON and LF_RESCUE */
  LF_KEEP_UNUSED = 10, /**< 1 to keep unconnected junctions and unused curves as they are, from the next EN_open on */
  LF_FACTOR = 11       /**< an LF_Factor */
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

/** Who factorises the matrix: CHOLMOD after the thinnest columns have been eliminated, CHOLMOD alone, or loopflow
 * alone. A build without CHOLMOD always does it alone, and LF_CHOLMOD_SHARE is then 0. */
typedef enum { LF_FACTOR_AUTO = 0, LF_FACTOR_CHOLMOD = 1, LF_FACTOR_BUILTIN = 2 } LF_Factor;

/** The problem as the solver last saw it. All but LF_DEPARTURES are 0 before the first solve. */
typedef enum {
  LF_LOOPS = 0, /**< of the network, with all its tanks and reservoirs as one node */
  LF_UNKNOWNS = 1,
  LF_JACOBIAN_NONZEROS = 2,
  LF_FACTOR_NONZEROS = 3,
  LF_ANALYSES = 4,   /**< how often the basis and symbolic factor have been built for the present structure */
  LF_SPACE_USED = 5, /**< an LF_Space */
  /** How often the results depart from EPANET's on purpose: in the reading, and in the last hydraulic and water-quality
   * runs so far. After EN_runproject it is that run's number, though the project is closed. */
  LF_DEPARTURES = 6,
  LF_STEP_REMARKS = 7, /**< 1 if LF_TEXT_STEP has anything to tell */
  LF_CHOLMOD_SHARE = 8 /**< of the factorisation's multiply-adds, from 0 to 1 */
} LF_Statistic;

/** loopflow's own version as MAJOR.MINOR.PATCH, in at most `size` bytes with the terminator. */
int LF_getversion(char* out_version, int size);

int LF_getoption(EN_Project handle, int option, double* out_value);
/** Gives error 262 while the hydraulic solver is open. */
int LF_setoption(EN_Project handle, int option, double value);

int LF_getstatistic(EN_Project handle, int statistic, double* out_value);

/* A project in memory. */

/** As EN_open for the bytes of an .inp file, but with no report and no binary file. The files that the model names are
 * neither read nor written. `name` stands for the file in messages. */
int LF_opentext(EN_Project handle, const char* name, const char* text, size_t size);

typedef enum {
  /* These are in the bytes of the model's file, and in its units. */
  LF_TEXT_MODEL = 0,    /**< an .inp file */
  LF_TEXT_CONTROLS = 1, /**< the lines of [CONTROLS] */
  LF_TEXT_RULES = 2,    /**< the lines of [RULES] */
  /* The others are in UTF-8, and but for the last two they are JSON. docs/toolkit.md has the keys. */
  LF_TEXT_ACCOUNT = 3,     /**< why the last LF_ call failed, or what the last opening, run or study has to tell */
  LF_TEXT_STEP = 4,        /**< the warnings and corrections of the last step solved */
  LF_TEXT_FAULTS = 5,      /**< what `loopflow check` finds besides input errors; also after an opening that failed */
  LF_TEXT_LOOPS = 6,       /**< as `loopflow loops --json` */
  LF_TEXT_CERTIFICATE = 7, /**< as `loopflow certify --json` */
  LF_TEXT_TRIALS = 8,      /**< the last LF_run's iteration log, as CSV */
  LF_TEXT_PAGE = 9         /**< the last LF_run's web page */
} LF_Text;

/** The text belongs to the handle, has a terminator, and lasts until the next LF_gettext or LF_getlabels. */
int LF_gettext(EN_Project handle, int text, const char** out_text, size_t* out_size);
/** Replaces all controls or all rules. After an error none has changed. */
int LF_settext(EN_Project handle, int text, const char* lines);

/** Keeps a copy of the network and of the handle's options. Checkpoints nest. */
int LF_checkpoint(EN_Project handle);
/** Drops the last checkpoint, and if `restore` is 1 goes back to it. The solver keeps its analysis where the edits
 * allow. Undoing an edit that needs closed solvers needs them too. */
int LF_endcheckpoint(EN_Project handle, int restore);

/* Whole columns. `rows` has `count` indices, from 1. If it is null, it stands for the first `count` rows. */

typedef enum {
  LF_NODES = 0,
  LF_LINKS = 1,
  LF_PATTERNS = 2, /**< with labels only, as the curves */
  LF_CURVES = 3,
  LF_DEMANDS = 4, /**< each junction's categories in turn, with LF_OWNER, EN_BASEDEMAND and EN_PATTERN */
  LF_VERTICES = 5 /**< each link's in turn, with LF_OWNER, LF_X and LF_Y */
} LF_Table;

/** Columns besides the properties of EN_NodeProperty and EN_LinkProperty. */
typedef enum {
  LF_TYPE = 100,      /**< read only: an EN_NodeType or EN_LinkType */
  LF_FROM_NODE = 101, /**< read only */
  LF_TO_NODE = 102,   /**< read only */
  LF_OWNER = 103,     /**< read only: a demand's junction or a vertex's link */
  LF_X = 104,
  LF_Y = 105,
  LF_TOTAL_DEMAND = 106,   /**< the sum of a junction's base demands, which keep their proportions */
  LF_DEMAND_PATTERN = 107, /**< of all a junction's demands; it reads -1 if they differ */
  LF_CURRENT_LEVEL = 108,  /**< of a tank, while the solver is open */
  LF_GLOBAL_BULK = 109,    /**< read only: the coefficient that a file's global options would give a pipe or tank */
  LF_GLOBAL_WALL = 110     /**< read only: the same for a pipe's wall */
} LF_Column;

int LF_getrowcount(EN_Project handle, int table, int* out_count);
/** A value that a row lacks is NaN: a pump's diameter, say, or the diameter of a tank that has a volume curve. One that
 * was given with up to eight digits comes back exactly. */
int LF_getvalues(EN_Project handle, int table, int column, int count, const int* rows, double* out_values);
/** Sets all values or none, and passes over those that are as they were. Unlike EN_setnodevalue and EN_setlinkvalue, it
 * refuses a value that the row cannot have, and it acts as an edit of the file would: a control's level moves with its
 * node's elevation, a plain cylinder's lowest volume follows its size, and a valve keeps its status when it gets a
 * setting. An EN_INITSTATUS of 2 makes a valve follow its setting, an EN_SOURCETYPE of -1 removes the source, and an
 * EN_VOLCURVE of 0 the curve. */
int LF_setvalues(EN_Project handle, int table, int column, int count, const int* rows, const double* values);

/** A demand's category is its LF_COMMENT. */
typedef enum { LF_ID = 0, LF_COMMENT = 1, LF_TAG = 2 } LF_Label;
/** The whole label of every row, each followed by a line feed. The text lasts as LF_gettext's does. */
int LF_getlabels(EN_Project handle, int table, int label, const char** out_text, size_t* out_size);

/** As many factors as EN_getpatternlen counts. */
int LF_getpattern(EN_Project handle, int index, double* out_factors);

/* Results in memory, for the `nodes` and `links` that are chosen as `rows` are above. */

/** As in the binary file, but for the status: 0 for closed, 1 for open and 2 for active. */
typedef enum {
  LF_NODE_DEMAND = 0,
  LF_NODE_HEAD = 1,
  LF_NODE_PRESSURE = 2,
  LF_NODE_QUALITY = 3,
  LF_LINK_FLOW = 4,
  LF_LINK_VELOCITY = 5,
  LF_LINK_HEAD_LOSS = 6, /**< in a pipe, for each 1000 of its length */
  LF_LINK_QUALITY = 7,
  LF_LINK_STATUS = 8,
  LF_LINK_SETTING = 9, /**< a pipe's is its roughness, in the model's unit and never in feet */
  LF_LINK_REACTION_RATE = 10,
  LF_LINK_FRICTION_FACTOR = 11,
  LF_RESULT_COUNT = 12
} LF_Result;

typedef enum { LF_WITH_TRIALS = 1, LF_WITH_PAGE = 2 } LF_RunExtra;

/** Runs the project from start to end, and leaves it and its solvers as they are. `out_values` has an array, or null,
 * for each LF_Result, which gets a row for each of the first `max_periods` reporting times. Water quality is computed
 * only if a result or the page needs it. `extras` is a sum of LF_RunExtra. Even after an error, `out_periods` tells how
 * many rows are filled. */
int LF_run(EN_Project handle, int extras, int node_count, const int* nodes, int link_count, const int* links,
           int max_periods, float* const* out_values, int* out_periods);
/** The flows from which LF_run and LF_TEXT_CERTIFICATE start, until a node or link is added or deleted. */
int LF_setinitialflows(EN_Project handle, int count, const int* links, const double* flows);

/** Opens the hydraulic solver, solves time 0 and closes it. If `warm` is 1, it starts from the last flows. */
int LF_solve(EN_Project handle, int warm);
/** The results that the solvers have now. `results` has the bit 1 << r for each LF_Result r that is wanted, up to
 * LF_LINK_SETTING. The two arrays get a row for each of those, in that order. */
int LF_getresults(EN_Project handle, int results, int node_count, const int* nodes, int link_count, const int* links,
                  double* out_nodes, double* out_links);

/* Any thread may call these two while another is in LF_run or in a study. */

/** While `stop` is 1, those calls end early with LF_STOPPED. Setting it to 0 also clears the progress. */
int LF_setstop(EN_Project handle, int stop);
/** Cases of a study, or seconds of a run. */
int LF_getprogress(EN_Project handle, double* out_done, double* out_total);

/* Studies: many cases of the open project, which they leave as it is. docs/studies.md has their definitions.
 *
 * Values are in the project's units, times in seconds, and indices are the toolkit's. The cases start from the tank
 * levels and statuses that the ordinary run has at `time`. A `duration` of 0 gives steady states.
 *
 * `out_results` gets `count` rows of `columns` values each: the first so many of the study's enumeration. A value that
 * does not exist is NaN, and an index 0. A bad argument is refused before any work. */

/** The code of work that LF_setstop or a progress callback has stopped. The rows that were not finished are NaN. */
#define LF_STOPPED 901

/** Called many times a second, on the thread that runs the study. It returns 0 to go on. */
typedef int (*LF_Progress)(void* user_data, int done, int total);
/** The callback belongs to the handle, and may be null. */
int LF_setprogress(EN_Project handle, LF_Progress callback, void* user_data);

/** Only the first two give results to rely on. */
typedef enum { LF_SOLVED = 0, LF_RESCUED = 1, LF_FORCED = 2, LF_UNBALANCED = 3, LF_FAILED = 4 } LF_Outcome;

typedef enum {
  LF_LIMIT_MAX_FLOW = 0,
  LF_LIMIT_HYDRANT_PRESSURE = 1,
  LF_LIMIT_SYSTEM_PRESSURE = 2,
  LF_LIMIT_MAX_VELOCITY = 3,
  LF_LIMIT_CUT_OFF = 4 /**< no water reaches the junction */
} LF_FireLimit;

typedef enum {
  LF_FIRE_OUTCOME = 0, /**< an LF_Outcome */
  LF_FIRE_STATIC_PRESSURE = 1,
  LF_FIRE_AVAILABLE_FLOW = 2,
  LF_FIRE_LIMIT = 3,    /**< an LF_FireLimit */
  LF_FIRE_LIMIT_AT = 4, /**< a node, or for a velocity a link */
  LF_FIRE_RESIDUAL_PRESSURE = 5,
  LF_FIRE_NEEDED_PRESSURE = 6,
  LF_FIRE_VERDICT = 7 /**< 1 if the needed flow is available, 0 if not */
} LF_FireResult;

/** `limits` is null, or has a value for each of the first four of LF_FireLimit: NaN for the default, and for the last
 * two an infinity for none. `needed` is null, or has a flow or NaN for each junction. */
int LF_fireflow(EN_Project handle, long time, const double* limits, int count, const int* junctions,
                const double* needed, int columns, double* out_results);

typedef enum {
  LF_OUTAGE_OUTCOME = 0,
  LF_OUTAGE_UNMET_DEMAND = 1, /**< a flow, or a volume if the outage lasts */
  LF_OUTAGE_UNMET_SHARE = 2,  /**< percent */
  LF_OUTAGE_CUT_OFF = 3,
  LF_OUTAGE_UNDER_PRESSURE = 4,
  LF_OUTAGE_LOWEST_PRESSURE = 5,
  LF_OUTAGE_LOWEST_AT = 6,
  LF_OUTAGE_LOWEST_TIME = 7
} LF_OutageResult;

/** A `required_pressure` of 0 gives the default. With isolation valves, each on a link at one of its nodes, a link's
 * whole segment is shut. */
int LF_criticality(EN_Project handle, long time, long duration, double required_pressure, int valve_count,
                   const int* valve_links, const int* valve_nodes, int count, const int* links, int columns,
                   double* out_results);

/** The segment, from 1, of every link and node. The valves to turn for one are those with just one side in it. */
int LF_getsegments(EN_Project handle, int valve_count, const int* valve_links, const int* valve_nodes,
                   int* out_link_segments, int* out_node_segments);

/** A pattern's value is its index, or 0 for none. That of a status is 0 for closed, 1 for open or 2 for active. */
typedef enum {
  LF_DEMAND = 0,
  LF_EMITTER = 1,
  LF_LEVEL = 2,
  LF_PATTERN = 3,
  LF_DIAMETER = 4,
  LF_ROUGHNESS = 5,
  LF_STATUS = 6,
  LF_SETTING = 7,
  LF_SPEED_PATTERN = 8,
  LF_DEMAND_MULTIPLIER = 9
} LF_Property;

/** The first five are a node's, and the others a link's. */
typedef enum {
  LF_WATCH_PRESSURE = 0,
  LF_WATCH_HEAD = 1,
  LF_WATCH_LEVEL = 2,
  LF_WATCH_DEMAND = 3,
  LF_WATCH_QUALITY = 4,
  LF_WATCH_FLOW = 5,
  LF_WATCH_VELOCITY = 6,
  LF_WATCH_HEAD_LOSS = 7,
  LF_WATCH_STATUS = 8
} LF_Quantity;

typedef enum {
  LF_BATCH_OUTCOME = 0,
  LF_BATCH_LOWEST_PRESSURE = 1,
  LF_BATCH_LOWEST_AT = 2,
  LF_BATCH_LOWEST_TIME = 3,
  LF_BATCH_UNMET_DEMAND = 4, /**< a flow, or a volume for a whole run */
  LF_BATCH_CUT_OFF = 5,
  LF_BATCH_ENERGY_COST = 6
} LF_BatchResult;

/** The times at which LF_batch takes its watched values: their number, and the first `size` of them. */
int LF_getwatchtimes(EN_Project handle, long time, long duration, int size, long* out_times, int* out_count);

/** Each of `count` scenarios takes the next `change_counts` entries of the four arrays that follow. An entry sets an
 * LF_Property of an element, or of all for 0, to its value. Where `scales`, which may be null, is not 0, the value is a
 * factor. `out_watched` gets a row for each scenario, with each watch's values at the watch times in turn. */
int LF_batch(EN_Project handle, long time, long duration, int count, const int* change_counts, const int* properties,
             const int* elements, const int* scales, const double* values, int watch_count, const int* quantities,
             const int* watched_elements, int columns, double* out_results, double* out_watched);

#ifdef __cplusplus
}
#endif

#endif
