#pragma once

// The toolkit's numbered properties, for an element's position. Setting one tells the solvers.

#include "toolkit/project/project.hpp"

namespace loopflow::toolkit {

double node_value(Project& project, Index node, int property);
void set_node_value(Project& project, Index node, int property, double value);
double link_value(Project& project, Index link, int property);
void set_link_value(Project& project, Index link, int property, double value);

}  // namespace loopflow::toolkit
