//! An article as one HTML file, with no script and no outside resource.

mod svg;

use super::article::{Article, Atom, Entry, Line, Part, Piece, Rank, Section};
use super::picture::sign;
use super::wording;
use crate::proof::{State, Verdict};
use crate::text::{join, printable};
use unicode_width::UnicodeWidthStr;

const STYLE: &str = include_str!("style.css");
/// Deeper entries are indented no further.
const MAX_DEPTH: usize = 12;

pub fn measure(text: &str) -> usize {
    text.width()
}

/// Text, whatever it holds, for an element or an attribute.
fn escaped(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}

fn class(state: State) -> &'static str {
    match state {
        State::Proved => "good",
        State::Failed | State::Loops => "bad",
        State::OutOfTime | State::Running | State::Open => "open",
    }
}

pub fn document(article: &Article) -> String {
    let (title, verdict) = (escaped(&article.title), article.verdict);
    let class = match verdict {
        Verdict::Yes => "good",
        Verdict::No => "bad",
        Verdict::Maybe => "open",
    };
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="lpo-tui {}">
<title>{verdict}: {title}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1><span class="verdict {class}">{verdict}</span> {title}</h1>
{}</body>
</html>
"#,
        env!("CARGO_PKG_VERSION"),
        parts(&article.parts)
    )
}

/// Where in `document` a notice goes, and its markup.
pub fn notice(document: &str, notice: &Part) -> (usize, String) {
    let at = document
        .find("</h1>\n")
        .map_or(0, |end| end + "</h1>\n".len());
    (at, format!("<aside>\n{}</aside>\n", part(notice)))
}

fn parts(parts: &[Part]) -> String {
    parts.iter().map(part).collect()
}

fn part(part: &Part) -> String {
    match part {
        Part::Paragraph(text) => format!("<p>{}</p>\n", line(text)),
        Part::Statements(lines) => {
            let items = lines
                .iter()
                .map(|text| format!("<li>{}</li>\n", line(text)));
            format!("<ul class=\"order\">\n{}</ul>\n", join(items, ""))
        }
        Part::Table(rows) => {
            // A long table is set as strips, which fill lines like words.
            const STRIP: usize = 16;
            let row = |(y, row): (usize, &Vec<Line>)| {
                let tag = if y == 0 { "th" } else { "td" };
                let cells = row
                    .iter()
                    .map(|cell| format!("<{tag}>{}</{tag}>", line(cell)));
                format!("<tr>{}</tr>\n", join(cells, ""))
            };
            let strip = |body: &[Vec<Line>]| {
                let rows = rows[..1].iter().chain(body).enumerate();
                format!(
                    "<table class=\"rows\">\n{}</table>\n",
                    join(rows.map(row), "")
                )
            };
            format!(
                "<div>{}</div>\n",
                join(rows[1..].chunks(STRIP).map(strip), "")
            )
        }
        Part::List(entries) if entries.is_empty() => String::new(),
        Part::List(entries) => format!(
            "<ul class=\"list\">\n{}</ul>\n",
            join(entries.iter().map(entry), "")
        ),
        Part::Picture(picture) => format!("<figure>\n{}</figure>\n", svg::image(picture)),
        Part::Section(inner) => section(inner),
    }
}

fn entry(entry: &Entry) -> String {
    let indent = match entry.depth.min(MAX_DEPTH) {
        0 => String::new(),
        depth => format!(" style=\"--depth:{depth}\""),
    };
    let note = match entry.note.0.is_empty() {
        true => String::new(),
        false => format!(" <small>{}</small>", line(&entry.note)),
    };
    let (label, body) = (line(&entry.label), line(&entry.body));
    format!("<li{indent}><b>{label}</b> <div><div>{body}</div>{note}</div></li>\n")
}

fn section(section: &Section) -> String {
    let (rank, open) = match section.rank {
        Rank::Problem => ("problem", " open"),
        Rank::Step => ("step", " open"),
        Rank::Detail => ("detail", ""),
    };
    let state = section.state.map_or(String::new(), |state| {
        let (class, name) = (class(state), wording::state(state));
        format!(
            "<span class=\"{class}\" title=\"{name}\">{}</span> ",
            sign(state)
        )
    });
    let heading = line(&section.heading);
    match parts(&section.parts) {
        inner if inner.is_empty() => format!("<p class=\"{rank}\">{state}{heading}</p>\n"),
        inner => format!(
            "<details class=\"{rank}\"{open}>\n<summary>{state}{heading}</summary>\n{inner}</details>\n"
        ),
    }
}

fn line(line: &Line) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Words(words) => escaped(words),
        Piece::Success(words) => format!("<span class=\"good\">{words}</span>"),
        Piece::Failure(words) => format!("<span class=\"bad\">{words}</span>"),
        Piece::Math(inner) => format!("<span class=\"math\">{}</span>", atoms(inner)),
    };
    line.0.iter().map(piece).collect()
}

fn atoms(atoms: &[Atom]) -> String {
    atoms.iter().map(atom).collect()
}

/// Names are isolated, so that one in a right-to-left script cannot reorder a formula.
fn atom(atom: &Atom) -> String {
    match atom {
        Atom::Function(name, false) => format!("<bdi>{}</bdi>", escaped(name)),
        Atom::Function(name, true) => format!("<bdi>{}</bdi><sup>♯</sup>", escaped(name)),
        Atom::Variable(name) => format!("<var>{}</var>", escaped(name)),
        Atom::Argument(index) => format!("<var>x</var><sub>{index}</sub>"),
        Atom::Operator(word) => word.to_string(),
        Atom::Number(digits) => digits.replace('-', "−"),
        Atom::Sign(sign) => escaped(&sign.to_string()),
        Atom::Infix(sign) => format!("\u{a0}{} ", escaped(sign)),
        Atom::Comma => ",\u{2009}".into(),
        Atom::Gap => " ".into(),
        Atom::Matrix(rows) => {
            let cells = rows
                .iter()
                .flatten()
                .map(|cell| format!("<span>{}</span>", atoms(cell)));
            let columns = rows.first().map_or(1, Vec::len);
            format!(
                "<span class=\"matrix\" style=\"--columns:{columns}\">{}</span>",
                join(cells, " ")
            )
        }
        Atom::Marked(inner) => format!("<mark>{}</mark>", atoms(inner)),
    }
}
