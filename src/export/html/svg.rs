//! A picture as SVG, coloured by the page's style sheet.

use super::{class, escaped};
use crate::export::picture::diagram::{self, Diagram, Spot};
use crate::export::picture::{Arrow, Picture, Point, Run, Stroke, Tone};

/// For converters to PDF, which do not apply the style sheet inside a picture.
const LINE: &str = "fill=\"none\" stroke=\"black\"";

/// The size of a cell in pixels. It is that of a character in the style sheet's font.
const CELL: (f64, f64) = (8.4, 22.0);
/// Corners are round, so that a junction shows which way its lines go.
const RADIUS: f64 = 4.0;

fn middle((x, y): Point) -> (f64, f64) {
    ((x as f64 + 0.5) * CELL.0, (y as f64 + 0.5) * CELL.1)
}

pub fn image(picture: &Picture) -> String {
    let (width, height) = (
        picture.size.width as f64 * CELL.0,
        picture.size.height as f64 * CELL.1,
    );
    let mut svg = format!(
        "<svg width=\"{width:.1}\" height=\"{height}\" viewBox=\"0 0 {width:.1} {height}\" role=\"group\" aria-label=\"dependency graph\">\n"
    );
    for frame in &picture.frames {
        let (x, y) = middle(frame.corner);
        let (width, height) = (
            (frame.size.width - 1) as f64 * CELL.0,
            (frame.size.height - 1) as f64 * CELL.1,
        );
        svg += &format!(
            "<rect {LINE} class=\"frame faint\" x=\"{x:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"{height}\" rx=\"7\"/>\n"
        );
    }
    svg.extend(picture.arrows_by_stroke().map(arrow));
    for ((x, y), run) in picture.titles() {
        let (x, y, width) = (
            (*x as f64 - 0.6) * CELL.0,
            middle((0, *y)).1 - 2.0,
            (run.width as f64 + 1.2) * CELL.0,
        );
        svg += &format!(
            "<rect fill=\"white\" class=\"cover\" x=\"{x:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"4\"/>\n"
        );
    }
    svg.extend(picture.texts.iter().map(|(at, run)| text(*at, run)));
    svg + "</svg>\n"
}

fn arrow(arrow: &Arrow) -> String {
    let mut points: Vec<(f64, f64)> = arrow.points.iter().copied().map(middle).collect();
    let [first, .., last] = &mut points[..] else {
        return String::new();
    };
    // The line reaches the edges of its first and last cells.
    first.0 -= CELL.0 / 2.0;
    last.0 += if arrow.has_head { 0.0 } else { CELL.0 / 2.0 };
    let (mut path, (x, y)) = (format!("M{:.1} {}", first.0, first.1), *last);
    let near = |corner: (f64, f64), other: (f64, f64)| {
        let step = |from: f64, to: f64| from + (to - from).clamp(-RADIUS, RADIUS);
        format!("{:.1} {}", step(corner.0, other.0), step(corner.1, other.1))
    };
    for turn in points.windows(3) {
        let (before, after) = (near(turn[1], turn[0]), near(turn[1], turn[2]));
        path += &format!("L{before}Q{:.1} {} {after}", turn[1].0, turn[1].1);
    }
    path += &format!("L{x:.1} {y}");
    let stroked = |class: &str| format!("<path {LINE} class=\"{class}\" d=\"{path}\"/>");
    let (line, tone) = match arrow.stroke {
        // Dashed lines on top of each other would look solid, so each wipes out those before it.
        Stroke::Cut => (stroked("wipe") + &stroked("cut faint"), " faint"),
        Stroke::Solid => (stroked("solid"), ""),
        Stroke::Bold => (stroked("bold"), ""),
    };
    let head = format!(
        "<path class=\"head{tone}\" d=\"M{:.1} {y}l-7 -3.5v7z\"/>",
        x + 5.0
    );
    format!("{line}{}\n", if arrow.has_head { &head } else { "" })
}

fn text((x, y): Point, run: &Run) -> String {
    let class = match run.tone {
        Tone::Plain => "",
        Tone::Strong | Tone::Current => "strong",
        Tone::Faint => "faint",
        Tone::Removed => "strong good",
        Tone::Conflict => "strong bad",
        Tone::State(state) => class(state),
    };
    // The length is stated, so that the text fills its cells in whatever font the reader has.
    format!(
        "<text class=\"{class}\" x=\"{:.1}\" y=\"{}\" textLength=\"{:.1}\" lengthAdjust=\"spacingAndGlyphs\">{}</text>\n",
        x as f64 * CELL.0,
        middle((x, y)).1 + 5.0,
        run.width as f64 * CELL.0,
        escaped(&run.text)
    )
}

pub fn diagram(diagram: &Diagram) -> String {
    /// Pixels in a centimetre of the layout.
    const SCALE: f64 = 48.0;
    let (first, last) = diagram.bounds();
    let pixels = |(x, y): Spot| {
        (
            ((x - first.0) * SCALE).round(),
            ((y - first.1) * SCALE).round(),
        )
    };
    let at = |spot: Spot| {
        format!(
            "{:.1} {:.1}",
            (spot.0 - first.0) * SCALE,
            (spot.1 - first.1) * SCALE
        )
    };
    let (width, height) = pixels(last);
    let mut svg = format!(
        "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"group\" aria-label=\"dependency graph\">\n"
    );
    for (name, from, to) in &diagram.frames {
        let ((x, y), (right, bottom)) = (pixels(*from), pixels(*to));
        svg += &format!(
            "<rect {LINE} class=\"frame faint cut\" x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" rx=\"7\"/><text class=\"faint\" x=\"{x}\" y=\"{}\">{}</text>\n",
            right - x,
            bottom - y,
            y - 5.0,
            escaped(name)
        );
    }
    for edge in &diagram.edges {
        let curve = diagram.curve(edge);
        let back = (curve[3].1 - curve[2].1).atan2(curve[2].0 - curve[3].0);
        let [left, right] =
            [0.4, -0.4].map(|turn| at(diagram::towards(curve[3], back + turn, 0.18)));
        let [start, first, second, end] = curve.map(at);
        svg += &format!(
            "<path {LINE} d=\"M{start}C{first} {second} {end}\"/><path class=\"head\" d=\"M{end}L{left}L{right}z\"/>\n"
        );
    }
    for (number, middle) in &diagram.nodes {
        let ((x, y), radius) = (pixels(*middle), (diagram::RADIUS * SCALE).round());
        svg += &format!(
            "<circle {LINE} class=\"frame\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/><text x=\"{x}\" y=\"{}\" text-anchor=\"middle\">{number}</text>\n",
            y + 5.0
        );
    }
    svg + "</svg>\n"
}
