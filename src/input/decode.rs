//! Bytes to text and back, keeping the encoding and line ends that a file came with.

use super::{Diagnostic, MAX_BYTES};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, Read};

/// The text of a file, with `\n` for every line end.
#[derive(Clone, Debug)]
pub struct Source {
    pub text: String,
    encoding: &'static Encoding,
    bom: bool,
    guessed: bool,
    /// The end of each line as it was saved. Empty if all are `\n`.
    line_ends: Vec<&'static str>,
}

pub(super) fn too_large() -> Diagnostic {
    Diagnostic::error(
        0..0,
        format!(
            "the input is larger than the limit of {} MiB",
            MAX_BYTES >> 20
        ),
    )
}

/// Reads to the end, but never much more than the limit: the input may be endless.
pub fn read_bytes(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(8192);
    input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Default for Source {
    fn default() -> Self {
        Self {
            text: String::new(),
            encoding: UTF_8,
            bom: false,
            guessed: false,
            line_ends: Vec::new(),
        }
    }
}

impl Source {
    pub fn decode(bytes: &[u8]) -> Result<Self, Diagnostic> {
        if bytes.len() > MAX_BYTES {
            return Err(too_large());
        }
        let refuse = |what: &str| Diagnostic::error(0..0, what).help("save it as UTF-8 text");
        if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
            return Err(refuse("the file is in UTF-32"));
        }
        let (marked, bom_length) = Encoding::for_bom(bytes).unzip();
        let body = &bytes[bom_length.unwrap_or(0)..];
        let known = marked.or_else(|| recognise(body));
        let encoding = known.unwrap_or(WINDOWS_1252);
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) else {
            return Err(refuse(&format!(
                "the file is not valid {}",
                encoding.name()
            )));
        };
        if text.contains('\0') {
            return Err(refuse("the file is not text: it holds zero bytes"));
        }
        let (text, line_ends) = split_line_ends(text.into_owned());
        Ok(Self {
            text,
            encoding,
            bom: marked.is_some(),
            guessed: known.is_none(),
            line_ends,
        })
    }

    pub fn encoding_is_guessed(&self) -> bool {
        self.guessed
    }

    /// `text` as this file would be saved, or why its encoding cannot hold it.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        let text = format!(
            "{}{}",
            if self.bom { "\u{feff}" } else { "" },
            self.with_line_ends(text)
        );
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let order = if self.encoding == UTF_16LE {
                u16::to_le_bytes
            } else {
                u16::to_be_bytes
            };
            return Ok(text.encode_utf16().flat_map(order).collect());
        }
        let (bytes, _, lossy) = self.encoding.encode(&text);
        let unfit = |c: &char| self.encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        match lossy.then(|| text.chars().find(unfit)).flatten() {
            Some(c) => Err(format!(
                "the file is in {}, which has no {c}",
                self.encoding.name()
            )),
            None => Ok(bytes.into_owned()),
        }
    }

    /// Lines around the edit keep their own ends. The others get the commonest.
    fn with_line_ends(&self, text: &str) -> String {
        let ends = &self.line_ends;
        let usual = ["\r", "\r\n", "\n"].into_iter();
        let usual = usual
            .max_by_key(|end| ends.iter().filter(|e| *e == end).count())
            .unwrap_or("\n");
        let old: Vec<&str> = self.text.split('\n').collect();
        let new: Vec<&str> = text.split('\n').collect();
        let same_tail = old
            .iter()
            .rev()
            .zip(new.iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let mut result = String::with_capacity(text.len());
        for (i, line) in new.iter().enumerate() {
            result.push_str(line);
            let from_end = new.len() - i;
            let origin = match from_end <= same_tail {
                true => Some(old.len() - from_end),
                false => (old.len() == new.len() || old.get(i) == Some(line)).then_some(i),
            };
            if from_end > 1 {
                result.push_str(origin.and_then(|i| ends.get(i)).unwrap_or(&usual));
            }
        }
        result
    }
}

fn recognise(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, _, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, _, ..] => Some(UTF_16BE),
        // Editors save as UTF-8 without touching the declaration, so valid UTF-8 wins over it.
        _ if std::str::from_utf8(bytes).is_ok() => Some(UTF_8),
        _ => declared_encoding(bytes).filter(|encoding| encoding.output_encoding() != UTF_8),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let (_, rest) = std::str::from_utf8(declaration)
        .ok()?
        .split_once("encoding")?;
    Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())
}

fn split_line_ends(text: String) -> (String, Vec<&'static str>) {
    if !text.contains('\r') {
        return (text, Vec::new());
    }
    let (mut clean, mut ends, mut rest) = (String::new(), Vec::new(), text.as_str());
    while let Some(i) = rest.find(['\r', '\n']) {
        let end = ["\r\n", "\r"]
            .into_iter()
            .find(|end| rest[i..].starts_with(end))
            .unwrap_or("\n");
        clean.extend([&rest[..i], "\n"]);
        ends.push(end);
        rest = &rest[i + end.len()..];
    }
    (clean + rest, ends)
}
