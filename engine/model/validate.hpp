#pragma once

// What must hold before a network can be simulated.

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

enum class ElementKind : std::uint8_t { node, link, pattern, curve };

/// One element that prevents a run, with EPANET's code: 206, 225 to 227, 230 to 232, or 234.
struct Fault {
  int code = 0;
  ElementKind kind = ElementKind::node;
  Index element = no_index;
};

struct Validation {
  /// What EN_openH returns: 0; 223 (too few nodes); 224 (no source); 110 (faulty data); or 233 (unconnected nodes).
  int code = 0;
  /// In the order in which EPANET reports them.
  std::vector<Fault> faults;
};

Validation validate(const Network& network);

/// The rule that keeps two valves from governing the same node. Each call takes constant time.
class ValvePlacement {
 public:
  ValvePlacement() = default;
  /// Starts with all of the network's valves but `except`.
  explicit ValvePlacement(const Network& network, Index except = no_index);

  /// 0 if a link may stand here; 219 if it is a PRV, PSV or FCV at a tank or reservoir; 220 if it clashes with a valve.
  int check(const Network& network, LinkType type, Index from, Index to) const;
  void add(LinkType type, Index from, Index to) { count(type, from, to, 1); }
  void remove(LinkType type, Index from, Index to) { count(type, from, to, -1); }

 private:
  /// How many valves of each type start and end at a node.
  struct Ends {
    int prv_inlets = 0;
    int prv_outlets = 0;
    int psv_inlets = 0;
    int psv_outlets = 0;
    int fcv_inlets = 0;
    int fcv_outlets = 0;
  };

  void count(LinkType type, Index from, Index to, int change);
  Ends ends_at(Index node) const;

  std::unordered_map<Index, Ends> ends_;
};

}  // namespace loopflow
