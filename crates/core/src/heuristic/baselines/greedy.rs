//! Orderings built by taking out the most promising item, again and again, by the weight that it
//! sends to the others that are left and receives from them.

use crate::problem::{Buckets, Budget, Graph, Instance, Vertex, Weights};

/// What an item exchanges with others. Neither weight is negative.
#[derive(Clone, Copy, Default)]
struct Flow {
    sent: i64,
    received: i64,
}

impl Flow {
    /// A negative weight counts as a positive one the other way, which changes no difference of values.
    fn plain(sent: i64, received: i64) -> Self {
        Self { sent: sent.max(0) - received.min(0), received: received.max(0) - sent.min(0) }
    }

    /// The flow that is left when opposite weights cancel.
    fn net(sent: i64, received: i64) -> Self {
        Self::plain(sent - received, 0)
    }
}

/// Each item's flow with each other, in time linear in a graph's arcs.
struct Flows<'a> {
    instance: &'a Instance,
    graph: Option<(&'a Graph, Buckets<u32>)>,
    of_pair: fn(i64, i64) -> Flow,
}

impl<'a> Flows<'a> {
    fn new(instance: &'a Instance, of_pair: fn(i64, i64) -> Flow) -> Self {
        let graph = if let Weights::Arcs(graph) = instance.weights() {
            Some((graph, graph.entering()))
        } else {
            None
        };
        Self { instance, graph, of_pair }
    }

    fn for_each(&self, item: usize, is_left: &[bool], mut visit: impl FnMut(usize, Flow)) {
        let mut meet = |other: usize| {
            visit(
                other,
                (self.of_pair)(
                    self.instance.weight(item, other),
                    self.instance.weight(other, item),
                ),
            )
        };
        let Some((graph, entering)) = &self.graph else {
            return (0..is_left.len())
                .filter(|&other| other != item && is_left[other])
                .for_each(meet);
        };
        graph
            .leaving(item)
            .iter()
            .map(|arc| arc.to as usize)
            .filter(|&other| is_left[other])
            .for_each(&mut meet);
        let tails = entering.of(item).iter().map(|&arc| graph.arcs()[arc as usize].from as usize);
        tails.filter(|&other| is_left[other] && graph.find(item, other).is_none()).for_each(meet);
    }
}

/// A knockout over the items' keys, which knows the largest. Of equal ones the first wins.
struct Knockout<K> {
    keys: Vec<Option<K>>,
    /// A binary tree from index 1, whose second half are its leaves.
    winners: Vec<usize>,
}

impl<K: PartialOrd> Knockout<K> {
    fn new(mut keys: Vec<Option<K>>) -> Self {
        let leaves = keys.len().next_power_of_two();
        keys.resize_with(leaves, || None);
        let mut knockout = Self { keys, winners: (0..leaves).chain(0..leaves).collect() };
        (1..leaves).rev().for_each(|node| knockout.play(node));
        knockout
    }

    fn play(&mut self, node: usize) {
        let [first, second] = [self.winners[2 * node], self.winners[2 * node + 1]];
        self.winners[node] = if self.keys[second] > self.keys[first] { second } else { first };
    }

    /// After the keys of `changed` were set.
    fn replay(&mut self, changed: &[usize]) {
        let leaves = self.keys.len();
        if changed.len() * leaves.ilog2() as usize > leaves {
            return (1..leaves).rev().for_each(|node| self.play(node));
        }
        for item in changed {
            (1..=leaves.ilog2()).for_each(|level| self.play((leaves + item) >> level));
        }
    }
}

/// Takes out the item of the largest `key` until none is left. It goes behind those taken before, or
/// if it `goes_last`, in front of the others that did.
fn peel<K: PartialOrd>(
    flows: &Flows,
    key: impl Fn(Flow) -> K,
    goes_last: impl Fn(Flow) -> bool,
    budget: &Budget,
) -> Vec<Vertex> {
    let n = flows.instance.n();
    let mut is_left = vec![true; n];
    let mut totals = vec![Flow::default(); n];
    for (item, total) in totals.iter_mut().enumerate().take_while(|_| !budget.spent()) {
        flows.for_each(item, &is_left, |_, flow| {
            *total = Flow { sent: total.sent + flow.sent, received: total.received + flow.received }
        });
    }
    let mut knockout = Knockout::new(totals.iter().map(|&total| Some(key(total))).collect());
    let mut front = Vec::with_capacity(n);
    let mut back = Vec::new();
    let mut changed = Vec::new();
    while front.len() + back.len() < n && !budget.spent() {
        let item = knockout.winners[1];
        if goes_last(totals[item]) { &mut back } else { &mut front }.push(item as Vertex);
        is_left[item] = false;
        knockout.keys[item] = None;
        changed.push(item);
        flows.for_each(item, &is_left, |other, flow| {
            totals[other].received -= flow.sent;
            totals[other].sent -= flow.received;
            knockout.keys[other] = Some(key(totals[other]));
            changed.push(other);
        });
        knockout.replay(&changed);
        changed.clear();
    }
    let unplaced = (0..n as Vertex).filter(|&item| is_left[item as usize]);
    front.into_iter().chain(unplaced).chain(back.into_iter().rev()).collect()
}

/// Becker (1967): next comes the item with the largest quotient of what it sends and receives.
pub fn becker(instance: &Instance, budget: &Budget) -> Vec<Vertex> {
    let quotient = |flow: Flow| {
        if flow.received == 0 { f64::INFINITY } else { flow.sent as f64 / flow.received as f64 }
    };
    peel(&Flows::new(instance, Flow::plain), quotient, |_| false, budget)
}

/// Eades, Lin and Smyth (1993): sinks go last, then sources first, and failing both the item that
/// sends most over what it receives.
pub fn eades(instance: &Instance, budget: &Budget) -> Vec<Vertex> {
    let urgency = |flow: Flow| (flow.sent == 0, flow.received == 0, flow.sent - flow.received);
    peel(&Flows::new(instance, Flow::net), urgency, |flow| flow.sent == 0, budget)
}
