//! Reads the function of a symbol: one on numbers, such as `2x + max(y^2, 1/2)`, or an affine one on
//! vectors, such as `[1 1; 0 1]x + [0; 1]` or `[0 -∞; 1 0]⊗x`.

use super::function::too_large;
use super::{Function, Pin, Slip, SlipKind, diagonal};
use crate::orders::matrix::{Affine, MINUS_INFINITY, Matrix, Semiring};
use crate::text::{clipped, count, join};
use crate::trs::Symbol;

/// Bounds the recursion.
const MAX_LENGTH: usize = 1_000;
/// A product of matrices takes cubic time.
const MAX_DIMENSION: usize = 32;
pub const MAX_COMPONENTS: usize = 8;

const MINUS: &[&str] = &["-", "−", "–"];
/// Subtraction that is cut off at 0.
const MONUS: &[&str] = &["∸"];
const TIMES: &[&str] = &["*", "·", "×", "∗", "⋅", "\\cdot"];
const ARCTIC_PLUS: &[&str] = &["⊕", "(+)"];
const ARCTIC_TIMES: &[&str] = &["⊗", "(*)"];
const INFINITY: &[&str] = &["∞", "inf"];

type Read<T> = Result<T, Slip>;

/// Reads the function `text` for `f`. Without `parameters`, the arguments are called x1, x2 and so on, or
/// else x, y and z.
pub fn parse(f: Symbol, parameters: Option<&[&str]>, text: &str) -> Read<Pin> {
    let Some(names) = parameters else {
        let numbered = Vec::from_iter((1..=f.arity()).map(|i| format!("x{i}")));
        let numbered = Vec::from_iter(numbered.iter().map(String::as_str));
        return parse(f, Some(&numbered), text).or_else(|slip| {
            match ["x", "y", "z"].get(..f.arity()) {
                Some(letters) if !text.contains("x1") => parse(f, Some(letters), text),
                _ => Err(slip),
            }
        });
    };
    if names.len() != f.arity() {
        let why = format!(
            "`{f}` has {}, not {}",
            count(f.arity(), "argument"),
            names.len()
        );
        return Err(Slip::new(SlipKind::Stale, why));
    } else if let Some(name) = names.iter().find(|name| !super::head::is_parameter(name)) {
        let why = format!(
            "the name of an argument is a letter, perhaps followed by letters and digits, and `{}` is not",
            clipped(name, 40)
        );
        return Err(why.into());
    } else if let Some((_, name)) = names
        .iter()
        .enumerate()
        .find(|(i, name)| names[..*i].contains(name))
    {
        return Err(format!("two arguments are called `{name}`").into());
    } else if text.len() > MAX_LENGTH {
        let why = format!("the function is longer than the limit of {MAX_LENGTH} bytes");
        return Err(Slip::new(SlipKind::Limit, why));
    }
    let mut reader = Reader {
        rest: text.trim(),
        names,
    };
    let marks = [ARCTIC_PLUS, ARCTIC_TIMES, &["∞", "-inf"]];
    let semiring = match marks.concat().iter().any(|mark| text.contains(mark)) {
        true => Semiring::Arctic,
        false => Semiring::Natural,
    };
    let pin = match text.contains('[') {
        true => Pin::Matrix(f, semiring, reader.affine(semiring)?),
        false => Pin::Function(f, reader.sum()?),
    };
    match reader.rest {
        "" => Ok(pin),
        _ => Err(reader.expected("`+`")),
    }
}

struct Reader<'a> {
    rest: &'a str,
    names: &'a [&'a str],
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

impl Reader<'_> {
    fn eat(&mut self, spellings: &[&str]) -> bool {
        let after = spellings
            .iter()
            .find_map(|spelling| self.rest.strip_prefix(spelling));
        after
            .inspect(|after| self.rest = after.trim_start())
            .is_some()
    }

    fn expected(&self, what: &str) -> Slip {
        let word: String = self
            .rest
            .chars()
            .take_while(|c| c.is_alphanumeric())
            .collect();
        Slip::from(match self.rest {
            "" => format!("expected {what} at the end"),
            _ if self.names.contains(&&*word) => format!("expected {what} before `{word}`"),
            _ if word.starts_with(char::is_alphabetic) && self.names.is_empty() => {
                format!("`{word}` is no argument: a constant has none")
            }
            _ if word.starts_with(char::is_alphabetic) => {
                format!(
                    "`{word}` is none of the arguments {}",
                    join(self.names, ", ")
                )
            }
            rest => format!("expected {what} before `{}`", clipped(rest, 40)),
        })
    }

    fn digits(&mut self) -> &str {
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - after.len()];
        self.rest = after.trim_start();
        digits
    }

    fn natural(&mut self) -> Read<Option<i128>> {
        let digits = Some(self.digits()).filter(|digits| !digits.is_empty());
        digits
            .map(|digits| digits.parse().map_err(|_| too_large()))
            .transpose()
    }

    /// Moves over a point that digits follow.
    fn point(&mut self) -> bool {
        self.rest.strip_prefix('.').is_some_and(starts_with_digit) && self.eat(&["."])
    }

    fn number(&mut self) -> Read<Option<Function>> {
        let signs = [("½", 1, 2), ("⅓", 1, 3), ("¼", 1, 4), ("¾", 3, 4)];
        if let Some((_, n, d)) = signs.into_iter().find(|(sign, ..)| self.eat(&[sign])) {
            return Ok(Some(Function::number(n, d)));
        }
        let whole = self.digits().to_owned();
        if whole.is_empty() {
            return Ok(None);
        }
        let decimals = if self.point() { self.digits() } else { "" };
        let number = (whole + decimals)
            .parse()
            .ok()
            .zip(10i128.checked_pow(decimals.len() as u32));
        let (numerator, denominator) = number.ok_or_else(too_large)?;
        Ok(Some(Function::number(numerator, denominator)))
    }

    /// Reads the longest argument name that matches, so that `xy` is a product unless an argument has that name.
    fn argument(&mut self) -> Option<usize> {
        let names = self.names;
        let fitting = names
            .iter()
            .enumerate()
            .filter(|(_, name)| self.rest.starts_with(**name));
        let (i, name) = fitting.max_by_key(|(_, name)| name.len())?;
        // `x2` is more likely a misspelt name than twice x.
        (!starts_with_digit(&self.rest[name.len()..]) && self.eat(&[name])).then_some(i)
    }

    fn sum(&mut self) -> Read<Function> {
        let (mut is_negative, mut is_cut_off) = (self.eat(MINUS), false);
        let mut sum: Option<Function> = None;
        loop {
            let mut summand = self.product()?;
            if is_negative {
                summand = summand.multiply(&Function::number(-1, 1))?;
            }
            let mut total = match sum {
                Some(sum) => sum.add(&summand)?,
                None => summand,
            };
            if is_cut_off {
                total = total.maximum(&Function::number(0, 1))?;
            }
            is_cut_off = self.eat(MONUS);
            is_negative = is_cut_off || self.eat(MINUS);
            if !is_negative && !self.eat(&["+"]) {
                return Ok(total);
            }
            sum = Some(total);
        }
    }

    fn required(&mut self) -> Read<Function> {
        self.power()?
            .ok_or_else(|| self.expected("a number or an argument"))
    }

    fn product(&mut self) -> Read<Function> {
        let mut product = self.required()?;
        loop {
            let factor = if self.eat(&["/"]) {
                let divisor = self.natural()?.filter(|&n| n > 0);
                Function::number(1, divisor.ok_or("a divisor is a whole number above 0")?)
            } else if self.eat(TIMES) {
                self.required()?
            } else if self.rest.starts_with(char::is_numeric) {
                // Two numbers side by side are a typo or a mixed number, and not a product.
                return Ok(product);
            } else if let Some(factor) = self.power()? {
                factor
            } else {
                return Ok(product);
            };
            product = product.multiply(&factor)?;
        }
    }

    /// What follows an opening bracket, up to the closing one.
    fn list(&mut self, close: &str) -> Read<Vec<Function>> {
        let mut parts = vec![self.sum()?];
        while self.eat(&[","]) {
            parts.push(self.sum()?);
        }
        let is_closed = self.eat(&[close]);
        is_closed
            .then_some(parts)
            .ok_or_else(|| self.expected(&format!("`{close}`")))
    }

    fn extremum(
        &mut self,
        close: &str,
        of: fn(&Function, &Function) -> Read<Function>,
    ) -> Read<Function> {
        let mut parts = self.list(close)?;
        let first = parts.remove(0);
        parts.iter().try_fold(first, |all, part| of(&all, part))
    }

    fn base(&mut self) -> Read<Option<Function>> {
        for (open, close) in [("(", ")"), ("{", "}"), (" (", ")"), (" {", "}")] {
            if self.eat(&[&format!("max{open}")]) {
                return self.extremum(close, Function::maximum).map(Some);
            } else if self.eat(&[&format!("min{open}")]) {
                return self.extremum(close, Function::minimum).map(Some);
            }
        }
        let too_wide = || {
            Slip::new(
                SlipKind::Limit,
                format!("a tuple has the components 1 to {MAX_COMPONENTS} at most"),
            )
        };
        if let Some(i) = self.argument() {
            let component = if self.point() {
                self.natural()?
            } else {
                Some(1)
            };
            let component = component.filter(|k| (1..=MAX_COMPONENTS as i128).contains(k));
            Ok(Some(Function::argument(
                i,
                component.ok_or_else(too_wide)? as usize - 1,
            )))
        } else if self.eat(&["("]) {
            let mut parts = self.list(")")?;
            match parts.len() {
                1 => Ok(parts.pop()),
                2..=MAX_COMPONENTS => Function::tuple(&parts).map(Some),
                _ => Err(too_wide()),
            }
        } else {
            self.number()
        }
    }

    fn power(&mut self) -> Read<Option<Function>> {
        let Some(base) = self.base()? else {
            return Ok(None);
        };
        let raised = ["²", "³", "⁴"].iter().position(|sign| self.eat(&[sign]));
        let exponent = if let Some(i) = raised {
            i as i128 + 2
        } else if self.eat(&["^", "**"]) {
            let is_braced = self.eat(&["{"]);
            if self.rest.starts_with(char::is_alphabetic) || self.rest.starts_with('(') {
                return Err(Slip::new(
                    SlipKind::Limit,
                    "only a number can be an exponent",
                ));
            }
            let exponent = self.natural()?.filter(|_| !is_braced || self.eat(&["}"]));
            exponent.ok_or_else(|| self.expected("a number as the exponent"))?
        } else {
            return Ok(Some(base));
        };
        let exponent = u8::try_from(exponent).map_err(|_| too_large())?;
        (0..exponent)
            .try_fold(Function::number(1, 1), |power, _| power.multiply(&base))
            .map(Some)
    }

    fn matrix(&mut self) -> Read<Option<Matrix>> {
        if !self.eat(&["["]) {
            return Ok(None);
        }
        if self.rest.starts_with('[') {
            let mut rows = Vec::new();
            while let Some(more) = self.matrix()? {
                rows.extend(more);
                self.eat(&[",", ";"]);
            }
            return self
                .eat(&["]"])
                .then_some(Some(rows))
                .ok_or_else(|| self.expected("`]`"));
        }
        let mut rows = vec![Vec::new()];
        while rows[0].is_empty() || !self.eat(&["]"]) {
            if self.eat(&[";"]) {
                rows.push(Vec::new());
            }
            let sign = if self.eat(MINUS) { -1 } else { 1 };
            let entry = match sign < 0 && self.eat(INFINITY) {
                true => MINUS_INFINITY,
                false => {
                    sign * self
                        .natural()?
                        .ok_or_else(|| self.expected("a number, `;` or `]`"))?
                }
            };
            rows.last_mut().into_iter().for_each(|row| row.push(entry));
            self.eat(&[","]);
        }
        Ok(Some(rows))
    }

    /// An argument without a matrix is multiplied by the identity. If every matrix lacks the same last rows,
    /// those are zero, as the explorer shows them.
    fn affine(&mut self, semiring: Semiring) -> Read<Affine<usize>> {
        let mut summands = Vec::new();
        while summands.is_empty() || self.eat(&["+"]) || self.eat(ARCTIC_PLUS) {
            let matrix = self.matrix()?;
            let _ = self.eat(TIMES) || self.eat(ARCTIC_TIMES);
            let argument = self.argument();
            if matrix.is_none() && argument.is_none() {
                return Err(self.expected("a matrix or an argument"));
            } else if summands.iter().any(|(other, _)| *other == argument) {
                return Err("each argument, and the constant vector, may stand only once".into());
            }
            summands.push((argument, matrix));
        }
        let written = || {
            summands
                .iter()
                .filter_map(|(argument, matrix)| Some((argument, matrix.as_ref()?)))
        };
        let height = written().next().map_or(1, |(_, matrix)| matrix.len());
        let d = written()
            .find(|(argument, _)| argument.is_some())
            .map_or(height, |(_, matrix)| matrix[0].len());
        if d > MAX_DIMENSION {
            let why = format!("its dimension is above the limit of {MAX_DIMENSION}");
            return Err(Slip::new(SlipKind::Limit, why));
        }
        let mut affine = Affine {
            constant: vec![vec![semiring.zero()]; d],
            coefficients: Vec::new(),
        };
        for (argument, matrix) in summands {
            let columns = argument.map_or(1, |_| d);
            let fits = |it: &Matrix| {
                it.len() == height && height <= d && it.iter().all(|row| row.len() == columns)
            };
            if !matrix.as_ref().is_none_or(fits) {
                return Err("matrices are square and vectors are columns, all of one height, as in `[1 1; 0 1]x + [0; 1]`".into());
            }
            let mut matrix = matrix.unwrap_or_else(|| diagonal(semiring, d, semiring.one()));
            matrix.resize(d, vec![semiring.zero(); columns]);
            match argument {
                Some(i) => affine.coefficients.push((i, matrix)),
                None => affine.constant = matrix,
            }
        }
        affine
            .coefficients
            .retain(|(_, matrix)| matrix.iter().flatten().any(|&n| n != semiring.zero()));
        affine.coefficients.sort_by_key(|(i, _)| *i);
        Ok(affine)
    }
}
