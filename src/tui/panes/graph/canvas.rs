//! Turns a picture into lines of box-drawing characters.

use crate::export::picture::{Frame, Picture, Point, Run, Stroke, Tone};
use crate::tui::list::Look;
use crate::tui::panes::sign::sign;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// Box-drawing characters. An index has four digits in base 3: the thickness of the line that
/// leaves the cell upwards, to the right, downwards and to the left, with 0 for none.
const JOINTS: &str =
    " ╴╸╷╮┑╻┒┓╶─╾╭┬┭┎┰┱╺╼━┍┮┯┏┲┳╵╯┙│┤┥╽┧┪╰┴┵├┼┽┟╁╅┕┶┷┝┾┿┢╆╈╹┚┛╿┦┩┃┨┫┖┸┹┞╀╃┠╂╉┗┺┻┡╄╇┣╊╋";
const UP: usize = 0;
const RIGHT: usize = 1;
const DOWN: usize = 2;
const LEFT: usize = 3;

#[derive(Clone, Default)]
struct Cell<'a> {
    arms: [Option<Stroke>; 4],
    /// Some line turns or ends here. Otherwise lines that meet in this cell cross without joining.
    has_turn: bool,
    is_head: bool,
    /// The style of a frame.
    style: Option<Style>,
    text: Option<&'a Run>,
}

struct Canvas<'a>(Vec<Vec<Cell<'a>>>);

/// `selected` is the number of the pair under the cursor.
pub fn lines(picture: &Picture, selected: Option<usize>, look: &Look) -> Vec<Line<'static>> {
    let row = vec![Cell::default(); picture.size.width + 1];
    let mut canvas = Canvas(vec![row; picture.size.height]);
    for frame in &picture.frames {
        canvas.frame(frame, look);
    }
    for arrow in &picture.arrows {
        canvas.path(&arrow.points, arrow.stroke, None);
        if let [(x0, y0), .., (x1, y1)] = arrow.points[..] {
            canvas.arm((x0, y0), LEFT, arrow.stroke);
            canvas.arm((x1, y1), RIGHT, arrow.stroke);
            canvas.0[y1][x1].is_head = arrow.has_head;
        }
    }
    for &((x, y), ref run) in &picture.texts {
        canvas.0[y][x].text = Some(run);
        // A title keeps a blank between itself and its frame.
        for cell in &mut canvas.0[y][x.saturating_sub(1)..=x + run.width] {
            if cell.style.is_some() && cell.arms[UP].is_none() && cell.arms[DOWN].is_none() {
                cell.arms = [None; 4];
            }
        }
    }
    let line = |cells: &Vec<Cell>| {
        let (mut spans, mut x) = (Vec::new(), 0);
        while x < picture.size.width {
            let run = cells[x].text.filter(|run| run.width > 0);
            spans.push(run.map_or_else(|| cells[x].glyph(look), |run| text(run, selected, look)));
            x += run.map_or(1, |run| run.width);
        }
        Line::from(spans)
    };
    canvas.0.iter().map(line).collect()
}

fn text(run: &Run, selected: Option<usize>, look: &Look) -> Span<'static> {
    let theme = look.theme;
    let style = match run.tone {
        Tone::Plain => Style::new(),
        Tone::Strong => theme.title,
        Tone::Faint => theme.dim,
        Tone::Removed => theme.proved,
        Tone::Conflict => theme.conflict,
        Tone::Current => theme.marked,
        Tone::State(state) => sign(state, theme).style,
    };
    let is_selected = selected.is_some_and(|number| run.pairs == [number]);
    let bar = look.bar.filter(|_| is_selected).unwrap_or_default();
    let text = match &*run.text {
        "⟦" if look.ascii => "{",
        "⟧" if look.ascii => "}",
        text => text,
    };
    Span::styled(text.to_owned(), style.patch(bar))
}

impl Canvas<'_> {
    fn arm(&mut self, (x, y): Point, side: usize, stroke: Stroke) {
        let arm = &mut self.0[y][x].arms[side];
        *arm = (*arm).max(Some(stroke));
    }

    fn path(&mut self, points: &[Point], stroke: Stroke, style: Option<Style>) {
        for ends in points.windows(2) {
            let (mut at, end) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            while at != end {
                let (next, out, back) = match at.1 == end.1 {
                    true => ((at.0 + 1, at.1), RIGHT, LEFT),
                    false => ((at.0, at.1 + 1), DOWN, UP),
                };
                for ((x, y), side) in [(at, out), (next, back)] {
                    self.arm((x, y), side, stroke);
                    self.0[y][x].style = style;
                }
                at = next;
            }
        }
        points
            .iter()
            .for_each(|&(x, y)| self.0[y][x].has_turn = true);
    }

    fn frame(&mut self, frame: &Frame, look: &Look) {
        let (left, top) = frame.corner;
        let (right, bottom) = (left + frame.size.width - 1, top + frame.size.height - 1);
        let (stroke, style) = match frame.is_current {
            true => (Stroke::Bold, look.theme.marked),
            false => (Stroke::Solid, look.theme.dim),
        };
        let corners = [
            (left, top),
            (right, top),
            (right, bottom),
            (left, bottom),
            (left, top),
        ];
        self.path(&corners, stroke, Some(style));
    }
}

impl Cell<'_> {
    fn glyph(&self, look: &Look) -> Span<'static> {
        let mut arms = self.arms;
        if !self.has_turn && arms[UP].is_some() && arms[LEFT].is_some() {
            // The stronger line passes over the other.
            let under = if arms[LEFT] > arms[UP] {
                [UP, DOWN]
            } else {
                [LEFT, RIGHT]
            };
            under.into_iter().for_each(|side| arms[side] = None);
        }
        let Some(stroke) = arms.into_iter().flatten().max() else {
            return Span::raw(" ");
        };
        let weight = |arm| match arm {
            None => 0,
            Some(Stroke::Cut | Stroke::Solid) => 1,
            Some(Stroke::Bold) => 2,
        };
        let index = arms
            .into_iter()
            .fold(0, |index, arm| 3 * index + weight(arm));
        let glyph = match (JOINTS.chars().nth(index).unwrap_or(' '), stroke, look.ascii) {
            _ if self.is_head => '▶',
            ('─', Stroke::Cut, false) => '╌',
            ('│', Stroke::Cut, false) => '╎',
            ('─', Stroke::Cut, true) => '.',
            ('│', Stroke::Cut, true) => ':',
            (joint, ..) => joint,
        };
        let style = self.style.unwrap_or(match stroke {
            Stroke::Cut => look.theme.dim,
            Stroke::Solid => Style::new(),
            Stroke::Bold => look.theme.focus,
        });
        Span::styled(glyph.to_string(), style)
    }
}
