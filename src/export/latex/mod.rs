//! An article for pdflatex. The body defines no macro and sets nothing outside its own group, so it
//! can be pasted into any document that loads the three packages.

mod characters;
mod tikz;

pub use characters::measure;

use super::article::{Article, Atom, Entry, Line, Part, Piece, Rank, Section};
use crate::text::join;
use characters::{Face, math, text};
use unicode_segmentation::UnicodeSegmentation;

/// Deeper entries are indented no further.
const MAX_DEPTH: usize = 10;
/// What TeX cannot break is about this many characters long at most.
const UNBROKEN: usize = 30;
/// Shrinks the group that follows where the line is too short for it, as in a column of a paper.
const FITTED: &str = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
const GOOD: &str = "green!45!black";
const BAD: &str = "red!70!black";
const FAINT: &str = "black!60";

pub fn document(article: &Article) -> String {
    format!(
        r"% Written by lpo-tui {}. Compile with pdflatex.
\documentclass[a4paper]{{article}}
\usepackage[margin=25mm]{{geometry}}
% The body needs only these.
\usepackage{{amsmath,amssymb,tikz}}
\begin{{document}}
\begingroup\raggedright\setlength{{\parskip}}{{3pt plus 1pt}}\setlength{{\lineskip}}{{3pt}}
\section*{{{}: {}}}
{}\endgroup
\end{{document}}
",
        env!("CARGO_PKG_VERSION"),
        article.verdict,
        words(&article.title),
        parts(&article.parts)
    )
}

/// Where in `document` a notice goes, and its markup. It is in the body, so it is pasted with it.
pub fn notice(document: &str, notice: &Part) -> (usize, String) {
    let title = document.find(r"\section*").unwrap_or(0);
    let at = document[title..]
        .find('\n')
        .map_or(0, |end| title + end + 1);
    (at, part(notice))
}

fn parts(parts: &[Part]) -> String {
    parts.iter().map(part).collect()
}

fn part(part: &Part) -> String {
    match part {
        Part::Paragraph(text) => format!("{}\\par\n", line(text)),
        Part::Statements(lines) => {
            // A line breaks between statements if it can, and within one only if it must.
            let all = join(lines.iter().map(line), "\\penalty-5\\hskip 2.5em\\relax\n");
            format!("{{\\leftskip=2.8em\\relax {all}\\par}}\n")
        }
        Part::Table(rows) => {
            // A tabular never breaks, so a long table is set as strips, which fill lines like words.
            const STRIP: usize = 12;
            let row = |row: &Vec<Line>| format!("{{}}{}\\\\\n", join(row.iter().map(line), " & "));
            let strip = |body: &[Vec<Line>]| {
                let (columns, body) = ("l".repeat(rows[0].len()), join(body.iter().map(row), ""));
                format!(
                    "{FITTED}{{\\begin{{tabular}}[t]{{{columns}}}\n{}\\hline\n{body}\\end{{tabular}}}}",
                    row(&rows[0])
                )
            };
            format!(
                "{{\\leftskip=2.8em\\advance\\linewidth-2.8em\\relax {}\\par}}\n",
                join(rows[1..].chunks(STRIP).map(strip), "\\quad\n")
            )
        }
        Part::List(entries) if entries.is_empty() => String::new(),
        Part::List(entries) => format!(
            "\\smallskip{{\\parskip=1pt\\relax\n{}}}\\smallskip\n",
            join(entries.iter().map(entry), "")
        ),
        Part::Picture(picture) => tikz::figure(picture),
        Part::Section(inner) => section(inner),
    }
}

fn entry(entry: &Entry) -> String {
    let margin = 3 + entry.depth.min(MAX_DEPTH);
    let note = match entry.note.0.is_empty() {
        true => String::new(),
        false => format!(
            "\\penalty-5\\hskip 1em\\hspace*{{\\fill}}{{\\small {}}}",
            line(&entry.note)
        ),
    };
    format!(
        "\\hangindent={}em\\makebox[{margin}em][r]{{{}\\enspace}}{}{note}\\par\n",
        margin + 2,
        line(&entry.label),
        line(&entry.body)
    )
}

fn section(section: &Section) -> String {
    let (heading, inner) = (line(&section.heading), parts(&section.parts));
    let keep = if inner.is_empty() {
        ""
    } else {
        r"\nopagebreak"
    };
    match section.rank {
        Rank::Problem => format!("\n\\subsection*{{{heading}}}\n{inner}"),
        Rank::Step => format!("\n\\medskip{{\\bfseries {heading}}}\\par{keep}\n{inner}"),
        Rank::Detail => {
            format!("\n\\smallskip{{\\itshape {heading}}}\\par{keep}\n{{\\small\n{inner}}}\n")
        }
    }
}

fn words(words: &str) -> String {
    text(words, Face::Proportional)
}

fn line(line: &Line) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Words(own) => words(own),
        Piece::Success(own) => format!("\\textcolor{{{GOOD}}}{{{}}}", words(own)),
        Piece::Failure(own) => format!("\\textcolor{{{BAD}}}{{{}}}", words(own)),
        Piece::Math(inner) if inner.is_empty() => String::new(),
        Piece::Math(inner) => format!("${}$", atoms(inner)),
    };
    line.0.iter().map(piece).collect()
}

/// About how many characters wide an atom is.
fn width(own: &Atom) -> usize {
    match own {
        Atom::Function(name, _) | Atom::Operator(name) => measure(name),
        Atom::Variable(text) | Atom::Number(text) => measure(text),
        Atom::Marked(inner) => inner.iter().map(width).sum(),
        Atom::Matrix(rows) => 2 * rows.first().map_or(0, Vec::len),
        Atom::Argument(_) | Atom::Sign(_) | Atom::Infix(_) | Atom::Comma | Atom::Gap => 1,
    }
}

/// Cuts `atoms` wherever more than `UNBROKEN` characters have passed since the last cut, or since an
/// atom that `breaks`. A bracket stays with the name before it.
fn stretches(atoms: &[Atom], breaks: fn(&Atom) -> bool) -> impl Iterator<Item = &[Atom]> {
    let mut run = 0;
    atoms.chunk_by(move |before, next| {
        run = if breaks(before) {
            0
        } else {
            run + width(before)
        };
        let stays = run == 0
            || run + width(next) <= UNBROKEN
            || matches!(
                next,
                Atom::Sign('(') | Atom::Comma | Atom::Gap | Atom::Infix(_)
            );
        run *= usize::from(stays);
        stays
    })
}

/// A tower of unary symbols has no comma to break at, so it gets breaks of its own.
fn atoms(atoms: &[Atom]) -> String {
    let breaks = |own: &Atom| matches!(own, Atom::Comma | Atom::Gap | Atom::Infix(_));
    let spelt = |stretch: &[Atom]| stretch.iter().map(atom).collect::<String>();
    join(stretches(atoms, breaks).map(spelt), "\\penalty900\n")
}

/// A user's name in `font`. It is text, so that a name such as `+` is not spaced as an operation.
fn name(name: &str, font: &str) -> String {
    let graphemes: Vec<&str> = name.graphemes(true).collect();
    let widest = graphemes.iter().map(|it| measure(it)).max().unwrap_or(1);
    let chunk =
        |chunk: &[&str]| format!("\\text{{\\normalfont\\{font} {}}}", words(&chunk.concat()));
    join(
        graphemes.chunks(UNBROKEN.div_ceil(widest)).map(chunk),
        "\\allowbreak\n",
    )
}

fn atom(own: &Atom) -> String {
    let is_plain = |name: &str| {
        (1..=UNBROKEN).contains(&name.len()) && name.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    match own {
        Atom::Function(f, true) => format!("{}^{{\\sharp}}", atom(&Atom::Function(f, false))),
        Atom::Function(f, false) if is_plain(f) => format!("\\mathsf{{{f}}}"),
        Atom::Function(f, false) => name(f, "sffamily"),
        Atom::Variable(x) if is_plain(x) && x.len() == 1 => x.clone(),
        Atom::Variable(x) if is_plain(x) => format!("\\mathit{{{x}}}"),
        Atom::Variable(x) => name(x, "itshape"),
        Atom::Argument(index) => format!("x_{{{index}}}"),
        Atom::Operator(word) => format!("\\mathrm{{{word}}}"),
        Atom::Number(digits) if digits.starts_with('-') => format!("{{{digits}}}"),
        Atom::Number(digits) => digits.clone(),
        Atom::Sign(sign) => format!("{{{}}}", math(*sign)),
        Atom::Infix(":=") => r" \mathrel{:=} ".into(),
        Atom::Infix("→*") => r" \to^{*} ".into(),
        Atom::Infix("→=") => r" \to^{=} ".into(),
        Atom::Infix("|") => r" \mid ".into(),
        Atom::Infix(sign) => format!(" {} ", join(sign.chars().map(math), "")),
        Atom::Comma => ",\\penalty700 ".into(),
        Atom::Gap => "\\,\\penalty700 ".into(),
        Atom::Matrix(rows) => {
            let row = |row: &Vec<Vec<Atom>>| join(row.iter().map(|cell| atoms(cell)), " & ");
            let cells = join(rows.iter().map(row), r" \\ {}");
            format!("\\left(\\begin{{smallmatrix}}{cells}\\end{{smallmatrix}}\\right)")
        }
        Atom::Marked(inner) => {
            let underlined =
                |chunk: &[Atom]| format!("\\underline{{\\vphantom{{(}}{}}}", atoms(chunk));
            join(
                stretches(inner, |_| false).map(underlined),
                "\\allowbreak\n",
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_term_without_commas_can_break() {
        let tower = |depth: usize| {
            let opening = [Atom::Function("succ", false), Atom::Sign('(')];
            let mut all = Vec::from_iter(opening.into_iter().cycle().take(2 * depth));
            all.push(Atom::Variable("x".into()));
            all.extend(vec![Atom::Sign(')'); depth]);
            all
        };
        assert_eq!(atoms(&tower(1)), r"\mathsf{succ}{(}x{)}");
        for long in [tower(100), vec![Atom::Marked(tower(100))]] {
            for unbroken in atoms(&long).lines() {
                let count = |part| unbroken.matches(part).count();
                assert!(
                    5 * count("succ") + count("{)}") <= UNBROKEN + 1,
                    "{unbroken}"
                );
            }
        }
    }
}
