//! Places the nodes of a layered graph and routes its arrows in horizontal and vertical lines.
//!
//! The nodes of a layer that have the same successors share one *bundle* of lines. It runs on a
//! vertical *track* in the *channel* after the layer. To reach any layer but the next, it drops to a
//! *lane* below the nodes, and rises again in the channel before its target.
//!
//! Each bundle has its own *port*, a row, at each target, and ports join only just before the arrow's
//! head. So lines cross, but never join in a way that suggests an arrow that the graph does not have.
//! The crates that lay out graphs in character cells do join them, which is why none is used here.

use super::{Arrow, Picture, Point, Stroke};
use crate::trs::{Map, OrderedMap, Set};

pub struct Node {
    pub picture: Picture,
    /// A caption sits on an arrow, so lines pass through it without a head.
    pub is_caption: bool,
}

impl Node {
    pub fn new(picture: Picture) -> Self {
        Self {
            picture,
            is_caption: false,
        }
    }

    pub fn caption(picture: Picture) -> Self {
        Self {
            picture,
            is_caption: true,
        }
    }

    /// The row, within the node, at which arrows meet it.
    fn anchor(&self) -> usize {
        usize::from(!self.picture.frames.is_empty())
    }

    /// The blank columns on either side.
    fn margin(&self) -> usize {
        usize::from(self.picture.frames.is_empty() && !self.is_caption)
    }
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// An edge without a stroke keeps its room, but is not drawn.
    pub stroke: Option<Stroke>,
}

impl Edge {
    pub fn solid(from: usize, to: usize) -> Self {
        Self {
            from,
            to,
            stroke: Some(Stroke::Solid),
        }
    }
}

/// The part of a bundle, or of a lane, that lies in one channel.
#[derive(Default)]
struct Wire {
    channel: usize,
    sources: Vec<usize>,
    targets: Vec<usize>,
    lane: Option<usize>,
    /// `None` if it runs straight across.
    track: Option<usize>,
}

struct Plan<'a> {
    nodes: &'a [&'a Node],
    layers: &'a [usize],
    wires: Vec<Wire>,
    /// For each node, the wire that leaves it.
    exits: Vec<usize>,
    /// For each node, the wires that reach it, from the top.
    ports: Vec<Vec<usize>>,
    /// For each node, the row at which arrows meet it.
    rows: Vec<usize>,
    /// For each layer, the first row below it.
    bottoms: Vec<usize>,
}

/// The drawing, and the number of places in it where lines cross.
pub fn draw(nodes: &[&Node], edges: &[Edge], layers: &[usize]) -> (Picture, usize) {
    let mut plan = Plan::new(nodes, edges, layers);
    let depth = layers.iter().max().map_or(0, |last| last + 1);
    (0..=depth).for_each(|layer| plan.settle(layer));
    let (lanes, (channels, columns)) = (plan.lane_rows(), plan.columns(depth));
    let mut picture = Picture::default();
    for (i, node) in nodes.iter().enumerate() {
        let corner = (
            columns[layers[i]] + node.margin(),
            plan.rows[i] - node.anchor(),
        );
        picture.place(corner, node.picture.clone());
    }
    let track = |wire: &Wire| channels[wire.channel] + wire.track.unwrap_or(0);
    let mut paths = Vec::new();
    for edge in edges {
        let (source, exit) = (nodes[edge.from], &plan.wires[plan.exits[edge.from]]);
        let start = columns[layers[edge.from]] + source.picture.size.width + 2 * source.margin();
        let row = plan.rows[edge.from];
        let mut points = vec![(start, row), (track(exit), row)];
        let mut entry = plan.exits[edge.from];
        if let Some(lane) = exit.lane.filter(|_| !exit.targets.contains(&edge.to)) {
            let rises = |&&wire: &&usize| {
                plan.wires[wire].lane == Some(lane) && plan.wires[wire].sources.is_empty()
            };
            entry = plan.ports[edge.to].iter().find(rises).map_or(entry, |&w| w);
            points.extend([exit, &plan.wires[entry]].map(|wire| (track(wire), lanes[lane])));
        }
        let (port, row) = (plan.port(edge.to, entry), plan.rows[edge.to]);
        let end = columns[layers[edge.to]] - 1;
        points.push((track(&plan.wires[entry]), port));
        if port != row {
            points.extend([(end - 1, port), (end - 1, row)]);
        }
        points.push((end, row));
        let points = corners(points);
        for &(x, y) in &points {
            picture.size.width = picture.size.width.max(x + 1);
            picture.size.height = picture.size.height.max(y + 1);
        }
        picture.arrows.extend(edge.stroke.map(|stroke| Arrow {
            points: points.clone(),
            stroke,
            has_head: !nodes[edge.to].is_caption,
        }));
        paths.push(points);
    }
    (picture, crossings(&paths))
}

/// Without the points at which the line goes straight on.
fn corners(points: Vec<Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for c in points {
        if let [.., a, b] = kept[..]
            && (a.0 == b.0 && b.0 == c.0 || a.1 == b.1 && b.1 == c.1)
        {
            kept.pop();
        }
        kept.push(c);
    }
    kept
}

fn crossings(paths: &[Vec<Point>]) -> usize {
    let pieces: Set<(Point, Point)> = paths
        .iter()
        .flat_map(|path| path.windows(2))
        .map(|ends| (ends[0].min(ends[1]), ends[0].max(ends[1])))
        .collect();
    let turns: Set<&Point> = paths.iter().flatten().collect();
    let (level, upright): (Vec<_>, Vec<_>) = pieces.into_iter().partition(|(a, b)| a.1 == b.1);
    let mut crossings: Set<Point> = Set::default();
    for &((left, y), (right, _)) in &level {
        let crosses = |&&((x, top), (_, bottom)): &&(Point, Point)| {
            left < x && x < right && top < y && y < bottom && !turns.contains(&(x, y))
        };
        crossings.extend(upright.iter().filter(crosses).map(|((x, _), _)| (*x, y)));
    }
    crossings.len()
}

impl<'a> Plan<'a> {
    fn new(nodes: &'a [&'a Node], edges: &[Edge], layers: &'a [usize]) -> Self {
        let mut successors = vec![Vec::new(); nodes.len()];
        edges
            .iter()
            .for_each(|edge| successors[edge.from].push(edge.to));
        let mut bundles: OrderedMap<(usize, Vec<usize>), Vec<usize>> = OrderedMap::default();
        for (node, mut next) in successors.into_iter().enumerate() {
            next.sort_unstable();
            bundles
                .entry((layers[node] + 1, next))
                .or_default()
                .push(node);
        }
        let (mut wires, mut exits) = (Vec::new(), vec![0; nodes.len()]);
        let mut lanes: Map<(Vec<usize>, Option<usize>), usize> = Map::default();
        for (bundle, ((channel, next), sources)) in bundles.into_iter().enumerate() {
            let (targets, far): (Vec<usize>, Vec<usize>) =
                next.into_iter().partition(|&to| layers[to] == channel);
            // Bundles share a lane only if it takes them to all their targets.
            let key = (far.clone(), (!targets.is_empty()).then_some(bundle));
            let fresh = lanes.len();
            let lane = (!far.is_empty()).then(|| *lanes.entry(key).or_insert(fresh));
            if lane == Some(fresh) {
                let mut risers: OrderedMap<usize, Vec<usize>> = OrderedMap::default();
                far.iter()
                    .for_each(|&to| risers.entry(layers[to]).or_default().push(to));
                wires.extend(risers.into_iter().map(|(channel, targets)| Wire {
                    channel,
                    targets,
                    lane,
                    ..Wire::default()
                }));
            }
            sources.iter().for_each(|&node| exits[node] = wires.len());
            wires.push(Wire {
                channel,
                sources,
                targets,
                lane,
                track: None,
            });
        }
        let mut ports = vec![Vec::new(); nodes.len()];
        for (i, wire) in wires.iter().enumerate() {
            wire.targets.iter().for_each(|&to| ports[to].push(i));
        }
        Self {
            nodes,
            layers,
            wires,
            exits,
            ports,
            rows: vec![0; nodes.len()],
            bottoms: Vec::new(),
        }
    }

    fn members(&self, layer: usize) -> impl Iterator<Item = usize> + use<'a> {
        let layers = self.layers;
        (0..layers.len()).filter(move |&node| layers[node] == layer)
    }

    fn port(&self, node: usize, wire: usize) -> usize {
        self.rows[node] + self.ports[node].iter().take_while(|&&w| w != wire).count()
    }

    /// The row of the highest source. A wire that rises from a lane has none.
    fn origin(&self, wire: usize) -> Option<usize> {
        let sources = self.wires[wire].sources.iter();
        sources.map(|&node| self.rows[node]).min()
    }

    /// Gives the nodes of a layer their rows, and the wires before it their tracks.
    fn settle(&mut self, layer: usize) {
        let mut members: Vec<usize> = self.members(layer).collect();
        for &node in &members {
            let mut ports = std::mem::take(&mut self.ports[node]);
            ports.sort_by_key(|&wire| self.origin(wire).unwrap_or(usize::MAX));
            self.ports[node] = ports;
        }
        let wish = |plan: &Self, node: usize| plan.origin(*plan.ports[node].first()?);
        // Nodes that lead to a lane go low, so that their lines cross few others.
        members.sort_by_key(|&node| {
            let exit = &self.wires[self.exits[node]];
            (
                wish(self, node),
                exit.targets.is_empty(),
                exit.lane.is_some(),
                self.exits[node],
            )
        });
        // Two wires may each need a track to the left of the other. Moving the layer down resolves that.
        for top in 0.. {
            let mut bottom = top;
            for &node in &members {
                // A caption takes as many rows as its target, so that the next one runs straight.
                let target = self.wires[self.exits[node]].targets.first();
                let tallest = *target
                    .filter(|_| self.nodes[node].is_caption)
                    .unwrap_or(&node);
                let (anchor, height) = (
                    self.nodes[node].anchor(),
                    self.nodes[tallest].picture.size.height,
                );
                let row = wish(self, node).unwrap_or(0).max(bottom + anchor);
                self.rows[node] = row;
                bottom = (row - anchor + height).max(row + self.ports[node].len());
            }
            if self.assign_tracks(layer) {
                return self.bottoms.push(bottom);
            }
        }
    }

    /// A wire that leaves a row must turn off it before another turns onto it. False if that
    /// cannot be.
    fn assign_tracks(&mut self, channel: usize) -> bool {
        struct Span {
            wire: usize,
            starts: Vec<usize>,
            ends: Vec<usize>,
            rows: std::ops::RangeInclusive<usize>,
        }
        let mut pending = Vec::new();
        for i in 0..self.wires.len() {
            let wire = &self.wires[i];
            if wire.channel != channel || wire.targets.is_empty() && wire.lane.is_none() {
                continue;
            }
            let starts: Vec<usize> = wire.sources.iter().map(|&node| self.rows[node]).collect();
            let ends: Vec<usize> = wire
                .targets
                .iter()
                .map(|&node| self.port(node, i))
                .collect();
            let all = starts.iter().chain(&ends).copied();
            let all = all.chain(wire.lane.map(|_| usize::MAX));
            let rows = all.clone().min().unwrap_or(0)..=all.max().unwrap_or(0);
            self.wires[i].track = None;
            if rows.start() != rows.end() {
                pending.push(Span {
                    wire: i,
                    starts,
                    ends,
                    rows,
                });
            }
        }
        // Wires that go down cross least if the lowest turns first. For those that rise, it is last.
        pending.sort_by_key(|span| match span.starts.is_empty() {
            true => (1, *span.rows.start()),
            false => (0, usize::MAX - span.rows.start()),
        });
        let precedes = |a: &Span, b: &Span| {
            a.wire != b.wire && a.starts.iter().any(|row| b.ends.contains(row))
        };
        let mut placed: Vec<(Span, usize)> = Vec::new();
        while !pending.is_empty() {
            let is_free = |span: &Span| !pending.iter().any(|other| precedes(other, span));
            let Some(next) = pending.iter().position(is_free) else {
                return false;
            };
            let span = pending.remove(next);
            let overlapping = placed.iter().filter(|(other, _)| {
                other.rows.start() <= span.rows.end() && span.rows.start() <= other.rows.end()
            });
            let track = overlapping.map(|(_, track)| track + 1).max().unwrap_or(0);
            self.wires[span.wire].track = Some(track);
            placed.push((span, track));
        }
        true
    }

    /// Short lanes lie nearest to the nodes.
    fn lane_rows(&self) -> Vec<usize> {
        let mut spans: OrderedMap<usize, (usize, usize)> = OrderedMap::default();
        for wire in &self.wires {
            if let Some(lane) = wire.lane {
                let span = spans.entry(lane).or_insert((wire.channel, wire.channel));
                *span = (span.0.min(wire.channel), span.1.max(wire.channel));
            }
        }
        spans.sort_by(|_, a, _, b| (a.1 - a.0).cmp(&(b.1 - b.0)));
        let mut rows = vec![0; spans.len()];
        for (i, (&lane, &(first, last))) in spans.iter().enumerate() {
            let nodes = self.bottoms[first.saturating_sub(1)..=last].iter().copied();
            let inner = spans.iter().take(i);
            let inner = inner.filter(|(_, other)| other.0 <= last && first <= other.1);
            let lanes = inner.map(|(&other, _)| rows[other] + 1);
            rows[lane] = nodes.chain(lanes).max().unwrap_or(0);
        }
        rows
    }

    /// The column of the first track of each channel, and that of the layer after it.
    fn columns(&self, depth: usize) -> (Vec<usize>, Vec<usize>) {
        let (mut channels, mut columns, mut x) = (Vec::new(), Vec::new(), 0);
        for layer in 0..=depth {
            let wires = self.wires.iter().filter(|wire| wire.channel == layer);
            let tracks = wires.filter_map(|wire| Some(wire.track? + 1)).max();
            let ports = self.members(layer).map(|node| self.ports[node].len()).max();
            x += usize::from(layer > 0);
            channels.push(x);
            // One column for the heads, and one before it where ports join.
            x += tracks.unwrap_or(0) + ports.unwrap_or(0).min(2);
            columns.push(x);
            let nodes = self.members(layer).map(|node| self.nodes[node]);
            let widths = nodes.map(|node| node.picture.size.width + 2 * node.margin());
            x += widths.max().unwrap_or(0);
        }
        (channels, columns)
    }
}
