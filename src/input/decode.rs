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
        // `encoding_rs` first detects the CPU's features, which is slow in a virtual machine, so UTF-8
        // bypasses it.
        let text = match encoding == UTF_8 {
            true => str::from_utf8(body).ok().map(Into::into),
            false => encoding.decode_without_bom_handling_and_without_replacement(body),
        };
        let Some(text) = text else {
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

    /// `text` as this file would be saved, or why its encoding cannot hold it. An XML file is saved
    /// in the encoding that `text` declares, since other programs will read it so.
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
        // A byte-order mark overrules the declaration.
        let declared = declared_encoding(text.as_bytes());
        let (label, encoding) = declared.unwrap_or((self.encoding.name(), self.encoding));
        let mut unusual = text.chars().filter(|c| !c.is_ascii());
        match (unusual.find(|&c| !can_hold(label, encoding, c)), declared) {
            (Some(c), None) => Err(format!("the file is in {label}, which has no {c}")),
            (Some(c), Some(_)) => Err(format!(
                "the file declares {label}, which has no {c}; write &#{}; or declare UTF-8",
                u32::from(c)
            )),
            (None, _) => {
                let bytes = encoding.encode(&text).0.into_owned();
                let is_misread =
                    declared.is_some() && str::from_utf8(&bytes).is_ok_and(|again| again != text);
                match is_misread {
                    true => Err(format!(
                        "in {label} this text would be read back as another; declare UTF-8"
                    )),
                    false => Ok(bytes),
                }
            }
        }
    }

    /// `text` with this file's line ends. Unchanged lines keep their own, and new lines get the most common one.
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
        _ => declared_encoding(bytes)
            .map(|(_, encoding)| encoding)
            .filter(|&encoding| encoding != UTF_8),
    }
}

/// The encoding that an XML declaration names, with that name. UTF-16 is recognised by its bytes instead.
fn declared_encoding(bytes: &[u8]) -> Option<(&str, &'static Encoding)> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let (_, rest) = std::str::from_utf8(declaration)
        .ok()?
        .split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    (encoding.output_encoding() == encoding).then_some((label, encoding))
}

/// Whether the encoding called `label` has the character `c`. Like browsers, and unlike XML, `encoding_rs`
/// treats ASCII and ISO-8859-1 as Windows-1252.
fn can_hold(label: &str, encoding: &'static Encoding, c: char) -> bool {
    let label = label.to_ascii_lowercase();
    let is_narrower = encoding == WINDOWS_1252 && !label.contains("1252");
    let last = if label.contains("ascii") {
        '\u{7f}'
    } else {
        '\u{ff}'
    };
    !(is_narrower && c > last || encoding.encode(c.encode_utf8(&mut [0; 4])).2)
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

#[cfg(test)]
mod tests {
    use super::*;

    fn xml(label: &str, body: &[u8]) -> Vec<u8> {
        [
            format!("<?xml version='1.0' encoding='{label}'?>\r\n").as_bytes(),
            body,
        ]
        .concat()
    }

    fn saved(old: &[u8], label: &str, body: &str) -> Result<Vec<u8>, String> {
        let text = String::from_utf8(xml(label, body.as_bytes())).unwrap();
        Source::decode(old).unwrap().encode(&text.replace('\r', ""))
    }

    #[test]
    fn the_declaration_decides_even_after_it_is_edited() {
        const LATIN: &str = "ISO-8859-1";
        let (ascii, latin) = (xml(LATIN, b"e"), xml(LATIN, b"\xe9"));
        assert_eq!(saved(&ascii, LATIN, "é"), Ok(latin.clone()));
        assert_eq!(
            saved(&latin, "UTF-8", "éα"),
            Ok(xml("UTF-8", "éα".as_bytes()))
        );
        assert_eq!(
            saved(&latin, "ISO-8859-7", "α"),
            Ok(xml("ISO-8859-7", b"\xe1"))
        );
        assert_eq!(
            saved(&latin, "windows-1252", "€"),
            Ok(xml("windows-1252", b"\x80"))
        );
        for (label, body, why) in [
            (LATIN, "α", "&#945;"),
            (LATIN, "€", "no €"),
            ("US-ASCII", "é", "no é"),
            (LATIN, "Ã©", "read back"),
        ] {
            assert!(
                saved(&ascii, label, body).unwrap_err().contains(why),
                "{body}"
            );
        }
    }
}
