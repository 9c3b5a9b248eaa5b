//! Which key does what. The help screen is made from these tables.

use super::place::Place;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Move(Motion),
    /// In this variant and the next two, true means forward.
    CyclePane(bool),
    Failure(bool),
    SearchAgain(bool),
    Focus(Place),
    Zoom,
    ToggleSource,
    ToggleNotation,
    Search,
    Details,
    Back,
    TogglePrecedence,
    ToggleUsableRules,
    ToggleStrategy,
    ToggleEncoding,
    ToggleInnermost,
    ToggleOutermost,
    Pin,
    ToggleRule,
    Narrow,
    ClearAssumptions,
    ToggleDirect,
    Apply,
    TransformPair,
    MoreTime,
    Stop,
    ToggleManual,
    TakeBack,
    Edit,
    EditOutside,
    Save,
    Undo,
    Redo,
    MatchBracket,
    Find,
    Fix,
    Rewrite,
    List,
    Rerun,
    Copy,
    Export,
    ToggleMouse,
    Suspend,
    Help,
    Quit,
}

/// Keys by name, each with its action, and what to call them together.
pub struct Binding(pub &'static [(&'static str, Action)], pub &'static str);

use Action::*;

#[rustfmt::skip]
pub const EXPLORER: &[(&str, &[Binding])] = &[
    ("Move", &[
        Binding(&[("↑", Move(Motion::Up)), ("↓", Move(Motion::Down)), ("k", Move(Motion::Up)), ("j", Move(Motion::Down))], "previous or next row"),
        Binding(&[("←", Move(Motion::Left)), ("→", Move(Motion::Right)), ("h", Move(Motion::Left)), ("l", Move(Motion::Right))], "fold or unfold; in Graph, follow an arrow"),
        Binding(&[("PgUp", Move(Motion::PageUp)), ("PgDn", Move(Motion::PageDown))], "previous or next page"),
        Binding(&[("Home", Move(Motion::First)), ("End", Move(Motion::Last)), ("g", Move(Motion::First)), ("G", Move(Motion::Last))], "first or last row"),
        Binding(&[("Tab", CyclePane(true)), ("Shift-Tab", CyclePane(false))], "next or previous pane"),
        Binding(&[
            ("1", Focus(Place::Proof)), ("2", Focus(Place::Rules)), ("3", Focus(Place::Graph)), ("4", Focus(Place::Pairs)),
            ("5", Focus(Place::Context)), ("6", Focus(Place::Reason)), ("7", Focus(Place::Encoding)),
        ], "that pane"),
        Binding(&[("8", Focus(Place::Ways))], "the ways out, while rules are blamed"),
        Binding(&[("9", Focus(Place::Overlaps))], "the critical pairs"),
        Binding(&[("n", Failure(true)), ("N", Failure(false))], "next or previous failure"),
        Binding(&[("/", Search)], "search in this pane"),
        Binding(&[(";", SearchAgain(true)), (",", SearchAgain(false))], "next or previous match"),
        Binding(&[("z", Zoom)], "zoom this pane"),
        Binding(&[("Enter", Details)], "show details; in Encoding, the formula"),
        Binding(&[("v", ToggleSource), ("V", ToggleNotation)], "rules or their source; infix or prefix"),
        Binding(&[("Esc", Back)], "back"),
        Binding(&[("L", List)], "back to the list of files"),
    ]),
    ("What if", &[
        Binding(&[("s", TogglePrecedence)], "strict or quasi-LPO"),
        Binding(&[("t", ToggleUsableRules)], "filtered or classic usable rules"),
        Binding(&[("a", ToggleStrategy)], "all techniques, or the LPO alone"),
        Binding(&[("b", ToggleEncoding)], "binary or lazy encoding"),
        Binding(&[("i", ToggleInnermost), ("I", ToggleOutermost)], "innermost, outermost or full termination"),
        Binding(&[("p", Pin)], "pin a precedence, filtering, function or weight"),
        Binding(&[("d", ToggleDirect)], "one order for the whole system"),
        Binding(&[("Space", ToggleRule)], "switch the selected rule off or on"),
        Binding(&[("w", Narrow)], "only the rules to blame, and the ways out"),
        Binding(&[("P", ClearAssumptions)], "drop all pins and switch all rules on"),
        Binding(&[("R", Rewrite)], "rewrite a term"),
    ]),
    ("Steer", &[
        Binding(&[("o", Apply)], "apply a technique or your own order; change the goal"),
        Binding(&[("O", TransformPair)], "narrow, instantiate or rewrite the selected pair"),
        Binding(&[("+", MoreTime)], "give this attempt, or the search, more time"),
        Binding(&[("S", Stop)], "stop the search"),
        Binding(&[("M", ToggleManual)], "manual mode: apply only your steps"),
        Binding(&[("Backspace", TakeBack)], "take your last step back"),
    ]),
    ("File", &[
        Binding(&[("e", Edit)], "edit here"),
        Binding(&[("E", EditOutside)], "edit in $VISUAL or $EDITOR"),
        Binding(&[("f", Fix)], "apply the fix that a warning proposes"),
        Binding(&[("u", Undo), ("U", Redo)], "undo or redo an edit"),
        Binding(&[("Ctrl-S", Save)], "save the text and your steps"),
        Binding(&[("r", Rerun)], "prove again, without the cache"),
        Binding(&[("y", Copy)], "copy the selected row"),
        Binding(&[("x", Export)], "export the proof, graph or formula"),
        Binding(&[("m", ToggleMouse)], "mouse on or off"),
        Binding(&[("Ctrl-Z", Suspend)], "suspend"),
        Binding(&[("?", Help), ("F1", Help)], "this help"),
        Binding(&[("q", Quit), ("Ctrl-C", Quit)], "quit"),
    ]),
];

/// Other keys go to the text, through `stroke`.
#[rustfmt::skip]
pub const EDITOR: &[(&str, &[Binding])] = &[
    ("While editing", &[
        Binding(&[("Ctrl-S", Save)], "save"),
        Binding(&[("Ctrl-Z", Undo)], "undo"),
        Binding(&[("Ctrl-Y", Redo), ("Ctrl-R", Redo)], "redo"),
        Binding(&[("Ctrl-F", Find)], "find"),
        // Most terminals send Shift-F3 as a report of the cursor's position, which never arrives.
        Binding(&[("F3", SearchAgain(true)), ("F2", SearchAgain(false)), ("Shift-F3", SearchAgain(false))], "next or previous match"),
        Binding(&[("Ctrl-T", Fix)], "apply the fix that a warning proposes"),
        Binding(&[("Ctrl-G", MatchBracket)], "go to the matching bracket"),
        Binding(&[("F1", Help)], "this help"),
        Binding(&[("Esc", Back)], "stop editing, and keep the text"),
        Binding(&[("Ctrl-C", Quit), ("Ctrl-Q", Quit)], "quit, or copy a Shift-selection"),
    ]),
];

/// The letters of the Russian, Ukrainian and Belarusian layouts, and what their keys are in QWERTY.
const CYRILLIC: [&str; 2] = [
    "йцукенгшщзфывапролдячсмитьіў",
    "qwertyuiopasdfghjklzxcvbnmso",
];

/// The key that a Latin layout has in the same place. For commands, and never for text.
pub fn latin(mut key: KeyEvent) -> KeyEvent {
    if let KeyCode::Char(typed) = &mut key.code {
        let mut places = CYRILLIC[0].chars().zip(CYRILLIC[1].chars());
        *typed = match places.find(|(letter, _)| typed.to_lowercase().eq([*letter])) {
            Some((_, letter)) if typed.is_uppercase() => letter.to_ascii_uppercase(),
            Some((_, letter)) => letter,
            None if *typed == 'ж' => ';',
            None if *typed == 'б' => ',',
            None => *typed,
        };
    }
    key
}

/// What to say about a key that did nothing, if the keyboard's layout may be the reason.
pub fn layout_hint(key: KeyEvent) -> Option<String> {
    let typed = latin(key).code.as_char();
    let typed = typed.filter(|c| c.is_alphabetic() && !c.is_ascii())?;
    Some(format!(
        "`{typed}` is not a command; switch the keyboard to a Latin layout"
    ))
}

fn name(key: KeyEvent) -> String {
    match key.code {
        _ if key.modifiers.contains(KeyModifiers::ALT) => String::new(),
        // Some terminals send this for Backspace.
        KeyCode::Char('h') if key.modifiers.contains(KeyModifiers::CONTROL) => "Backspace".into(),
        KeyCode::Char(c) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            format!("Ctrl-{}", c.to_ascii_uppercase())
        }
        KeyCode::Char(' ') => "Space".into(),
        KeyCode::Char(c) => c.into(),
        KeyCode::Up => "↑".into(),
        KeyCode::Down => "↓".into(),
        KeyCode::Left => "←".into(),
        KeyCode::Right => "→".into(),
        KeyCode::PageUp => "PgUp".into(),
        KeyCode::PageDown => "PgDn".into(),
        KeyCode::BackTab => "Shift-Tab".into(),
        KeyCode::F(3) if key.modifiers.contains(KeyModifiers::SHIFT) => "Shift-F3".into(),
        KeyCode::Enter => "Enter".into(),
        other => other.to_string(),
    }
}

pub fn action(map: &[(&str, &[Binding])], key: KeyEvent) -> Option<Action> {
    let name = name(latin(key));
    let mut keys = map
        .iter()
        .flat_map(|(_, bindings)| *bindings)
        .flat_map(|binding| binding.0);
    keys.find(|(known, _)| *known == name)
        .map(|(_, action)| *action)
}

/// How far a key moves or deletes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Grapheme,
    Word,
    LineEnd,
    Line,
    Page,
    TextEnd,
}

/// What a key does to the text of the editor or a prompt. True means forward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Type(char),
    Enter,
    Tab(bool),
    Go(Reach, bool),
    Select(Reach, bool),
    Delete(Reach, bool),
    Cut,
    Paste,
    Undo,
}

/// The help's entries for the keys that `stroke` handles.
pub const LINE_KEYS: &[(&str, &str)] = &[
    ("Tab Shift-Tab", "complete a symbol"),
    ("Ctrl-A Ctrl-E", "start or end of the line"),
    ("Alt-B Alt-F", "previous or next word"),
    ("Ctrl-U Ctrl-K", "cut to the start or end of the line"),
    ("Ctrl-W Alt-D", "cut the previous or next word"),
    ("Ctrl-X Ctrl-V", "cut a Shift-selection; paste"),
];

/// The keys of readline, and those of graphical editors. Any other key does nothing to a text.
pub fn stroke(key: KeyEvent) -> Option<Stroke> {
    use KeyCode::*;
    let [control, alt, shift] = [
        KeyModifiers::CONTROL,
        KeyModifiers::ALT,
        KeyModifiers::SHIFT,
    ]
    .map(|modifier| key.modifiers.contains(modifier));
    let go = if shift { Stroke::Select } else { Stroke::Go };
    let step = if control || alt {
        Reach::Word
    } else {
        Reach::Grapheme
    };
    Some(match (key.code, control, alt) {
        (Char(c), false, false) => Stroke::Type(c),
        // Some keyboards type brackets with AltGr.
        (Char(c), true, true) if !c.is_ascii_alphabetic() => Stroke::Type(c),
        // Ctrl-J is the line feed, which ends the lines of some pastes.
        (Enter, ..) | (Char('j' | 'm'), true, false) => Stroke::Enter,
        (code @ (Tab | BackTab), ..) => Stroke::Tab(code == Tab),
        (code @ (Left | Right), ..) => go(step, code == Right),
        (code @ (Up | Down), ..) => go(Reach::Line, code == Down),
        (code @ (PageUp | PageDown), ..) => go(Reach::Page, code == PageDown),
        (code @ (Home | End), false, _) => go(Reach::LineEnd, code == End),
        (code @ (Home | End), true, _) => go(Reach::TextEnd, code == End),
        (code @ (Backspace | Delete), ..) => Stroke::Delete(step, code == Delete),
        (Char(c @ ('b' | 'f')), true, false) => go(Reach::Grapheme, c == 'f'),
        (Char(c @ ('b' | 'f')), false, true) => go(Reach::Word, c == 'f'),
        (Char(c @ ('a' | 'e')), true, false) => go(Reach::LineEnd, c == 'e'),
        (Char(c @ ('p' | 'n')), true, false) => go(Reach::Line, c == 'n'),
        (Char(c @ ('<' | '>')), false, true) => Stroke::Go(Reach::TextEnd, c == '>'),
        (Char(c @ ('h' | 'd')), true, false) => Stroke::Delete(Reach::Grapheme, c == 'd'),
        (Char('w'), true, false) | (Char('h'), true, true) => Stroke::Delete(Reach::Word, false),
        (Char('d'), false, true) => Stroke::Delete(Reach::Word, true),
        (Char(c @ ('u' | 'k')), true, false) => Stroke::Delete(Reach::LineEnd, c == 'k'),
        (Char('x'), true, false) => Stroke::Cut,
        (Char('v' | 'y'), true, false) => Stroke::Paste,
        (Char('z'), true, false) => Stroke::Undo,
        _ => return None,
    })
}
