//! Phrases, terms and expressions as rows of atoms, which each format only has to spell.

use crate::document::{Block, Expr, Hasse, Inline, Notation, Phrase};
use crate::export::{Outline, plain};
use crate::trs::{Filter, Rule, Symbol, Term};

/// A formula with more atoms than this is cut short. Terms can be huge as trees.
const ATOM_LIMIT: usize = 1_200;

#[derive(Clone, Debug)]
pub enum Atom {
    /// A name that the user chose, and whether it is marked as a tuple symbol.
    Function(&'static str, bool),
    /// Also a name that the user chose.
    Variable(String),
    /// `x` with an index.
    Argument(usize),
    /// A word of ours, such as "max".
    Operator(&'static str),
    /// Digits, perhaps with `-`, `/` and `.`.
    Number(String),
    /// A bracket, or a sign that stands alone.
    Sign(char),
    /// A relation or an operation, which has space around it. A line may break after it.
    Infix(&'static str),
    /// A line may break after it.
    Comma,
    /// Between the letters of a word. A line may break here.
    Gap,
    Matrix(Vec<Vec<Vec<Atom>>>),
    /// The part that is being talked about, such as a redex.
    Marked(Vec<Atom>),
}

#[derive(Clone, Debug)]
pub enum Piece {
    /// Our own words.
    Words(String),
    /// Words that say that something is gone.
    Success(&'static str),
    /// Words that say that something does not hold.
    Failure(&'static str),
    Math(Vec<Atom>),
}

#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<Piece>);

impl<T: Into<String>> From<T> for Line {
    fn from(words: T) -> Self {
        Self(vec![Piece::Words(words.into())])
    }
}

impl Line {
    pub fn then(mut self, next: impl Into<Line>) -> Self {
        for piece in next.into().0 {
            match (self.0.last_mut(), piece) {
                (Some(Piece::Math(atoms)), Piece::Math(more)) => atoms.extend(more),
                (_, piece) => self.0.push(piece),
            }
        }
        self
    }
}

/// Collects atoms until it has too many.
struct Formula {
    atoms: Vec<Atom>,
    notation: Notation,
    room: usize,
}

fn formula(notation: Notation, write: impl FnOnce(&mut Formula)) -> Line {
    let mut formula = Formula {
        atoms: Vec::new(),
        notation,
        room: ATOM_LIMIT,
    };
    write(&mut formula);
    formula
        .atoms
        .extend((formula.room == 0).then_some(Atom::Sign('…')));
    Line(vec![Piece::Math(formula.atoms)])
}

impl Formula {
    fn put(&mut self, atom: Atom) {
        if self.room > 0 {
            self.room -= 1;
            self.atoms.push(atom);
        }
    }

    /// The atoms that `write` adds, taken out again.
    fn apart(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Atom> {
        let start = self.atoms.len();
        write(self);
        self.atoms.split_off(start)
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: Atom,
        write: impl Fn(&mut Self, T),
    ) {
        for (i, item) in items.into_iter().enumerate() {
            if self.room == 0 {
                return;
            } else if i > 0 {
                self.put(between.clone());
            }
            write(self, item);
        }
    }

    fn around(&mut self, [open, close]: [char; 2], write: impl FnOnce(&mut Self)) {
        self.put(Atom::Sign(open));
        write(self);
        self.put(Atom::Sign(close));
    }

    /// Nothing, if there are no arguments.
    fn arguments<T>(
        &mut self,
        args: impl ExactSizeIterator<Item = T>,
        write: impl Fn(&mut Self, T),
    ) {
        if args.len() > 0 {
            self.around(['(', ')'], |this| this.list(args, Atom::Comma, write));
        }
    }

    fn symbol(&mut self, f: Symbol) {
        let plain = f.unmarked().name();
        self.put(
            match f.is_tuple() && f.name().strip_suffix('#') == Some(plain) {
                true => Atom::Function(plain, true),
                false => Atom::Function(f.name(), false),
            },
        );
    }

    fn number(&mut self, number: impl ToString) {
        self.put(Atom::Number(number.to_string()));
    }

    fn term(&mut self, term: &Term, marked: Option<&[usize]>) {
        let is_word = self.notation.is_word(term);
        if is_word && term.is_var() && self.notation == Notation::Words {
            return self.put(Atom::Sign('ε'));
        }
        self.subterm(term, is_word, marked);
    }

    fn subterm(&mut self, term: &Term, is_word: bool, marked: Option<&[usize]>) {
        if marked == Some(&[]) {
            let atoms = self.apart(|this| this.subterm(term, is_word, None));
            return self.atoms.push(Atom::Marked(atoms));
        }
        let Some(f) = term.root() else {
            return self.put(Atom::Variable(term.to_string()));
        };
        self.symbol(f);
        let below = |i: usize| marked.and_then(|position| position.strip_prefix(&[i]));
        match term.args() {
            [rest]
                if is_word
                    && (self.room == 0 || rest.is_var() && self.notation == Notation::Words) => {}
            [rest] if is_word => {
                self.put(Atom::Gap);
                self.subterm(rest, true, below(0));
            }
            args => self.arguments(args.iter().enumerate(), |this, (i, arg)| {
                this.subterm(arg, false, below(i))
            }),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Fraction(n, 1) => self.number(n),
            Expr::Fraction(n, d) => self.number(format!("{n}/{d}")),
            Expr::MinusInfinity => ['−', '∞'].into_iter().for_each(|c| self.put(Atom::Sign(c))),
            Expr::TooLarge => self.put(Atom::Sign('?')),
            Expr::Var(x) => self.put(Atom::Variable(x.to_string())),
            Expr::Argument(i) => self.put(Atom::Argument(i + 1)),
            Expr::Sum(summands) => {
                for (i, summand) in summands.iter().enumerate() {
                    match summand {
                        _ if i == 0 => self.expr(summand),
                        _ if let Some(less) = summand.subtrahend() => {
                            self.put(Atom::Infix("−"));
                            self.expr(&less);
                        }
                        _ => {
                            self.put(Atom::Infix("+"));
                            self.expr(summand);
                        }
                    }
                }
            }
            Expr::Product(factors) => self.list(factors, Atom::Sign('·'), Self::expr),
            Expr::ArcticSum(summands) => self.list(summands, Atom::Infix("⊕"), Self::expr),
            Expr::ArcticProduct(factors) => self.list(factors, Atom::Sign('⊗'), Self::expr),
            Expr::Tuple(parts) => self.arguments(parts.iter(), Self::expr),
            Expr::Negative(operand) => {
                self.put(Atom::Sign('−'));
                self.expr(operand);
            }
            Expr::Component(tuple, i) => {
                self.expr(tuple);
                self.number(format!(".{}", i + 1));
            }
            Expr::Letters(letters) => self.list(letters, Atom::Gap, |this, &f| this.symbol(f)),
            Expr::Frozen => self.put(Atom::Sign('*')),
            Expr::Max(branches) | Expr::Min(branches) => {
                let is_max = matches!(expr, Expr::Max(_));
                self.put(Atom::Operator(if is_max { "max" } else { "min" }));
                self.arguments(branches.iter(), Self::expr);
            }
            Expr::Matrix(rows) if self.room > 0 => {
                let mut cells = |row: &Vec<Expr>| {
                    row.iter()
                        .map(|cell| self.apart(|this| this.expr(cell)))
                        .collect()
                };
                let rows = rows.iter().map(&mut cells).collect();
                self.put(Atom::Matrix(rows));
            }
            Expr::Matrix(_) => {}
            Expr::Term(term) => self.term(term, None),
            Expr::Weighted(term, weight) => {
                self.term(term, None);
                self.put(Atom::Gap);
                self.around(['[', ']'], |this| this.expr(weight));
            }
            Expr::Apply(f, args) => {
                self.symbol(*f);
                self.arguments(args.iter(), Self::expr);
            }
            Expr::Hole => self.put(Atom::Sign('□')),
            Expr::Tower { context, base } => {
                self.around(['{', '}'], |this| this.expr(context));
                self.put(Atom::Sign('ⁿ'));
                self.around(['[', ']'], |this| this.expr(base));
            }
        }
    }
}

fn atom(atom: Atom) -> Line {
    Line(vec![Piece::Math(vec![atom])])
}

/// `sign` is that of a step in plain text.
pub fn arrow(sign: &'static str) -> Line {
    atom(match sign {
        "->" => Atom::Sign('→'),
        "->=" => Atom::Infix("→="),
        other => Atom::Infix(other),
    })
}

/// `marked` is the position of a subterm to set off.
pub fn term(term: &Term, marked: Option<&[usize]>, notation: Notation) -> Line {
    formula(notation, |formula| formula.term(term, marked))
}

pub fn rule(rule: &Rule, notation: Notation) -> Line {
    let side = |side| term(side, None, notation.for_rules());
    let infix = |sign| atom(Atom::Infix(sign));
    let arrow = infix(if rule.is_weak() { "→=" } else { "→" });
    let mut line = side(&rule.lhs).then(arrow).then(side(&rule.rhs));
    for (i, condition) in rule.conditions().iter().enumerate() {
        line = line
            .then(if i == 0 {
                infix("|")
            } else {
                atom(Atom::Comma)
            })
            .then(side(&condition.left))
            .then(infix(if condition.is_join { "→←" } else { "→*" }))
            .then(side(&condition.right));
    }
    line
}

pub fn line(phrase: &Phrase, outline: &Outline) -> Line {
    let notation = outline.notation.within(phrase);
    let piece = |inline: &Inline| match inline {
        Inline::Words(_) | Inline::Labels(_) | Inline::Position(_) => outline.spell(inline).into(),
        Inline::Symbol(f) => formula(notation, |formula| formula.symbol(*f)),
        Inline::Rule(own) => rule(own, notation),
        Inline::Math(expr) => formula(notation, |formula| formula.expr(expr)),
        Inline::Sign(sign) => atom(Atom::Infix(plain::sign(*sign))),
    };
    phrase.0.iter().map(piece).fold(Line::default(), Line::then)
}

pub fn statements(block: &Block, outline: &Outline) -> Vec<Line> {
    let assigned = |name: Atom, f: Symbol, filter: &Filter| {
        formula(Notation::Terms, |formula| {
            formula.put(name);
            formula.around(['(', ')'], |this| this.symbol(f));
            formula.put(Atom::Infix("="));
            match filter {
                Filter::Collapse(i) => formula.number(i + 1),
                Filter::Keep(kept) => formula.around(['[', ']'], |this| {
                    this.list(kept, Atom::Comma, |this, i| this.number(i + 1))
                }),
            }
        })
    };
    let function = |(f, value): &(Symbol, Expr)| {
        formula(Notation::Terms, |formula| {
            formula.around(['[', ']'], |this| this.symbol(*f));
            formula.arguments(0..f.arity(), |this, i| this.put(Atom::Argument(i + 1)));
            formula.put(Atom::Infix("="));
            formula.expr(value);
        })
    };
    let pi = |f: Symbol, filter: &Filter| assigned(Atom::Sign('π'), f, filter);
    match block {
        Block::Precedence { needed, .. } => precedence(&Hasse::new(needed)),
        Block::Filtering { needed, .. } => {
            needed.iter().map(|(f, filter)| pi(*f, filter)).collect()
        }
        Block::Projection(arguments) => arguments
            .iter()
            .map(|&(f, i)| pi(f, &Filter::Collapse(i)))
            .collect(),
        Block::Statuses(statuses) => {
            let status =
                |(f, status): &(Symbol, Filter)| assigned(Atom::Operator("status"), *f, status);
            statuses.iter().map(status).collect()
        }
        Block::Interpretation(functions) => functions.iter().map(function).collect(),
        Block::Facts(facts) => facts.iter().map(|fact| line(fact, outline)).collect(),
        // The writer sets these as parts of their own.
        Block::Prose(_) | Block::Table(_) => Vec::new(),
    }
}

/// Chains such as `a > b ≈ c > {d, e}`. A chain ends where the order branches or joins.
fn precedence(hasse: &Hasse) -> Vec<Line> {
    let mut above = vec![Vec::new(); hasse.classes.len()];
    for (class, below) in hasse.below.iter().enumerate() {
        below.iter().for_each(|&lower| above[lower].push(class));
    }
    let is_inner =
        |class: usize| matches!(above[class][..], [upper] if hasse.below[upper].len() == 1);
    let class = |formula: &mut Formula, class: &usize| {
        formula.list(&hasse.classes[*class], Atom::Infix("≈"), |this, f| {
            this.symbol(*f)
        });
    };
    let chain = |top: usize| {
        let (mut line, mut level) = (formula(Notation::Terms, |this| class(this, &top)), top);
        while !hasse.below[level].is_empty() {
            let below = &hasse.below[level];
            line = line.then(formula(Notation::Terms, |this| {
                this.put(Atom::Infix(">"));
                match &below[..] {
                    [only] => class(this, only),
                    _ => this.around(['{', '}'], |this| this.list(below, Atom::Comma, class)),
                }
            }));
            if !is_inner(below[0]) {
                break;
            }
            level = below[0];
        }
        line
    };
    let starts = |&class: &usize| {
        !is_inner(class) && (above[class].is_empty() || !hasse.below[class].is_empty())
    };
    // From the top down: a class comes once all those above it have come.
    let mut waiting: Vec<usize> = above.iter().map(Vec::len).collect();
    let mut order: Vec<usize> = (0..above.len())
        .filter(|&class| waiting[class] == 0)
        .collect();
    for next in 0..above.len() {
        for &lower in order
            .get(next)
            .map_or(&[][..], |&class| &hasse.below[class])
        {
            waiting[lower] -= 1;
            order.extend((waiting[lower] == 0).then_some(lower));
        }
    }
    order.into_iter().filter(starts).map(chain).collect()
}
