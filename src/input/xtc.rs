//! The XTC format. An element that the schema does not allow is an error: it may be a lost rule.

use super::builder::{Builder, Name};
use super::{Diagnostic, Feature, Reading, Span, Syntax, System, declarations, lint};
use crate::budget::Budget;
use crate::trs::{Condition, Map, Rule, Term};
use quick_xml::events::Event;

/// Elements of questions that we do not answer.
const REFUSED: [(&str, &str); 4] = [
    ("lambda", "higher-order rules"),
    ("application", "higher-order rules"),
    ("higherOrderSignature", "higher-order rules"),
    ("typeLevelRules", "higher-order rules"),
];

#[derive(PartialEq)]
enum Item {
    Open(String),
    Close,
    Text(String),
    /// A reference to an entity that the document type may declare.
    Entity(String),
    End,
}

pub fn parse(text: &str, reading: Reading, budget: &Budget) -> Result<System, Diagnostic> {
    let mut xml = quick_xml::Reader::from_str(text);
    xml.config_mut().expand_empty_elements = true;
    // The parser does not count a leading byte-order mark.
    let skipped = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let mut reader = Reader {
        xml,
        skipped,
        item: Item::End,
        span: 0..0,
        builder: Builder::new(text, Syntax::Xtc, budget),
        ignore_goal: reading.ignore_goal,
        has_doctype: false,
        spellings: Map::default(),
    };
    reader.advance()?;
    reader.problem()?;
    if reader.peek()? != &Item::End {
        return Err(reader.expected("the end of the file"));
    }
    lint::misspellings(&mut reader.builder);
    Ok(reader.builder.finish())
}

struct Reader<'a> {
    xml: quick_xml::Reader<&'a [u8]>,
    skipped: usize,
    item: Item,
    span: Span,
    builder: Builder<'a>,
    ignore_goal: bool,
    has_doctype: bool,
    /// How each variable and each declared symbol was written, by its element and clean name.
    spellings: Map<(&'static str, String), String>,
}

impl Reader<'_> {
    fn advance(&mut self) -> Result<(), Diagnostic> {
        self.item = loop {
            let start = self.skipped + self.xml.buffer_position() as usize;
            let event = self.xml.read_event();
            self.span = start..self.skipped + self.xml.buffer_position() as usize;
            let malformed =
                |why: String| Diagnostic::error(self.span.clone(), format!("malformed XML: {why}"));
            match event.map_err(|error| malformed(error.to_string()))? {
                Event::Start(tag) => {
                    let name = tag.local_name().as_ref().to_owned();
                    if name == "problem"
                        && let Some(kind) = tag
                            .try_get_attribute("type")
                            .map_err(|e| malformed(e.to_string()))?
                    {
                        declarations::goal(&kind.value, self.span.clone(), self.ignore_goal)?;
                    }
                    break Item::Open(name);
                }
                Event::End(_) => break Item::Close,
                Event::Text(text) => break Item::Text(text.to_string()),
                Event::CData(text) => break Item::Text(text.to_string()),
                Event::GeneralRef(entity) => {
                    let written = format!("&{};", &*entity);
                    break match quick_xml::escape::unescape(&written) {
                        Ok(text) => Item::Text(text.into_owned()),
                        Err(_) if self.has_doctype && !entity.is_char_ref() => {
                            Item::Entity(written)
                        }
                        Err(error) => return Err(malformed(error.to_string())),
                    };
                }
                Event::DocType(_) => self.has_doctype = true,
                Event::Eof => break Item::End,
                _ => {}
            }
        };
        Ok(())
    }

    /// The next item that is not white space.
    fn peek(&mut self) -> Result<&Item, Diagnostic> {
        while matches!(&self.item, Item::Text(text) if text.chars().all(super::lexer::is_blank)) {
            self.advance()?;
        }
        Ok(&self.item)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match &self.item {
            Item::Open(name) => match REFUSED.iter().find(|(tag, _)| tag == name) {
                Some((_, what)) => {
                    return Diagnostic::unsupported(
                        self.span.clone(),
                        format!("{what} (<{name}>)"),
                    );
                }
                None => format!("<{name}>"),
            },
            Item::Entity(name) => {
                let what = format!("entities of the document type ({name})");
                return Diagnostic::unsupported(self.span.clone(), what)
                    .help("write out what they stand for, as `xmllint --noent` does");
            }
            Item::Close => "a closing tag".into(),
            Item::Text(text) => format!("the text `{}`", text.trim()),
            Item::End => "the end of the file".into(),
        };
        Diagnostic::error(self.span.clone(), format!("expected {what}, found {found}"))
    }

    fn at(&mut self, tag: &str) -> Result<bool, Diagnostic> {
        Ok(matches!(self.peek()?, Item::Open(name) if name == tag))
    }

    /// Reads `<tag>`, its content and `</tag>`, and also returns their span.
    fn element<T>(
        &mut self,
        tag: &str,
        content: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<(T, Span), Diagnostic> {
        if !self.at(tag)? {
            return Err(self.expected(&format!("<{tag}>")));
        }
        let start = self.span.start;
        self.advance()?;
        let value = content(self)?;
        if self.peek()? != &Item::Close {
            let inside = if tag == "rules" { "<rule> or " } else { "" };
            return Err(self.expected(&format!("{inside}</{tag}>")));
        }
        let span = start..self.span.end;
        self.advance()?;
        Ok((value, span))
    }

    fn text(&mut self, tag: &str) -> Result<(String, Span), Diagnostic> {
        self.element(tag, |reader| {
            let mut whole = String::new();
            while let Item::Text(piece) = &reader.item {
                whole.push_str(piece);
                reader.advance()?;
            }
            Ok(whole)
        })
    }

    fn name(&mut self, tag: &str) -> Result<Name<'static>, Diagnostic> {
        let (text, span) = self.text(tag)?;
        Name::new(text.trim().to_owned(), span)
    }

    /// Like `name`, and tells whether cleaning has merged it with a different name in such a tag.
    fn distinct_name(
        &mut self,
        tag: &'static str,
    ) -> Result<(Name<'static>, Option<String>), Diagnostic> {
        let (text, span) = self.text(tag)?;
        let name = Name::new(text.trim().to_owned(), span)?;
        // A line break inside the element shows that the white space is indentation.
        let written = if text.contains('\n') {
            text.trim()
        } else {
            &text
        };
        let other = self
            .spellings
            .insert((tag, name.text.to_string()), written.into());
        let clash = other.filter(|other| other != written).map(|other| {
            format!("`{written}` and `{other}` differ only in white space or invisible characters")
        });
        Ok((name, clash))
    }

    /// Reads `<tag>` if it comes next.
    fn optional(
        &mut self,
        tag: &str,
        content: impl FnOnce(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        if self.at(tag)? {
            self.element(tag, content)?;
        }
        Ok(())
    }

    /// Moves to the end of the current element.
    fn skip(&mut self) -> Result<(), Diagnostic> {
        let mut depth = 0usize;
        loop {
            match self.item {
                Item::Open(_) => depth += 1,
                Item::Close if depth > 0 => depth -= 1,
                Item::Close | Item::End => return Ok(()),
                Item::Text(_) | Item::Entity(_) => {}
            }
            self.advance()?;
        }
    }

    fn problem(&mut self) -> Result<(), Diagnostic> {
        if self.at("trs")? {
            return self.optional("trs", Self::trs);
        }
        let content = |reader: &mut Self| {
            reader.element("trs", Self::trs)?;
            if reader.at("strategy")? {
                let name = reader.name("strategy")?;
                reader.builder.declare_strategy(
                    declarations::strategy(&name.text, name.span.clone())?,
                    name.span,
                )?;
            }
            reader.optional("startterm", Self::start_terms)?;
            reader.optional("status", Self::skip)?;
            reader.optional("metainformation", Self::skip)
        };
        self.element("problem", content).map(drop)
    }

    fn start_terms(&mut self) -> Result<(), Diagnostic> {
        while self.peek()? != &Item::Close {
            let Item::Open(kind) = &self.item else {
                return Err(self.expected("<full>, <constructor-based> or <automaton>"));
            };
            let kind = kind.clone();
            declarations::start_terms(&kind, self.span.clone(), self.ignore_goal)?;
            self.element(&kind, Self::skip)?;
        }
        Ok(())
    }

    fn trs(&mut self) -> Result<(), Diagnostic> {
        self.element("rules", |reader| {
            while reader.at("rule")? || reader.at("relrules")? {
                reader.rules(false)?;
                reader.optional("relrules", |reader| reader.rules(true))?;
            }
            Ok(())
        })?;
        self.optional("relrules", |reader| reader.rules(true))?;
        self.optional("signature", |reader| {
            while reader.at("funcsym")? {
                reader.element("funcsym", Self::declaration)?;
            }
            Ok(())
        })?;
        self.optional("comment", Self::skip)?;
        self.condition_type()
    }

    fn rules(&mut self, are_weak: bool) -> Result<(), Diagnostic> {
        while self.at("rule")? {
            let ((rule, conditions), span) =
                self.element("rule", |reader| Ok((reader.sides()?, reader.conditions()?)))?;
            self.builder
                .qualified_rule(rule.weak_if(are_weak), conditions, span)?;
        }
        Ok(())
    }

    fn sides(&mut self) -> Result<Rule, Diagnostic> {
        Ok(Rule::new(self.term_in("lhs", 1)?, self.term_in("rhs", 1)?))
    }

    /// They are oriented until `condition_type` finds otherwise.
    fn conditions(&mut self) -> Result<Vec<Condition>, Diagnostic> {
        let mut conditions = Vec::new();
        self.optional("conditions", |reader| {
            while reader.at("condition")? {
                let (
                    Rule {
                        lhs: left,
                        rhs: right,
                        ..
                    },
                    _,
                ) = reader.element("condition", Self::sides)?;
                conditions.push(Condition {
                    left,
                    right,
                    is_join: false,
                });
            }
            Ok(())
        })?;
        Ok(conditions)
    }

    fn condition_type(&mut self) -> Result<(), Diagnostic> {
        let mut features = self.builder.system.features().into_iter();
        let Some((_, first)) = features.find(|(feature, _)| *feature == Feature::Conditions) else {
            return self.optional("conditiontype", Self::skip);
        };
        if !self.at("conditiontype")? {
            let message = "there is no <conditiontype>, so conditions are read as oriented";
            let warning = Diagnostic::warning(first, message)
                .help("end <trs> with <conditiontype>ORIENTED</conditiontype>, or with JOIN");
            self.builder.system.warnings.push(warning);
            return Ok(());
        }
        let name = self.name("conditiontype")?;
        let is_join = declarations::condition_type(&name.text, name.span)?;
        for rule in &mut self.builder.system.rules {
            let typed = |condition: &Condition| Condition {
                is_join,
                ..condition.clone()
            };
            *rule = rule
                .clone()
                .provided(rule.conditions().iter().map(typed).collect());
        }
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Diagnostic> {
        let ((name, clash), arity) = (self.distinct_name("name")?, self.name("arity")?);
        if let Some(message) = clash {
            return Err(Diagnostic::error(name.span, message)
                .help("the signature declares two symbols, so rename one of them"));
        }
        let arity = declarations::arity(&arity.text, arity.span)?;
        let f = self.builder.symbol(&name, arity)?;
        if self.at("theory")? {
            let word = self.name("theory")?;
            let axioms = declarations::axioms(&word.text, word.span.clone())?;
            self.builder.declare_axioms(f, axioms, word.span)?;
        }
        if self.at("replacementmap")? {
            let (numbers, span) = self.element("replacementmap", |reader| {
                let mut numbers = Vec::new();
                while reader.at("entry")? {
                    numbers.push(reader.name("entry")?);
                }
                Ok(numbers)
            })?;
            self.builder.declare_active(f, &numbers, span)?;
        }
        Ok(())
    }

    fn term_in(&mut self, tag: &str, depth: usize) -> Result<Term, Diagnostic> {
        Ok(self.element(tag, |reader| reader.term(depth))?.0)
    }

    fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        self.builder.enter(depth, &self.span)?;
        if self.at("var")? {
            let (name, clash) = self.distinct_name("var")?;
            self.builder.system.warnings.extend(clash.map(|message| {
                Diagnostic::warning(name.span.clone(), message)
                    .help("they are read as one variable")
            }));
            return Ok(self.builder.var(&name));
        }
        let content = |reader: &mut Self| {
            let (name, mut args) = (reader.name("name")?, Vec::new());
            while reader.at("arg")? {
                args.push(reader.term_in("arg", depth + 1)?);
            }
            reader.builder.app(&name, args)
        };
        Ok(self.element("funapp", content)?.0)
    }
}
