//! Text that an earlier run has left. Ending a run is tested in `tests/explorer/ending.rs`.

use super::*;
use std::fs;
use std::time::SystemTime;

const SAVED: &str = "(RULES a -> b)";
const HOUR: Duration = Duration::from_secs(3600);

/// Each recovery file has its ending, its text, and whether the file has changed after it.
fn after_a_crash(left: &[(&str, &str, bool)]) -> Explorer {
    Explorer::among(SAVED, Settings::default(), (120, 40), |folder| {
        for &(ending, text, is_older) in left {
            let path = folder.join(format!("rules.trs.{ending}"));
            fs::write(&path, text).unwrap();
            let now = SystemTime::now();
            let time = if is_older { now - HOUR } else { now + HOUR };
            fs::File::open(path).unwrap().set_modified(time).unwrap();
        }
    })
}

/// Of all the files in the folder.
fn texts(explorer: &Explorer) -> Vec<String> {
    let files = fs::read_dir(&explorer.folder).unwrap();
    let read = |file: std::io::Result<fs::DirEntry>| fs::read_to_string(file?.path());
    let mut texts: Vec<String> = files.flat_map(read).collect();
    texts.sort();
    texts
}

#[test]
fn restored_text_can_be_undone_and_its_file_goes_with_the_save() {
    let mut explorer = after_a_crash(&[("recovered", "(RULES a -> a)", false)]);
    explorer.shows("restore it").hides("has changed");
    explorer.keys("r").shows("  NO  ").shows("unsaved");
    explorer.keys("u").shows("  YES  ");
    assert!(explorer.path("rules.trs.recovered").exists());

    let mut explorer = after_a_crash(&[("recovered", "(RULES a -> a)", false)]);
    explorer.keys("r<C-s>").shows("Saved rules.trs");
    assert_eq!(texts(&explorer), ["(RULES a -> a)"]);
}

#[test]
fn saving_restored_text_keeps_a_file_that_changed_meanwhile() {
    let mut explorer = after_a_crash(&[("recovered", "(RULES a -> a)", true)]);
    explorer.shows("has changed");
    explorer.keys("r<C-s>").shows("The other version is in");
    assert_eq!(texts(&explorer), ["(RULES a -> a)", SAVED]);
}

#[test]
fn each_leftover_is_offered_unless_it_is_empty_or_the_file_itself() {
    let mut explorer = after_a_crash(&[
        ("recovered", "first", false),
        ("recovered.3", "second", false),
        ("recovered.4", "", false),
        ("recovered.5", SAVED, false),
    ]);
    explorer
        .shows("restore it")
        .keys("<Esc>")
        .shows("restore it");
    explorer.keys("D").shows("Deleted").hides("restore it");
    assert_eq!(texts(&explorer), ["", SAVED, SAVED, "second"]);
}

#[test]
fn a_key_that_was_meant_for_the_explorer_deletes_nothing() {
    let mut explorer = after_a_crash(&[("recovered", "kept", false)]);
    explorer.keys("d").shows("one order").hides("restore it");
    assert_eq!(texts(&explorer), [SAVED, "kept"]);
}

#[test]
fn restored_steps_are_unsaved_and_their_file_goes_with_the_save() {
    const STEPS: &str = "lpo-tui script 1\npin a > b\n";
    let mut explorer = after_a_crash(&[
        ("script.recovered", STEPS, false),
        ("recovered", "(RULES a -> b  b -> c)", false),
    ]);
    explorer.keys("r").shows("Steps from an earlier run");
    explorer.keys("r").shows("pinned: a > b").keys("<C-s>");
    assert_eq!(texts(&explorer).len(), 2, "{:?}", texts(&explorer));
    let saved = fs::read_to_string(explorer.path("rules.trs.script"));
    assert_eq!(saved.unwrap(), STEPS);
}

#[test]
fn unsaved_steps_outlast_the_process() {
    let mut explorer = after_a_crash(&[]);
    let [_, steps] = explorer.keys("pa > b<Enter>").app.rescues();
    let path = steps.set_aside().unwrap().unwrap();
    assert_eq!(path, explorer.path("rules.trs.script.recovered"));
    assert_eq!(texts(&explorer), [SAVED, "lpo-tui script 1\npin a > b\n"]);
}
