//! Reads keys in batches, and separates Esc from a following key that the terminal has joined to
//! it.

use crate::tui::keymap::{self, Stroke};
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use std::io;
use std::time::Duration;

/// This many characters in one batch are taken for a paste that the terminal did not mark as one.
pub const PASTE_LENGTH: usize = 16;
/// Keys that follow each other within this time are handled before the next frame. It cannot be
/// zero: crossterm's `use-dev-tty` reader then looks at nothing. Its default reader cannot be used,
/// because it takes only 1 KB of whatever has arrived and waits for more.
const BATCH_GAP: Duration = Duration::from_micros(100);
/// A long paste arrives in pieces, and its last piece may be too short to be known as one.
const PASTE_GAP: Duration = Duration::from_millis(5);
const MAX_BATCH: usize = 1 << 16;

/// What follows `ESC` in the sequences of the keys that move.
const SEQUENCES: [(&str, KeyCode); 11] = [
    ("[A", KeyCode::Up),
    ("[B", KeyCode::Down),
    ("[C", KeyCode::Right),
    ("[D", KeyCode::Left),
    ("[H", KeyCode::Home),
    ("[F", KeyCode::End),
    ("[Z", KeyCode::BackTab),
    ("[1~", KeyCode::Home),
    ("[4~", KeyCode::End),
    ("[5~", KeyCode::PageUp),
    ("[6~", KeyCode::PageDown),
];

pub fn read_batch() -> io::Result<Vec<Event>> {
    let mut batch = vec![event::read()?];
    while batch.len() < MAX_BATCH {
        let keys = batch.iter().rev().take_while(|event| event.is_key());
        let is_paste = keys.take(PASTE_LENGTH).count() == PASTE_LENGTH;
        // crossterm also looks at nothing if this thread is preempted for the whole gap, so the
        // batch ends only after two polls.
        if !event::poll(BATCH_GAP)? && !event::poll(if is_paste { PASTE_GAP } else { BATCH_GAP })? {
            break;
        }
        batch.push(event::read()?);
    }
    Ok(parted(&batch))
}

/// A quick key after Esc arrives as one key with Alt or, if it has a sequence of its own, as the
/// characters of that sequence. Only the keys that edit a text with Alt are left together.
fn parted(mut rest: &[Event]) -> Vec<Event> {
    let mut events = Vec::with_capacity(rest.len());
    while let [event, after @ ..] = rest {
        rest = after;
        match event {
            Event::Key(key) if is_two_keys(*key) => {
                let second = KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT);
                events.extend([KeyCode::Esc.into(), second].map(Event::Key));
            }
            Event::Key(key) if key.code == KeyCode::Esc => {
                events.push(event.clone());
                let characters = || {
                    let keys = after.iter().map_while(Event::as_key_event);
                    keys.map_while(|key| key.code.as_char())
                };
                let follows = |text: &str| characters().take(text.len()).eq(text.chars());
                if let Some((text, code)) = SEQUENCES.iter().find(|(text, _)| follows(text)) {
                    events.push(Event::Key((*code).into()));
                    rest = &after[text.len()..];
                }
            }
            _ => events.push(event.clone()),
        }
    }
    events
}

fn is_two_keys(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::ALT)
        && matches!(
            keymap::stroke(key),
            None | Some(Stroke::Enter | Stroke::Tab(_))
        )
}
