//! Writes XML whose elements always close and whose text is always escaped.

use std::fmt::Display;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

pub trait Xml: Sized {
    fn buffer(&mut self) -> &mut String;

    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self)) {
        self.buffer().extend(["<", tag, ">"]);
        content(self);
        self.buffer().extend(["</", tag, ">"]);
    }

    /// Elements inside each other, outermost first.
    fn nested(&mut self, tags: &[&str], content: impl FnOnce(&mut Self)) {
        tags.iter()
            .for_each(|tag| self.buffer().extend(["<", tag, ">"]));
        content(self);
        tags.iter()
            .rev()
            .for_each(|tag| self.buffer().extend(["</", tag, ">"]));
    }

    fn leaf(&mut self, tag: &str, text: impl Display) {
        self.element(tag, |xml| {
            push_ascii(
                xml.buffer(),
                &quick_xml::escape::partial_escape(text.to_string()),
            )
        });
    }

    /// Whole lines as a comment, which cannot hold `--`.
    fn comment(&mut self, lines: &str) {
        let lines = lines.replace('&', "&#38;").replace("--", "&#45;&#45;");
        push_ascii(self.buffer(), &format!("<!--\n{lines}-->\n"));
    }

    fn empty(&mut self, tag: &str) {
        self.buffer().extend(["<", tag, "/>"]);
    }
}

/// CeTA reads only ASCII, so other characters become references.
fn push_ascii(buffer: &mut String, text: &str) {
    for c in text.chars() {
        match c.is_ascii() {
            true => buffer.push(c),
            false => buffer.push_str(&format!("&#{};", u32::from(c))),
        }
    }
}

impl Xml for String {
    fn buffer(&mut self) -> &mut String {
        self
    }
}
