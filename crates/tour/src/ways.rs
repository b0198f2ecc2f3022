//! The way through each junction that makes one tour with the least turning.
//!
//! Take the cheapest way everywhere; that gives several cycles. Then, cheapest first, change each junction that still
//! lies on two cycles, which merges them. Any single tour must change a set of junctions that connects the cycles, and
//! this is Kruskal's algorithm for the cheapest such set.

use petgraph::{graph::UnGraph, unionfind::UnionFind, visit::EdgeRef};

/// One of the three pairings of a junction's four ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Stay = 1,
    Switch = 2,
    Cross = 3,
}

impl Way {
    pub const ALL: [Self; 3] = [Self::Stay, Self::Switch, Self::Cross];

    /// The port by which a bead leaves after entering by `port`.
    pub fn exit(self, port: usize) -> usize {
        port ^ self as usize
    }
}

/// What each of [`Way::ALL`] costs, if it is allowed. Staying and switching always are.
pub type Costs = [Option<u32>; 3];

/// Junctions, and the stretches of bead between them, each with its port at its source and at its target.
/// Every port has one stretch.
pub type TourGraph = UnGraph<Costs, [usize; 2]>;

/// The ways that make one tour of each connected part of the graph, at the least cost. Earlier junctions win ties.
pub fn least_turning(graph: &TourGraph) -> Vec<Way> {
    let mut stretches = vec![[0; 4]; graph.node_count()];
    for edge in graph.edge_references() {
        stretches[edge.source().index()][edge.weight()[0]] = edge.id().index();
        stretches[edge.target().index()][edge.weight()[1]] = edge.id().index();
    }
    let mut cycles = UnionFind::new(graph.edge_count());
    let (mut ways, mut changes) = (Vec::with_capacity(stretches.len()), Vec::with_capacity(stretches.len()));
    for (junction, costs) in graph.node_weights().enumerate() {
        let mut ranked = [0, 1, 2].map(|way| (costs[way].unwrap_or(u32::MAX), Way::ALL[way]));
        ranked.sort_by_key(|&(cost, _)| cost);
        let [(least, best), (next_least, next_best), _] = ranked;
        for port in 0..4 {
            cycles.union(stretches[junction][port], stretches[junction][best.exit(port)]);
        }
        ways.push(best);
        changes.push((next_least - least, junction, next_best));
    }
    changes.sort_unstable_by_key(|&(extra, junction, _)| (extra, junction));
    for (_, junction, way) in changes {
        if cycles.union(stretches[junction][0], stretches[junction][way.exit(0)]) {
            ways[junction] = way;
        }
    }
    ways
}

#[cfg(test)]
mod tests {
    use petgraph::algo::connected_components;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Any costs, and any pairing of the ports.
    fn graphs() -> impl Strategy<Value = TourGraph> {
        let costs = (0..20u32, 0..20u32, proptest::option::of(0..20u32)).prop_map(|(a, b, c)| [Some(a), Some(b), c]);
        let with_ports = proptest::collection::vec(costs, 1..7).prop_flat_map(|costs| {
            let ports = Just((0..4 * costs.len()).collect::<Vec<_>>()).prop_shuffle();
            (Just(costs), ports)
        });
        with_ports.prop_map(|(costs, ports)| {
            let mut graph = TourGraph::default();
            let nodes: Vec<_> = costs.into_iter().map(|costs| graph.add_node(costs)).collect();
            for pair in ports.chunks(2) {
                graph.add_edge(nodes[pair[0] / 4], nodes[pair[1] / 4], [pair[0] % 4, pair[1] % 4]);
            }
            graph
        })
    }

    /// The total cost, if the ways are allowed and make one tour of each connected part.
    fn cost_as_tour(graph: &TourGraph, ways: &[Way]) -> Option<u32> {
        let mut ports = UnionFind::new(4 * ways.len());
        for edge in graph.edge_references() {
            ports.union(4 * edge.source().index() + edge.weight()[0], 4 * edge.target().index() + edge.weight()[1]);
        }
        for port in 0..4 * ways.len() {
            ports.union(port, ways[port / 4].exit(port));
        }
        let tours = (0..4 * ways.len()).filter(|&port| ports.find(port) == port).count();
        let cost: Option<u32> = graph.node_weights().zip(ways).map(|(costs, &way)| costs[way as usize - 1]).sum();
        cost.filter(|_| tours == connected_components(graph))
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn no_tour_turns_less(graph in graphs()) {
            let junctions = graph.node_count() as u32;
            let ways = |choice: usize| (0..junctions).map(|i| Way::ALL[choice / 3usize.pow(i) % 3]).collect::<Vec<_>>();
            let brute_force = (0..3usize.pow(junctions)).filter_map(|choice| cost_as_tour(&graph, &ways(choice))).min();
            prop_assert!(brute_force.is_some());
            prop_assert_eq!(cost_as_tour(&graph, &least_turning(&graph)), brute_force);
        }
    }
}
