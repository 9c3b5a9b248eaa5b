//! Small helpers for text that people read.

use std::fmt::{Display, Write};
use std::time::Duration;

/// The offset at which `part` starts in `text`, of which it must be a slice.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Characters with no width that can hide in pasted text or reorder what follows.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// `c`, or a replacement if a terminal would act on it instead of showing it.
pub fn printable_char(c: char) -> char {
    match c {
        '\t' => ' ',
        c if c.is_control() || is_invisible(c) => '\u{fffd}',
        c => c,
    }
}

pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let mut text = String::new();
    for (i, item) in items.into_iter().enumerate() {
        let separator = if i == 0 { "" } else { separator };
        let _ = write!(text, "{separator}{item}");
    }
    text
}

/// Joins the first `most` items and counts the others.
pub fn join_some<T: Display>(items: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    let more = items.len().saturating_sub(most);
    let shown = join(items.take(most), " ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}

pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        ms if ms < 10.0 => format!("{ms:.1} ms"),
        ms if ms < 1000.0 => format!("{ms:.0} ms"),
        ms => format!("{:.1} s", ms / 1e3),
    }
}

/// Displays at most about `limit` bytes of `value`, without formatting the remainder.
pub fn clipped(value: impl Display, limit: usize) -> String {
    struct Clip(String, usize);
    impl Write for Clip {
        fn write_str(&mut self, piece: &str) -> std::fmt::Result {
            let fits = piece.floor_char_boundary(self.1 - self.0.len());
            self.0.push_str(&piece[..fits]);
            if fits == piece.len() {
                Ok(())
            } else {
                Err(std::fmt::Error)
            }
        }
    }
    let mut clip = Clip(String::new(), limit);
    if write!(clip, "{value}").is_err() {
        clip.0.push('…');
    }
    clip.0
}
