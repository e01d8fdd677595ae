/* The constants of the EPANET 2.3 toolkit, as loopflow provides it.
 *
 * Values are in the project's units: lengths in ft or m, pipe diameters in inches or mm, volumes in ft3 or m3, flows
 * and pressures in the units chosen for them. "Result" marks what a run computes; "read only" what follows from other
 * properties. Neither can be set. */

#ifndef EPANET2_ENUMS_H
#define EPANET2_ENUMS_H

/** The most bytes in a string, not counting its terminator. */
typedef enum { EN_MAXID = 31, EN_MAXMSG = 255 } EN_SizeLimits;

typedef enum {
  EN_ELEVATION = 0,       /**< a reservoir's head; setting it moves a tank with its levels */
  EN_BASEDEMAND = 1,      /**< of the first demand category */
  EN_PATTERN = 2,         /**< of the first demand category, or of a reservoir's head */
  EN_EMITTER = 3,         /**< flow at a pressure of 1 psi or 1 m */
  EN_INITQUAL = 4,        /**< quality at time 0 */
  EN_SOURCEQUAL = 5,      /**< strength of the quality source; setting it creates a source */
  EN_SOURCEPAT = 6,       /**< pattern of that strength */
  EN_SOURCETYPE = 7,      /**< an EN_SourceType */
  EN_TANKLEVEL = 8,       /**< level at time 0; setting it also sets the current level */
  EN_DEMAND = 9,          /**< result: all outflow, or a tank's net inflow */
  EN_HEAD = 10,           /**< result */
  EN_PRESSURE = 11,       /**< result */
  EN_QUALITY = 12,        /**< result */
  EN_SOURCEMASS = 13,     /**< result: 60 times the mass that the source has added */
  EN_INITVOLUME = 14,     /**< read only: volume at time 0 */
  EN_MIXMODEL = 15,       /**< an EN_MixingModel */
  EN_MIXZONEVOL = 16,     /**< read only: volume of a two-compartment tank's inlet zone */
  EN_TANKDIAM = 17,       /**< in ft or m; setting it removes a volume curve */
  EN_MINVOLUME = 18,      /**< volume at the lowest level */
  EN_VOLCURVE = 19,       /**< curve of volume against level */
  EN_MINLEVEL = 20,       /**< level at which a tank is empty */
  EN_MAXLEVEL = 21,       /**< level at which it is full */
  EN_MIXFRACTION = 22,    /**< the inlet zone's share of the full volume */
  EN_TANK_KBULK = 23,     /**< bulk reaction coefficient, per day */
  EN_TANKVOLUME = 24,     /**< result */
  EN_MAXVOLUME = 25,      /**< read only: volume at the highest level */
  EN_CANOVERFLOW = 26,    /**< 1 if a full tank spills, 0 if it shuts its inlet */
  EN_DEMANDDEFICIT = 27,  /**< result: demand that the pressure does not deliver */
  EN_NODE_INCONTROL = 28, /**< read only: 1 if a control or rule names the node */
  EN_EMITTERFLOW = 29,    /**< result */
  EN_LEAKAGEFLOW = 30,    /**< result: the node's share of its pipes' leaks */
  EN_DEMANDFLOW = 31,     /**< result: demand delivered to consumers */
  EN_FULLDEMAND = 32      /**< result: demand that consumers ask for */
} EN_NodeProperty;

typedef enum {
  EN_DIAMETER = 0,        /**< of a pipe or valve */
  EN_LENGTH = 1,          /**< of a pipe */
  EN_ROUGHNESS = 2,       /**< Hazen-Williams C, Manning n, or Darcy-Weisbach height in 0.001 ft or mm */
  EN_MINORLOSS = 3,       /**< in velocity heads */
  EN_INITSTATUS = 4,      /**< an EN_LinkStatusType; reads 2 for a valve that follows its setting */
  EN_INITSETTING = 5,     /**< a pipe's roughness, a pump's speed or a valve's setting at time 0 */
  EN_KBULK = 6,           /**< bulk reaction coefficient, per day */
  EN_KWALL = 7,           /**< wall reaction coefficient, per day */
  EN_FLOW = 8,            /**< result */
  EN_VELOCITY = 9,        /**< result */
  EN_HEADLOSS = 10,       /**< result: over the whole link; negative across a pump that lifts */
  EN_STATUS = 11,         /**< as EN_INITSTATUS, at the current time */
  EN_SETTING = 12,        /**< as EN_INITSETTING, at the current time */
  EN_ENERGY = 13,         /**< result: power in kW */
  EN_LINKQUAL = 14,       /**< result: mean quality */
  EN_LINKPATTERN = 15,    /**< pattern of a pump's speed */
  EN_PUMP_STATE = 16,     /**< result: an EN_PumpStateType */
  EN_PUMP_EFFIC = 17,     /**< result: efficiency as a fraction */
  EN_PUMP_POWER = 18,     /**< constant power in hp or kW; setting it removes the head curve */
  EN_PUMP_HCURVE = 19,    /**< curve of head against flow */
  EN_PUMP_ECURVE = 20,    /**< curve of efficiency against flow */
  EN_PUMP_ECOST = 21,     /**< price per kWh */
  EN_PUMP_EPAT = 22,      /**< pattern of that price */
  EN_LINK_INCONTROL = 23, /**< read only: 1 if a control or rule names the link */
  EN_GPV_CURVE = 24,      /**< curve of head loss against flow */
  EN_PCV_CURVE = 25,      /**< curve of percent flow against percent open */
  EN_LEAK_AREA = 26,      /**< mm2 per 100 ft or m of pipe */
  EN_LEAK_EXPAN = 27,     /**< growth of that area per unit of pressure head */
  EN_LINK_LEAKAGE = 28,   /**< result */
  EN_VALVE_TYPE = 29      /**< a valve's EN_LinkType; setting it keeps the valve's index and data */
} EN_LinkProperty;

/** Times are in seconds. */
typedef enum {
  EN_DURATION = 0,
  EN_HYDSTEP = 1,
  EN_QUALSTEP = 2,
  EN_PATTERNSTEP = 3,
  EN_PATTERNSTART = 4,
  EN_REPORTSTEP = 5,
  EN_REPORTSTART = 6,
  EN_RULESTEP = 7,
  EN_STATISTIC = 8,     /**< an EN_StatisticType */
  EN_PERIODS = 9,       /**< result: the number of reporting periods saved */
  EN_STARTTIME = 10,    /**< clock time at time 0 */
  EN_HTIME = 11,        /**< time that the hydraulics have reached */
  EN_QTIME = 12,        /**< time that the water quality has reached */
  EN_HALTFLAG = 13,     /**< result: 1 if the run stopped at an unbalanced step */
  EN_NEXTEVENT = 14,    /**< result: the hydraulic step, or less if a tank fills or empties sooner */
  EN_NEXTEVENTTANK = 15 /**< result: that tank's node index, or 0 */
} EN_TimeParameter;

/** What ends a time step. */
typedef enum {
  EN_STEP_REPORT = 0,
  EN_STEP_HYD = 1,
  EN_STEP_WQ = 2,
  EN_STEP_TANKEVENT = 3,
  EN_STEP_CONTROLEVENT = 4
} EN_TimestepEvent;

/** Figures of the last step solved. */
typedef enum {
  EN_ITERATIONS = 0,      /**< trials */
  EN_RELATIVEERROR = 1,   /**< the last trial's flow changes over the flows, both summed */
  EN_MAXHEADERROR = 2,    /**< the largest error in a link's head loss */
  EN_MAXFLOWCHANGE = 3,   /**< the last trial's largest flow change */
  EN_MASSBALANCE = 4,     /**< mass out over mass in, so far */
  EN_DEFICIENTNODES = 5,  /**< junctions short of pressure */
  EN_DEMANDREDUCTION = 6, /**< percent of their demand not delivered */
  EN_LEAKAGELOSS = 7      /**< percent of the inflow that leaks */
} EN_AnalysisStatistic;

typedef enum { EN_NODE = 0, EN_LINK = 1, EN_TIMEPAT = 2, EN_CURVE = 3, EN_CONTROL = 4, EN_RULE = 5 } EN_ObjectType;

typedef enum {
  EN_NODECOUNT = 0,
  EN_TANKCOUNT = 1, /**< tanks and reservoirs */
  EN_LINKCOUNT = 2,
  EN_PATCOUNT = 3,
  EN_CURVECOUNT = 4,
  EN_CONTROLCOUNT = 5,
  EN_RULECOUNT = 6
} EN_CountType;

typedef enum { EN_JUNCTION = 0, EN_RESERVOIR = 1, EN_TANK = 2 } EN_NodeType;

typedef enum {
  EN_CVPIPE = 0, /**< a pipe with a check valve */
  EN_PIPE = 1,
  EN_PUMP = 2,
  EN_PRV = 3, /**< limits the pressure downstream */
  EN_PSV = 4, /**< sustains the pressure upstream */
  EN_PBV = 5, /**< loses a set pressure */
  EN_FCV = 6, /**< limits the flow */
  EN_TCV = 7, /**< has a set loss coefficient */
  EN_GPV = 8, /**< loses head by a curve */
  EN_PCV = 9  /**< is open by a set percentage */
} EN_LinkType;

typedef enum { EN_CLOSED = 0, EN_OPEN = 1 } EN_LinkStatusType;

typedef enum {
  EN_PUMP_XHEAD = 0, /**< shut, since the lift is above its shutoff head */
  EN_PUMP_CLOSED = 2,
  EN_PUMP_OPEN = 3,
  EN_PUMP_XFLOW = 5 /**< running beyond the end of its curve */
} EN_PumpStateType;

typedef enum { EN_NONE = 0, EN_CHEM = 1, EN_AGE = 2, EN_TRACE = 3 } EN_QualityType;

typedef enum {
  EN_CONCEN = 0,   /**< the concentration of water that enters the network here */
  EN_MASS = 1,     /**< adds mass per minute */
  EN_SETPOINT = 2, /**< raises the concentration to its strength */
  EN_FLOWPACED = 3 /**< raises the concentration by its strength */
} EN_SourceType;

/** Hazen-Williams, Darcy-Weisbach, Chezy-Manning. */
typedef enum { EN_HW = 0, EN_DW = 1, EN_CM = 2 } EN_HeadLossType;

/** From EN_LPS on, all other quantities are metric too. */
typedef enum {
  EN_CFS = 0,  /**< ft3/s */
  EN_GPM = 1,  /**< US gallons a minute */
  EN_MGD = 2,  /**< million US gallons a day */
  EN_IMGD = 3, /**< million imperial gallons a day */
  EN_AFD = 4,  /**< acre-feet a day */
  EN_LPS = 5,  /**< L/s */
  EN_LPM = 6,  /**< L/min */
  EN_MLD = 7,  /**< ML/d */
  EN_CMH = 8,  /**< m3/h */
  EN_CMD = 9,  /**< m3/d */
  EN_CMS = 10  /**< m3/s */
} EN_FlowUnits;

typedef enum { EN_PSI = 0, EN_KPA = 1, EN_METERS = 2, EN_BAR = 3, EN_FEET = 4 } EN_PressUnits;

/** Demand-driven or pressure-driven. */
typedef enum { EN_DDA = 0, EN_PDA = 1 } EN_DemandModel;

typedef enum {
  EN_TRIALS = 0,         /**< the most trials in one step */
  EN_ACCURACY = 1,       /**< the EN_RELATIVEERROR at which trials stop */
  EN_TOLERANCE = 2,      /**< the quality difference below which parcels of water merge */
  EN_EMITEXPON = 3,      /**< pressure exponent of all emitters */
  EN_DEMANDMULT = 4,     /**< factor on all demands */
  EN_HEADERROR = 5,      /**< limit on EN_MAXHEADERROR; 0 for none */
  EN_FLOWCHANGE = 6,     /**< limit on EN_MAXFLOWCHANGE; 0 for none */
  EN_HEADLOSSFORM = 7,   /**< an EN_HeadLossType */
  EN_GLOBALEFFIC = 8,    /**< percent, for pumps without an efficiency curve */
  EN_GLOBALPRICE = 9,    /**< per kWh, for pumps without a price */
  EN_GLOBALPATTERN = 10, /**< for pumps without a price pattern */
  EN_DEMANDCHARGE = 11,  /**< price per peak kW */
  EN_SP_GRAVITY = 12,    /**< density relative to water */
  EN_SP_VISCOS = 13,     /**< viscosity relative to water at 20 degrees C */
  EN_UNBALANCED = 14,    /**< extra trials when EN_TRIALS run out; -1 to stop the run */
  EN_CHECKFREQ = 15,     /**< trials between status checks */
  EN_MAXCHECK = 16,      /**< the trial after which those checks end */
  EN_DAMPLIMIT = 17,     /**< the EN_RELATIVEERROR below which steps are damped */
  EN_SP_DIFFUS = 18,     /**< diffusivity relative to chlorine at 20 degrees C */
  EN_BULKORDER = 19,     /**< order of the reaction in pipes' water */
  EN_WALLORDER = 20,     /**< order of the reaction at pipes' walls: 0 or 1 */
  EN_TANKORDER = 21,     /**< order of the reaction in tanks */
  EN_CONCENLIMIT = 22,   /**< concentration at which growth or decay ends */
  EN_DEMANDPATTERN = 23, /**< for demands without a pattern */
  EN_EMITBACKFLOW = 24,  /**< 1 if emitters take water in at negative pressure */
  EN_PRESS_UNITS = 25,   /**< an EN_PressUnits */
  EN_STATUS_REPORT = 26  /**< an EN_StatusReport */
} EN_Option;

/** A control acts below or above a node's level, at an elapsed time, or at a time of each day. */
typedef enum { EN_LOWLEVEL = 0, EN_HILEVEL = 1, EN_TIMER = 2, EN_TIMEOFDAY = 3 } EN_ControlType;

/** Saved results hold every period, or one figure over all of them. */
typedef enum { EN_SERIES = 0, EN_AVERAGE = 1, EN_MINIMUM = 2, EN_MAXIMUM = 3, EN_RANGE = 4 } EN_StatisticType;

/** A tank mixes completely, in two compartments, as a queue or as a stack. */
typedef enum { EN_MIX1 = 0, EN_MIX2 = 1, EN_FIFO = 2, EN_LIFO = 3 } EN_MixingModel;

/** Whether a run keeps its results, and whether it forgets the flows of the run before. */
typedef enum { EN_NOSAVE = 0, EN_SAVE = 1, EN_INITFLOW = 10, EN_SAVE_AND_INIT = 11 } EN_InitHydOption;

typedef enum {
  EN_CONST_HP = 0,   /**< constant power */
  EN_POWER_FUNC = 1, /**< a power function through one or three points */
  EN_CUSTOM = 2,     /**< straight lines between the points */
  EN_NOCURVE = 3     /**< neither a valid curve nor a power */
} EN_PumpType;

typedef enum {
  EN_VOLUME_CURVE = 0,
  EN_PUMP_CURVE = 1,
  EN_EFFIC_CURVE = 2,
  EN_HLOSS_CURVE = 3,
  EN_GENERIC_CURVE = 4,
  EN_VALVE_CURVE = 5
} EN_CurveType;

/** An edit either removes whatever depends on the element, or is refused if anything does. */
typedef enum { EN_UNCONDITIONAL = 0, EN_CONDITIONAL = 1 } EN_ActionCodeType;

/** The report's log has nothing, each step's status changes, or each trial as well. */
typedef enum { EN_NO_REPORT = 0, EN_NORMAL_REPORT = 1, EN_FULL_REPORT = 2 } EN_StatusReport;

typedef enum { EN_R_NODE = 6, EN_R_LINK = 7, EN_R_SYSTEM = 8 } EN_RuleObject;

typedef enum {
  EN_R_DEMAND = 0,
  EN_R_HEAD = 1,
  EN_R_GRADE = 2,
  EN_R_LEVEL = 3,
  EN_R_PRESSURE = 4,
  EN_R_FLOW = 5,
  EN_R_STATUS = 6,
  EN_R_SETTING = 7,
  EN_R_POWER = 8,
  EN_R_TIME = 9,
  EN_R_CLOCKTIME = 10,
  EN_R_FILLTIME = 11,
  EN_R_DRAINTIME = 12
} EN_RuleVariable;

/** The last four are other spellings of EN_R_EQ, EN_R_NE, EN_R_LT and EN_R_GT, and read back as those. */
typedef enum {
  EN_R_EQ = 0,
  EN_R_NE = 1,
  EN_R_LE = 2,
  EN_R_GE = 3,
  EN_R_LT = 4,
  EN_R_GT = 5,
  EN_R_IS = 6,
  EN_R_NOT = 7,
  EN_R_BELOW = 8,
  EN_R_ABOVE = 9
} EN_RuleOperator;

typedef enum { EN_R_IS_OPEN = 1, EN_R_IS_CLOSED = 2, EN_R_IS_ACTIVE = 3 } EN_RuleStatus;

/** Stands for a value that is absent. */
#define EN_MISSING (-1.E10)

/** Settings with which a control closes or opens its link. */
#define EN_SET_CLOSED (-1.E10)
#define EN_SET_OPEN 1.E10

#define EN_FALSE 0
#define EN_TRUE 1

#endif
