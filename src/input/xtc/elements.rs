//! Moves through the elements of an XTC file, and says what was expected where one does not fit.

use super::Reader;
use crate::input::builder::Name;
use crate::input::lexer::is_blank;
use crate::input::{Diagnostic, Span, declarations};
use quick_xml::events::Event;

/// Elements that only unsupported kinds of rewriting have, with the name of the kind.
const REFUSED: [(&str, &str); 4] = [
    ("lambda", "higher-order rules"),
    ("application", "higher-order rules"),
    ("higherOrderSignature", "higher-order rules"),
    ("typeLevelRules", "higher-order rules"),
];

#[derive(PartialEq)]
pub enum Item {
    Open(String),
    Close,
    Text(String),
    /// A reference to an entity that the document type may declare.
    Entity(String),
    End,
}

impl Reader<'_> {
    pub(super) fn advance(&mut self) -> Result<(), Diagnostic> {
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
    pub(super) fn peek(&mut self) -> Result<&Item, Diagnostic> {
        while matches!(&self.item, Item::Text(text) if text.chars().all(is_blank)) {
            self.advance()?;
        }
        Ok(&self.item)
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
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

    pub(super) fn at(&mut self, tag: &str) -> Result<bool, Diagnostic> {
        Ok(matches!(self.peek()?, Item::Open(name) if name == tag))
    }

    /// Reads `<tag>`, its content and `</tag>`, and also returns their span.
    pub(super) fn element<T>(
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

    pub(super) fn name(&mut self, tag: &str) -> Result<Name<'static>, Diagnostic> {
        let (text, span) = self.text(tag)?;
        Name::new(text.trim().to_owned(), span)
    }

    /// Like `name`, with a message if trimming and normalising made it equal to a different name in the
    /// same `tag`.
    pub(super) fn distinct_name(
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
    pub(super) fn optional(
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
    pub(super) fn skip(&mut self) -> Result<(), Diagnostic> {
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
}
