//! Reads the function of a symbol: a polynomial such as `2x + y^2 + 1`, or an affine function on
//! vectors such as `[1 1; 0 1]x + [0; 1]`.

use super::Pin;
use crate::orders::matrix::{Affine, Matrix};
use crate::orders::polynomial::{MAX_DEGREE, Polynomial};
use crate::text::{count, join};
use crate::trs::{Side, Symbol};

/// Bounds the recursion.
const MAX_LENGTH: usize = 1_000;
const TOO_LARGE: &str = "a number in it is too large";

type Read<T> = Result<T, String>;

/// Reads the function `text` for `f`. Without `parameters`, the arguments are called x1, x2 and so on.
pub fn parse(f: Symbol, parameters: Option<&str>, text: &str) -> Read<Pin> {
    let names: Vec<String> = match parameters {
        Some(list) => list
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .map(String::from)
            .collect(),
        None => (0..f.arity()).map(|i| argument(&i)).collect(),
    };
    if names.len() != f.arity() {
        return Err(format!(
            "`{f}` has {}, not {}",
            count(f.arity(), "argument"),
            names.len()
        ));
    } else if let Some(name) = names
        .iter()
        .find(|name| !name.starts_with(char::is_alphabetic))
    {
        return Err(format!(
            "the name of an argument starts with a letter, and `{name}` does not"
        ));
    } else if let Some((_, name)) = names
        .iter()
        .enumerate()
        .find(|(i, name)| names[..*i].contains(name))
    {
        return Err(format!("two arguments are called `{name}`"));
    } else if text.len() > MAX_LENGTH {
        return Err(format!(
            "the function is longer than the limit of {MAX_LENGTH} bytes"
        ));
    }
    let mut reader = Reader {
        rest: text.trim(),
        names: &names,
    };
    let pin = match text.contains('[') {
        true => Pin::Matrix(f, reader.affine()?),
        false => Pin::Polynomial(f, reader.sum()?),
    };
    match reader.rest {
        "" => Ok(pin),
        _ => Err(reader.expected("`+`")),
    }
}

fn argument(i: &usize) -> String {
    format!("x{}", i + 1)
}

fn spell(f: Symbol, summands: impl Iterator<Item = String>) -> String {
    let sum = Some(join(summands, " + "))
        .filter(|sum| !sum.is_empty())
        .unwrap_or("0".into());
    match f.arity() {
        0 => format!("[{f}] = {sum}"),
        n => format!("[{f}]({}) = {sum}", join((0..n).map(|i| argument(&i)), ",")),
    }
}

pub fn spell_polynomial(f: Symbol, polynomial: &Polynomial<usize>) -> String {
    let (constant, products): (Vec<_>, Vec<_>) = polynomial
        .0
        .iter()
        .partition(|(monomial, _)| monomial.is_empty());
    let product = |(monomial, &c): (&Vec<usize>, &i128)| {
        let coefficient = (c != 1 || monomial.is_empty()).then(|| c.to_string());
        let power = |run: &[usize]| match run.len() {
            1 => argument(&run[0]),
            n => format!("{}^{n}", argument(&run[0])),
        };
        let powers = monomial.chunk_by(|a, b| a == b).map(power);
        join(coefficient.into_iter().chain(powers), "*")
    };
    spell(f, products.into_iter().chain(constant).map(product))
}

pub fn spell_affine(f: Symbol, affine: &Affine<usize>) -> String {
    let grid =
        |matrix: &Matrix| format!("[{}]", join(matrix.iter().map(|row| join(row, " ")), "; "));
    let products = affine
        .coefficients
        .iter()
        .map(|(i, matrix)| format!("{}*{}", grid(matrix), argument(i)));
    spell(f, products.chain([grid(&affine.constant)]))
}

struct Reader<'a> {
    rest: &'a str,
    names: &'a [String],
}

fn constant(n: i128) -> Polynomial<usize> {
    Polynomial::new([(Vec::new(), n)])
}

fn times(p: &Polynomial<usize>, q: &Polynomial<usize>) -> Read<Polynomial<usize>> {
    if p.degree() + q.degree() > MAX_DEGREE {
        return Err(format!("its degree is above the limit of {MAX_DEGREE}"));
    }
    p.times(q, 1, Side::Right).ok_or(TOO_LARGE.into())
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

    fn expected(&self, what: &str) -> String {
        let word: String = self
            .rest
            .chars()
            .take_while(|c| c.is_alphanumeric())
            .collect();
        match self.rest {
            "" => format!("expected {what} at the end"),
            _ if word.starts_with(char::is_alphabetic) && self.names.is_empty() => {
                format!("`{word}` is no argument: a constant has none")
            }
            _ if word.starts_with(char::is_alphabetic) => format!(
                "`{word}` is none of the arguments {}",
                join(self.names, ", ")
            ),
            rest if rest.starts_with(['/', '.']) => "coefficients are natural numbers".into(),
            rest => format!("expected {what} before `{rest}`"),
        }
    }

    fn number(&mut self) -> Read<Option<i128>> {
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - after.len()];
        self.rest = after.trim_start();
        (!digits.is_empty())
            .then(|| digits.parse().map_err(|_| TOO_LARGE.into()))
            .transpose()
    }

    /// Reads the longest argument name that matches, so that `xy` is a product unless an argument has that name.
    fn argument(&mut self) -> Option<usize> {
        let names = self.names;
        let fitting = names
            .iter()
            .enumerate()
            .filter(|(_, name)| self.rest.starts_with(name.as_str()));
        let (i, name) = fitting.max_by_key(|(_, name)| name.len())?;
        // `x2` is more likely a misspelt name than twice x.
        let is_whole = !self.rest[name.len()..].starts_with(|c: char| c.is_ascii_digit());
        (is_whole && self.eat(&[name])).then_some(i)
    }

    fn sum(&mut self) -> Read<Polynomial<usize>> {
        let mut sum = constant(0);
        let mut sign = if self.eat(&["-", "−"]) { -1 } else { 1 };
        loop {
            sum = sum.plus(&self.product(sign)?).ok_or(TOO_LARGE)?;
            sign = if self.eat(&["+"]) {
                1
            } else if self.eat(&["-", "−"]) {
                -1
            } else {
                return Ok(sum);
            };
        }
    }

    fn product(&mut self, sign: i128) -> Read<Polynomial<usize>> {
        let (mut product, mut is_required) = (constant(sign), true);
        loop {
            // Two numbers side by side are a typo, not a product.
            let may_follow = is_required || !self.rest.starts_with(|c: char| c.is_ascii_digit());
            match if may_follow { self.power()? } else { None } {
                Some(factor) => product = times(&product, &factor)?,
                None if is_required => return Err(self.expected("a number or an argument")),
                None => return Ok(product),
            }
            is_required = self.eat(&["*", "·", "×"]);
        }
    }

    fn power(&mut self) -> Read<Option<Polynomial<usize>>> {
        let base = if let Some(n) = self.number()? {
            constant(n)
        } else if let Some(i) = self.argument() {
            Polynomial::new([(vec![i], 1)])
        } else if self.eat(&["("]) {
            let inner = self.sum()?;
            self.eat(&[")"])
                .then_some(inner)
                .ok_or_else(|| self.expected("`)`"))?
        } else {
            return Ok(None);
        };
        let exponent = if self.eat(&["^", "**"]) {
            self.number()?
                .ok_or_else(|| self.expected("a number as the exponent"))?
        } else if self.eat(&["²"]) {
            2
        } else if self.eat(&["³"]) {
            3
        } else {
            1
        };
        let exponent = u8::try_from(exponent).map_err(|_| TOO_LARGE)?;
        (0..exponent)
            .try_fold(constant(1), |power, _| times(&power, &base))
            .map(Some)
    }

    fn matrix(&mut self) -> Read<Option<Matrix>> {
        if !self.eat(&["["]) {
            return Ok(None);
        }
        let mut rows = vec![Vec::new()];
        while !self.eat(&["]"]) {
            if self.eat(&[";"]) {
                rows.push(Vec::new());
            }
            let sign = if self.eat(&["-", "−"]) { -1 } else { 1 };
            let entry = self
                .number()?
                .ok_or_else(|| self.expected("a number, `;` or `]`"))?;
            rows.last_mut()
                .into_iter()
                .for_each(|row| row.push(sign * entry));
            self.eat(&[","]);
        }
        Ok(Some(rows))
    }

    /// Reads an affine function. An argument without a matrix is multiplied by the identity.
    fn affine(&mut self) -> Read<Affine<usize>> {
        let mut summands = Vec::new();
        while summands.is_empty() || self.eat(&["+"]) {
            let matrix = self.matrix()?;
            self.eat(&["*", "·", "×"]);
            let argument = self.argument();
            if matrix.is_none() && argument.is_none() {
                return Err(self.expected("a matrix or an argument"));
            } else if summands.iter().any(|(other, _)| *other == argument) {
                return Err("each argument, and the constant vector, may stand only once".into());
            }
            summands.push((argument, matrix));
        }
        let d = summands
            .iter()
            .find_map(|(_, matrix)| matrix.as_ref())
            .map_or(1, Vec::len);
        let mut affine = Affine {
            constant: vec![vec![0]; d],
            coefficients: Vec::new(),
        };
        for (argument, matrix) in summands {
            let (matrix, columns) = (
                matrix.unwrap_or_else(|| super::diagonal(d, 1)),
                argument.map_or(1, |_| d),
            );
            if matrix.len() != d || matrix.iter().any(|row| row.len() != columns) {
                return Err("matrices are square and vectors are columns, all of one height, as in `[1 1; 0 1]x + [0; 1]`".into());
            }
            match argument {
                Some(i) => affine.coefficients.push((i, matrix)),
                None => affine.constant = matrix,
            }
        }
        affine.coefficients.sort_by_key(|(i, _)| *i);
        Ok(affine)
    }
}
