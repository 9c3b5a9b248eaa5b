//! A picture in TikZ, with a typewriter character to each cell.

use super::characters::{Face, text};
use super::{BAD, FAINT, FITTED, GOOD};
use crate::export::picture::{Arrow, Picture, Stroke, Tone};
use crate::proof::State;
use crate::text::join;

pub fn figure(picture: &Picture) -> String {
    let mut body = String::new();
    for frame in &picture.frames {
        let (x, y) = frame.corner;
        let (right, bottom) = (x + frame.size.width - 1, y + frame.size.height - 1);
        body += &format!("\\draw[{FAINT}] ({x},{y}) rectangle ({right},{bottom});\n");
    }
    body.extend(picture.arrows_by_stroke().map(arrow));
    for ((x, y), run) in picture.titles() {
        let (left, right) = (x - 1, x + run.width);
        body += &format!("\\draw[white,line width=1.5pt] ({left},{y}) -- ({right},{y});\n");
    }
    for ((x, y), run) in &picture.texts {
        let colour = match run.tone {
            Tone::Plain | Tone::Strong | Tone::Current => "black",
            Tone::Faint => FAINT,
            Tone::Removed | Tone::State(State::Proved) => GOOD,
            Tone::Conflict | Tone::State(State::Failed | State::Loops) => BAD,
            Tone::State(State::OutOfTime | State::Open | State::Running) => "orange!70!black",
        };
        let (left, words) = (*x as f64 - 0.5, text(&run.text, Face::Typewriter));
        body += &format!("\\node[{colour}] at ({left},{y}.22) {{{words}}};\n");
    }
    format!(
        r"\medskip{FITTED}{{\footnotesize\ttfamily\frenchspacing
\begin{{tikzpicture}}[x=0.5em,y=-1.4em,>=stealth,rounded corners=2pt,every node/.style={{anchor=base west,inner sep=0pt}}]
{body}\end{{tikzpicture}}}}\par\medskip
"
    )
}

fn arrow(arrow: &Arrow) -> String {
    let last = arrow.points.len() - 1;
    // The line reaches the edges of its first and last cells.
    let point = |(i, &(x, y)): (usize, &(usize, usize))| match i {
        0 => format!("({},{y})", x as f64 - 0.5),
        _ if i == last => format!("({x}.5,{y})"),
        _ => format!("({x},{y})"),
    };
    let stroke = match arrow.stroke {
        // Dashed lines on top of each other would look solid, so each wipes out those before it.
        Stroke::Cut => &format!("preaction={{draw=white,solid,thick,-}},{FAINT},densely dashed"),
        Stroke::Solid => "black",
        Stroke::Bold => "black,thick",
    };
    let head = if arrow.has_head { ",->" } else { "" };
    let points = join(arrow.points.iter().enumerate().map(point), " -- ");
    format!("\\draw[{stroke}{head}] {points};\n")
}
