//! The XTC format. The reader follows the schema strictly: a stray element may be a lost rule.

use super::builder::{self, Builder, Name};
use super::{Diagnostic, Span, Syntax, System};
use crate::budget::Budget;
use crate::trs::Term;
use quick_xml::events::Event;

/// Elements that change the question.
const REFUSED: [(&str, &str); 9] = [
    ("relrules", "relative rules"),
    ("conditions", "conditional rules"),
    ("conditiontype", "conditional rules"),
    ("theory", "equational theories"),
    ("replacementmap", "context-sensitive rewriting"),
    ("lambda", "higher-order rules"),
    ("application", "higher-order rules"),
    ("higherOrderSignature", "higher-order rules"),
    ("startterm", "restricted start terms"),
];

#[derive(PartialEq)]
enum Item {
    Open(String),
    Close,
    Text(String),
    End,
}

pub fn parse(text: &str, budget: &Budget) -> Result<System, Diagnostic> {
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
    };
    reader.advance()?;
    reader.problem()?;
    if reader.peek()? != &Item::End {
        return Err(reader.expected("the end of the file"));
    }
    Ok(reader.builder.finish())
}

struct Reader<'a> {
    xml: quick_xml::Reader<&'a [u8]>,
    skipped: usize,
    item: Item,
    span: Span,
    builder: Builder<'a>,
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
                    let name = tag.name().as_ref().to_owned();
                    if name == "problem"
                        && let Some(kind) = tag
                            .try_get_attribute("type")
                            .map_err(|e| malformed(e.to_string()))?
                        && kind.value != "termination"
                    {
                        return Err(Diagnostic::unsupported(
                            self.span.clone(),
                            format!("{} problems", kind.value),
                        ));
                    }
                    break Item::Open(name);
                }
                Event::End(_) => break Item::Close,
                Event::Text(text) => break Item::Text(text.to_string()),
                Event::CData(text) => break Item::Text(text.to_string()),
                Event::GeneralRef(entity) => {
                    let written = format!("&{};", &*entity);
                    let text = quick_xml::escape::unescape(&written)
                        .map_err(|e| malformed(e.to_string()))?;
                    break Item::Text(text.into_owned());
                }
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

    fn name(&mut self, tag: &str) -> Result<Name<'static>, Diagnostic> {
        let (text, span) = self.element(tag, |reader| {
            let mut whole = String::new();
            while let Item::Text(piece) = &reader.item {
                whole.push_str(piece);
                reader.advance()?;
            }
            Ok(whole)
        })?;
        Name::new(text.trim().to_owned(), span)
    }

    fn skip_optional(&mut self, tag: &str) -> Result<(), Diagnostic> {
        if !self.at(tag)? {
            return Ok(());
        }
        let skip = |reader: &mut Self| {
            let mut depth = 0usize;
            loop {
                match reader.item {
                    Item::Open(_) => depth += 1,
                    Item::Close if depth > 0 => depth -= 1,
                    Item::Close | Item::End => return Ok(()),
                    Item::Text(_) => {}
                }
                reader.advance()?;
            }
        };
        self.element(tag, skip).map(drop)
    }

    fn problem(&mut self) -> Result<(), Diagnostic> {
        let content = |reader: &mut Self| {
            reader.element("trs", Self::trs)?;
            let name = reader.name("strategy")?;
            reader.builder.system.innermost = builder::strategy(&name.text, name.span)?;
            reader.skip_optional("status")?;
            reader.skip_optional("metainformation")
        };
        self.element("problem", content).map(drop)
    }

    fn trs(&mut self) -> Result<(), Diagnostic> {
        self.element("rules", |reader| {
            while reader.at("rule")? {
                let sides =
                    |reader: &mut Self| Ok((reader.term_in("lhs", 1)?, reader.term_in("rhs", 1)?));
                let ((lhs, rhs), span) = reader.element("rule", sides)?;
                reader.builder.rule(lhs, rhs, span);
            }
            Ok(())
        })?;
        self.element("signature", |reader| {
            while reader.at("funcsym")? {
                let parts = |reader: &mut Self| Ok((reader.name("name")?, reader.name("arity")?));
                let ((name, arity), _) = reader.element("funcsym", parts)?;
                reader
                    .builder
                    .symbol(&name, builder::arity(&arity.text, arity.span)?)?;
            }
            Ok(())
        })?;
        self.skip_optional("comment")
    }

    fn term_in(&mut self, tag: &str, depth: usize) -> Result<Term, Diagnostic> {
        Ok(self.element(tag, |reader| reader.term(depth))?.0)
    }

    fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        self.builder.enter(depth, &self.span)?;
        if self.at("var")? {
            let name = self.name("var")?;
            return Ok(self.builder.var(&name.text));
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
