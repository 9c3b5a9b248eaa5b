//! Theme files: a style for each role in the interface and each scope of the syntax.

use anyhow::{Context, bail};
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;
use std::collections::BTreeMap;

const BUNDLED: [(&str, &str); 4] = [
    ("terminal", include_str!("../../themes/terminal.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("colourless", include_str!("../../themes/colourless.toml")),
];

const FORMAT: u32 = 1;

#[derive(Clone, Default)]
pub struct Theme {
    pub text: Style,
    pub dim: Style,
    pub border: Style,
    pub focus: Style,
    pub title: Style,
    pub selection: Style,
    pub selection_unfocused: Style,
    pub key: Style,
    pub proved: Style,
    pub failed: Style,
    pub warning: Style,
    pub running: Style,
    pub marked: Style,
    pub conflict: Style,
    pub redex: Style,
    pub found: Style,
    syntax: BTreeMap<String, Style>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    format: Option<u32>,
    extends: Option<String>,
    #[serde(default)]
    interface: BTreeMap<toml::Spanned<String>, String>,
    #[serde(default)]
    syntax: BTreeMap<toml::Spanned<String>, String>,
}

fn bundled(name: &str) -> Option<&'static str> {
    let name = name.replace("colorless", "colourless");
    BUNDLED
        .iter()
        .find(|(known, _)| *known == name)
        .map(|(_, text)| *text)
}

impl Theme {
    /// `name` is a bundled theme or a path. What a file leaves out comes from the theme it extends.
    pub fn load(name: &str) -> anyhow::Result<Self> {
        if let Some(text) = bundled(name) {
            return Self::parse(name, text, false);
        }
        let names = crate::text::join(BUNDLED.map(|(name, _)| name), ", ");
        let bytes = std::fs::File::open(name).and_then(crate::input::read_bytes);
        let bytes = bytes.with_context(|| {
            format!("`{name}` is neither a bundled theme ({names}) nor a readable file")
        })?;
        let source = crate::input::Source::decode(&bytes)
            .map_err(|fault| anyhow::anyhow!("{name}: {}", fault.summary()))?;
        Self::parse(name, &source.text, true)
    }

    fn parse(name: &str, text: &str, inherits: bool) -> anyhow::Result<Self> {
        let at = |offset: usize| {
            let (line, column) = crate::input::LineIndex::new(text).locate(text, offset);
            format!("{name}:{}:{}", line + 1, column + 1)
        };
        let file: ThemeFile = toml::from_str(text).map_err(|error| {
            anyhow::anyhow!(
                "{}: {}",
                at(error.span().map_or(0, |span| span.start)),
                error.message()
            )
        })?;
        if file.format.is_some_and(|format| format != FORMAT) {
            bail!("{name}: this version of lpo-tui reads theme format {FORMAT}");
        }
        let mut theme = Self::default();
        if inherits {
            let base = file.extends.as_deref().unwrap_or("terminal");
            theme = Self::parse(
                base,
                bundled(base)
                    .with_context(|| format!("{name}: `extends` names no bundled theme"))?,
                false,
            )?;
        }
        for (role, words) in &file.interface {
            let place = || at(role.span().start);
            *theme
                .role(role.get_ref())
                .with_context(|| format!("{}: unknown role `{role}`", place()))? =
                style(words).with_context(place)?;
        }
        for (scope, words) in file.syntax {
            theme.syntax.insert(
                scope.get_ref().clone(),
                style(&words).with_context(|| at(scope.span().start))?,
            );
        }
        Ok(theme)
    }

    fn role(&mut self, name: &str) -> Option<&mut Style> {
        Some(match name {
            "text" => &mut self.text,
            "dim" => &mut self.dim,
            "border" => &mut self.border,
            "focus" => &mut self.focus,
            "title" => &mut self.title,
            "selection" => &mut self.selection,
            "selection-unfocused" => &mut self.selection_unfocused,
            "key" => &mut self.key,
            "proved" => &mut self.proved,
            "failed" => &mut self.failed,
            "warning" => &mut self.warning,
            "running" => &mut self.running,
            "marked" => &mut self.marked,
            "conflict" => &mut self.conflict,
            "redex" => &mut self.redex,
            "match" => &mut self.found,
            _ => return None,
        })
    }

    /// The style of the longest prefix of `scope` that has one.
    pub fn scope(&self, scope: &str) -> Style {
        let mut prefixes =
            std::iter::successors(Some(scope), |scope| Some(scope.rsplit_once('.')?.0));
        prefixes
            .find_map(|prefix| self.syntax.get(prefix))
            .copied()
            .unwrap_or_default()
    }
}

/// Reads words such as `bold yellow on #202020`.
fn style(words: &str) -> anyhow::Result<Style> {
    let colour = |word: &str| {
        word.parse::<Color>()
            .ok()
            .with_context(|| format!("`{word}` is neither a colour nor an attribute"))
    };
    let (mut style, mut words) = (Style::new(), words.split_whitespace());
    while let Some(word) = words.next() {
        style = match Modifier::from_name(&word.to_uppercase()) {
            Some(modifier) => style.add_modifier(modifier),
            None if word == "on" => style.bg(colour(words.next().context("`on` needs a colour")?)?),
            None => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bundled_theme_sets_the_same_roles() {
        let roles = |text| {
            toml::from_str::<ThemeFile>(text)
                .unwrap()
                .interface
                .into_keys()
                .map(|role| role.into_inner())
                .collect::<Vec<_>>()
        };
        for (name, text) in BUNDLED {
            assert!(Theme::load(name).is_ok(), "{name}");
            assert_eq!(roles(text), roles(BUNDLED[0].1), "{name}");
        }
    }

    #[test]
    fn a_format_1_file_overrides_the_theme_that_it_extends() {
        let text = "format = 1\nextends = \"dark\"\n[interface]\nproved = \"bold blue on #010203\"\n[syntax]\nkeyword = \"17\"";
        let theme = Theme::parse("mine", text, true).unwrap();
        assert_eq!(
            theme.proved,
            Style::new().bold().fg(Color::Blue).bg(Color::Rgb(1, 2, 3))
        );
        assert_eq!(
            theme.scope("keyword.other"),
            Style::new().fg(Color::Indexed(17))
        );
        assert_eq!(theme.failed, Theme::load("dark").unwrap().failed);
    }

    #[test]
    fn faults_are_located() {
        let fault = |text| format!("{:#}", Theme::parse("mine", text, true).err().unwrap());
        assert_eq!(
            fault("[interface]\nproved = \"bleu\""),
            "mine:2:1: `bleu` is neither a colour nor an attribute"
        );
        assert_eq!(
            fault("[interface]\nprooved = \"\""),
            "mine:2:1: unknown role `prooved`"
        );
    }
}
