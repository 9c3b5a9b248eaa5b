//! ASCII stand-ins, for terminals that show nothing else.

use ratatui::buffer::Buffer;
use std::borrow::Cow;

pub fn locale_has_unicode() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.is_empty());
    // Containers often set no locale, while the terminal around them is UTF-8.
    locale.is_none_or(|locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// Signs that need more than one character, and so must be replaced before layout.
pub fn spelt_out(text: &str) -> Cow<'_, str> {
    const SIGNS: &[(char, &str)] = &[
        ('τ', "tau"),
        ('ω', "omega"),
        ('ε', "eps"),
        ('∧', "/\\"),
        ('⇒', "=>"),
        ('∀', "all "),
        ('∨', "\\/"),
        ('⊒', "has"),
        ('≥', ">="),
        ('≤', "<="),
        ('≠', "!="),
        ('∈', "in"),
        ('∉', "not in"),
        ('↦', "|->"),
        ('ⁿ', "^n"),
        ('⁻', "^-"),
        ('¹', "1"),
        ('♯', "#"),
        ('□', "_"),
        ('≿', ">="),
        ('⋡', "!>="),
        ('π', "pi"),
        ('∞', "inf"),
        ('…', "..."),
        ('⊕', "(+)"),
        ('⊗', "(*)"),
    ];
    SIGNS
        .iter()
        .fold(Cow::Borrowed(text), |text, &(sign, ascii)| {
            if text.contains(sign) {
                text.replace(sign, ascii).into()
            } else {
                text
            }
        })
}

/// Replaces each remaining non-ASCII cell by one ASCII character.
pub fn restrict_to_ascii(buffer: &mut Buffer) {
    for cell in buffer
        .content
        .iter_mut()
        .filter(|cell| !cell.symbol().is_ascii())
    {
        cell.set_char(match cell.symbol().chars().next().unwrap_or(' ') {
            '─' => '-',
            '━' => '=',
            '│' | '┃' | '▌' => '|',
            '\u{2500}'..='\u{257f}' | '✓' => '+',
            '✗' | '×' => 'x',
            '≻' | '⊳' | '▶' | '→' | '›' => '>',
            '◀' | '←' | '‹' => '<',
            '▲' | '↑' => '^',
            '▼' | '↓' => 'v',
            '≈' | '¬' => '~',
            '▸' | '⟩' => '>',
            '▾' => 'v',
            '⟨' => '<',
            '⎡' | '⎢' | '⎣' => '[',
            '⎤' | '⎥' | '⎦' => ']',
            digit @ '₁'..='₉' => char::from_digit(digit as u32 - '₀' as u32, 10).unwrap_or('?'),
            '↺' => '@',
            '●' | '·' => '*',
            '○' => 'o',
            '◷' => 't',
            '…' => '.',
            'π' => 'p',
            _ => '?',
        });
    }
}
