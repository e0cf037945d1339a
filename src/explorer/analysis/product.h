// The product of a StateGraph and an Automaton, as a graph of its own, so that the same searches
// for components and paths serve for it.
//
// A node is a state of the program, and the state of the automaton that is about to read it. It has
// an edge for each edge of the program and each successor in the automaton, the later ones as
// variants. An edge that the automaton cannot follow stays, but leads nowhere. So who is owed a
// step is the same in both graphs, and so are the moves of a run.
#ifndef EXPLORER_ANALYSIS_PRODUCT_H
#define EXPLORER_ANALYSIS_PRODUCT_H

#include "base/digraph.h"
#include "explorer/analysis/analysis.h"
#include "explorer/analysis/automaton.h"

typedef struct {
    uint32_t automaton_state;
    uint32_t sibling; // the next node of the same state, + 1
} ProductNode;

struct Product {
    const Analysis *outer; // of the program's graph
    Arena *arena;          // of the automaton
    Automaton *automaton;
    const uint32_t *letters; // by valuation
    Pages first_nodes;       // by state: one of its nodes + 1
    Pages nodes, origins, spans, edges;
    size_t edge_count;
    Numbers starts;
    bool has_bad_prefix; // a node was found at which the automaton is done
    StateGraph graph;
    Analysis analysis; // of `graph`
};

// Builds it breadth first, but no further than the first node at which the automaton is done. It
// replaces the analysis's last one. Returns NULL if the budget ran out.
Product *product_build(Analysis *outer, const ClaimPart *part, uint32_t formula);

// Accepts NULL.
void product_free(Product *product);

static inline ProductNode product_node(const Product *product, uint32_t node) {
    return ((const ProductNode *)product->nodes.start)[node];
}

static inline uint32_t product_state(const Product *product, uint32_t node) {
    return ((const uint32_t *)product->origins.start)[node];
}

// What the automaton does at that node.
const Transition *product_transition(const Product *product, uint32_t node);

#endif
