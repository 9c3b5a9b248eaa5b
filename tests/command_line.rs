//! What scripts rely on: output, exit status and files.

#[path = "command_line/batch.rs"]
mod batch;
#[path = "support/command.rs"]
mod command;
#[path = "command_line/completion.rs"]
mod completion;
#[path = "command_line/confluence.rs"]
mod confluence;
#[path = "command_line/critical_pairs.rs"]
mod critical_pairs;
#[path = "command_line/kinds.rs"]
mod kinds;
#[path = "command_line/notation.rs"]
mod notation;
#[path = "command_line/own.rs"]
mod own;
#[path = "command_line/rewrite.rs"]
mod rewrite;
#[path = "command_line/steering.rs"]
mod steering;

use command::{command, piping, run};
use serde_json::{Value, json};
use std::fs;

fn json_of(line: &str) -> Value {
    serde_json::from_str(&run(line).ok()).unwrap()
}

#[track_caller]
fn assert_usage_error(line: &str, cause: &str) {
    let done = run(line);
    assert!(
        done.status == 2 && done.err.contains(cause),
        "{line}: {}",
        done.err
    );
}

#[test]
fn text_for_people() {
    insta::assert_snapshot!("proof", run("prove examples/div.trs --threads 1").ok());
    insta::assert_snapshot!("loop", run("prove examples/toyama.trs").ok());
    insta::assert_snapshot!("pattern", run("prove examples/no-loop.trs").ok());
    insta::assert_snapshot!(
        "explanation",
        run("explain examples/predecessor.trs --precedence strict").ok()
    );
}

#[test]
fn json_keeps_its_promised_fields() {
    let proof = json_of("prove examples/quot.trs --format json");
    assert_eq!(
        [&proof["schema"], &proof["verdict"], &proof["techniques"]],
        [&json!(1), &json!("YES"), &json!(["LPO"])]
    );
    assert_eq!(proof["pairs"][0], "minus#(s(x),s(y)) -> minus#(x,y)");
    assert_eq!(
        json_of("prove examples/toyama.trs --format json")["loop"]["steps"]
            .as_array()
            .unwrap()
            .len(),
        3
    );

    let explanation = json_of("explain examples/predecessor.trs --strategy lpo --format json");
    let conflict = &explanation["failures"][0]["conflicts"][0];
    assert_eq!(
        [&explanation["verdict"], &conflict["pair"]],
        ["MAYBE", "f#(s(x)) -> f#(p(s(x)))"]
    );
    assert_eq!(
        [&conflict["pairs"], &conflict["rules"]],
        [&json!([]), &json!(["p(s(x)) -> x"])]
    );
}

#[test]
fn exit_status_tells_bad_input_from_unsupported_input() {
    let bad = piping("(VAR x)\n(RULES f(x) -> )", &["prove", "-"]);
    assert!(
        bad.status == 2
            && bad.out.is_empty()
            && bad.err.starts_with("error: <stdin>:2:16: ")
            && bad.err.contains("(RULES f(x) -> )")
    );
    assert_eq!(piping("(format LCTRS)", &["prove", "-"]).status, 3);
    let warned = piping("(RULES f(x) -> f(s(x)))", &["prove", "-"]);
    assert!(
        warned.status == 0
            && warned.out.starts_with("YES\n")
            && warned.err.starts_with("warning: <stdin>:1:10: ")
    );
    for (line, cause) in [
        ("prove missing.trs", "cannot read missing.trs"),
        ("prove examples", "is a folder"),
        ("prove examples/div.trs --timeout 0", "positive number"),
        (
            "prove examples/div.trs --assume div>nope",
            "--assume 'div>nope': ",
        ),
        (
            "prove examples/div.trs -o examples/div.trs",
            "would overwrite",
        ),
    ] {
        assert_usage_error(line, cause);
    }
}

#[test]
fn every_command_can_ignore_a_complexity_goal() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.trs");
    fs::write(
        &path,
        "(GOAL COMPLEXITY) (STARTTERM CONSTRUCTOR-BASED) (VAR x) (RULES f(s(x)) -> f(x))",
    )
    .unwrap();
    for (name, holds) in [
        ("", "YES\n"),
        ("prove", "YES\n"),
        ("explain", "YES\n"),
        ("convert --to ari", "(rule (f (s x)) (f x))"),
    ] {
        let line = format!("{name} {}", path.display());
        let refused = run(&line);
        assert!(
            refused.status == 3 && refused.err.contains("--ignore-goal"),
            "{name}"
        );
        assert!(
            run(&format!("{line} --ignore-goal")).ok().contains(holds),
            "{name}"
        );
    }
    let batch = |option| run(&format!("batch {} {option}", path.display())).ok();
    assert!(batch("").contains("\tUNSUPPORTED\t") && batch("--ignore-goal").contains("\tYES\t"));
}

#[test]
fn the_competition_can_call_it() {
    assert_eq!(run("--name").ok(), "lpo-tui\n");
    for (line, start) in [
        ("examples/aa-aba.srs", "YES\n"),
        ("examples/ackermann.ari 60", "YES\n"),
        (
            "--timeout=60 --category=TRS_Standard examples/toyama.trs",
            "NO\n",
        ),
        (
            "--timeout=60 --category=TRS_Innermost examples/toyama.trs",
            "YES\n",
        ),
        (
            "--category=TRS_Standard_Certified examples/div.trs",
            "YES\n<?xml",
        ),
        (
            "--cert --category=TRS_Standard examples/div.trs",
            "YES\n<?xml",
        ),
        ("prove --cert examples/toyama.trs", "NO\n<?xml"),
        ("prove --cert --format json examples/div.trs", "{"),
    ] {
        assert!(run(line).ok().starts_with(start), "{line}");
    }
    assert_eq!(run("--category=SRS_Cycle examples/div.trs").status, 3);
}

#[test]
fn output_gets_the_document_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.xml");
    let write = |file| {
        piping(
            "",
            &[
                "prove",
                file,
                "--strategy",
                "lpo",
                "--format",
                "cpf2",
                "--output",
                path.to_str().unwrap(),
            ],
        )
        .ok()
    };
    assert_eq!(write("examples/div.trs"), "YES\n");
    assert!(fs::read_to_string(&path).unwrap().starts_with("<?xml"));
    assert_eq!(write("examples/toyama.trs"), "MAYBE\n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "");
}

#[test]
fn names_stay_text_in_every_format() {
    let system = "(format TRS) (fun |<a&\"\\| 1) (fun |<a&\"\\#| 1) (rule (|<a&\"\\| (|<a&\"\\#| x)) (|<a&\"\\| x))";
    let written = |format| piping(system, &["prove", "-", "--format", format]).ok();
    assert!(written("cpf").contains("<sharp><name>&lt;a&amp;\"\\</name></sharp>"));
    assert!(written("dot").contains(r#"1 [label="(1) <a&amp;\"\\## <a&amp;\"\\# -> "#));
    assert_eq!(
        serde_json::from_str::<Value>(&written("json")).unwrap()["pairs"][0],
        r#"<a&"\##(<a&"\#(x)) -> <a&"\##(x)"#
    );
    let converted = piping(system, &["convert", "-", "--to", "trs"]);
    assert!(
        converted.out.contains(r"<a&_\(<a&_\#(x)) -> <a&_\(x)")
            && converted.err.contains("becomes")
    );
}

#[test]
fn convert_refuses_to_change_the_question() {
    assert_eq!(run("convert examples/div.trs --to srs").status, 3);
    assert_eq!(
        piping(
            "(RULES a -> b) (STRATEGY INNERMOST)",
            &["convert", "-", "--to", "ari"]
        )
        .status,
        3
    );
    assert!(
        piping(
            &run("convert examples/toyama.trs --to xml").ok(),
            &["prove", "-"]
        )
        .ok()
        .starts_with("NO\n")
    );
}

#[test]
fn convert_writes_what_other_tools_accept() {
    let convert = |text, to| piping(text, &["convert", "-", "--to", to]).ok();
    assert_eq!(
        convert(
            "(format TRS) (fun |->| 1) (fun prule 1) (fun let 0) (rule (|->| _) (prule let))",
            "ari"
        ),
        "(format TRS)\n(fun |->| 1)\n(fun |prule| 1)\n(fun |let| 0)\n(rule (|->| |_|) (|prule| |let|))\n"
    );
    // The schema allows no empty signature.
    let empty = convert("(RULES )", "xtc");
    assert!(empty.contains("<funcsym>") && !empty.contains("<rule>"));
    assert!(piping(&empty, &["prove", "-"]).ok().starts_with("YES\n"));
}

#[test]
fn deep_terms_work_up_to_the_limit_and_are_refused_past_it() {
    let system = |depth: usize| {
        format!(
            "(VAR x) (RULES f({}x{}) -> f(x))",
            "s(".repeat(depth),
            ")".repeat(depth)
        )
    };
    for format in ["text", "json", "cpf"] {
        let done = piping(&system(19_998), &["prove", "-", "--format", format]);
        assert!(
            done.status == 0 && done.out.contains("YES"),
            "{format}: {}",
            done.err
        );
    }
    for syntax in ["ari", "xtc", "srs"] {
        let convert = |text: &str, to| piping(text, &["convert", "-", "--to", to]).ok();
        let original = system(19_998);
        let back = convert(&convert(&original, syntax), "trs");
        assert!(
            back == convert(&original, "trs") && back.matches("s(").count() == 19_998,
            "{syntax}"
        );
    }
    let refused = piping(&system(19_999), &["prove", "-"]);
    assert!(
        refused.status == 2 && refused.err.contains("limit of 20000") && refused.err.len() < 1000
    );
}

#[test]
fn the_timeout_covers_input_that_never_ends() {
    let mut child = command(&["prove", "-", "--timeout", "0.05"])
        .spawn()
        .unwrap();
    let _held_open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"MAYBE\n"));

    for args in [&["convert", "-", "--to=ari"][..], &["rewrite", "-", "a"]] {
        let mut child = command(args).arg("--timeout=0.05").spawn().unwrap();
        let _held_open = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains("raise --timeout"),
            "{said}"
        );
    }
}

#[test]
fn a_file_may_be_named_as_errors_name_it() {
    for name in ["", "prove", "explain"] {
        assert!(
            run(&format!("{name} examples/div.trs:3:2"))
                .ok()
                .starts_with("YES\n")
        );
    }
    assert!(
        run("convert examples/div.trs:3 --to ari")
            .ok()
            .starts_with("(format")
    );
    assert_eq!(run("rewrite examples/div.trs:3:2: 0").ok(), "0\n");
}

#[test]
fn a_mistaken_command_is_called_one() {
    for (line, cause) in [
        ("proof examples/div.trs", "did you mean `prove`?"),
        (
            "convrt examples/div.trs --to ari",
            "did you mean `convert`?",
        ),
        ("rewrit examples/div.trs 0", "did you mean `rewrite`?"),
        ("technique", "did you mean `techniques`?"),
        (
            "verify examples/div.trs",
            "the commands are prove, explain,",
        ),
        (
            "--timeout 5 prove examples/div.trs",
            "must come before the options",
        ),
        (
            "examples/div.trs examples/quot.trs",
            "`lpo-tui batch` takes several files",
        ),
        ("examples/div.trs 0", "a positive number of seconds"),
        ("examples/div.trs --tiemout 5", "--timeout"),
    ] {
        assert_usage_error(line, cause);
    }
}

#[test]
fn every_output_says_when_there_is_no_certificate() {
    let file = "examples/context-sensitive.trs --techniques lpo";
    for format in ["text", "html", "latex", "dot", "dimacs"] {
        let document = run(&format!("prove {file} --format {format}")).ok();
        assert!(document.contains("There is no certificate"), "{document}");
    }
    for format in ["text", "html", "latex"] {
        let document = run(&format!("explain {file} --format {format}")).ok();
        assert!(document.contains("There is no certificate"), "{document}");
    }
    for name in ["prove", "explain"] {
        let document = json_of(&format!("{name} {file} --format json"));
        assert!(document["uncertified"][0].is_string(), "{document}");
    }
    let joining = "(VAR x) (RULES f(s(x)) -> f(x) | x -><- x)";
    let saved = piping(joining, &["prove", "-", "--format=pairs", "--step=2"]).ok();
    assert!(saved.contains("There is no certificate"), "{saved}");
    assert!(piping(&saved, &["prove", "-"]).ok().starts_with("YES\n"));
    assert!(
        run(&format!("batch {file}"))
            .ok()
            .ends_with("; no certificate\n")
    );
    assert!(!run("batch examples/div.trs").ok().contains("certificate"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for args in [
        &["prove", "examples/div.trs"][..],
        &["batch", "examples"],
        &["man"],
        &["completions", "bash"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(args).stdout(writer).output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{args:?}"
        );
    }
}

#[test]
fn the_manual_and_completions_cover_the_commands() {
    assert!(run("man").ok().contains("COMMAND BATCH"));
    assert!(run("completions zsh").ok().contains("--usable-rules"));
}

#[test]
fn batch_retries_errors_and_refuses_results_that_are_being_written() {
    let folder = tempfile::tempdir().unwrap();
    let results = folder.path().join("o.tsv");
    fs::write(folder.path().join("a.trs"), "(RULES a -> b)").unwrap();
    fs::write(
        &results,
        "file\tverdict\tseconds\tdetail\na.trs\tERROR\t0.1\tkilled\n",
    )
    .unwrap();
    let resume = || {
        command(&["batch", "a.trs", "-o", "o.tsv", "--resume"])
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    let held = fs::File::open(&results).unwrap();
    held.lock().unwrap();
    assert!(String::from_utf8_lossy(&resume().stderr).contains("is writing o.tsv"));
    held.unlock().unwrap();
    assert!(resume().status.success());
    let text = fs::read_to_string(&results).unwrap();
    assert!(text.contains("a.trs\tYES") && !text.contains("ERROR"));
}

#[test]
fn batch_gives_each_file_a_row_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("in")).unwrap();
    for (name, text) in [
        ("a.trs", "(RULES a -> b)"),
        ("b\t.trs", "(RULES a -> a)"),
        ("c.trs", "(RULES a ->"),
        ("d.ari", "(format LCTRS)"),
        ("notes.txt", ""),
    ] {
        fs::write(folder.path().join("in").join(name), text).unwrap();
    }
    let batch = |args: &[&str]| {
        command(&[&["batch", "in", "--jobs", "1"], args].concat())
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    let cells = |tsv: &[u8]| {
        String::from_utf8_lossy(tsv)
            .lines()
            .skip(1)
            .map(|row| row.split('\t').take(2).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
    };
    let all = batch(&[]);
    assert!(all.status.success());
    assert_eq!(
        cells(&all.stdout),
        [
            "in/a.trs YES",
            "in/b\\t.trs NO",
            "in/c.trs ERROR",
            "in/d.ari UNSUPPORTED"
        ]
    );
    assert_eq!(
        all.stderr,
        b"4 files: 1 YES, 1 NO, 0 MAYBE, 1 UNSUPPORTED, 1 ERROR\n"
    );
    assert_eq!(cells(&batch(&["-o", "-"]).stdout), cells(&all.stdout));
    assert_eq!(
        cells(&batch(&["--shard", "2/2"]).stdout),
        ["in/b\\t.trs NO", "in/d.ari UNSUPPORTED"]
    );

    // As the first release writes it, and cut off in the middle of a row.
    let results = folder.path().join("out.tsv");
    fs::write(
        &results,
        "file\tverdict\tseconds\tdetail\nin/a.trs\tMAYBE\t5.000\tout of time\nin/c.trs\tER",
    )
    .unwrap();
    assert_eq!(batch(&["-o", "out.tsv"]).status.code(), Some(2));
    assert!(batch(&["-o", "out.tsv", "--resume"]).status.success());
    assert_eq!(
        cells(&fs::read(results).unwrap()),
        [
            "in/a.trs MAYBE",
            "in/b\\t.trs NO",
            "in/c.trs ERROR",
            "in/d.ari UNSUPPORTED"
        ]
    );
}

#[test]
fn a_certificate_is_ascii_whatever_the_names() {
    let args = ["prove", "-", "--format", "cpf2"];
    let certificate = piping("(VAR x)\n(RULES α(s(x)) -> α(x))", &args).ok();
    assert!(
        certificate.is_ascii() && certificate.contains("<name>&#945;</name>"),
        "{certificate}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_do_not_fit_the_address_space_do_not_end_the_run() {
    let line = "ulimit -v 400000 && exec \"$0\" prove examples/no-loop.trs --threads 16";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", line, env!("CARGO_BIN_EXE_lpo-tui")])
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stdout.starts_with(b"NO\n"),
        "{output:?}"
    );
}

#[test]
fn text_has_words_for_a_file_of_strings_and_terms_for_a_file_of_terms() {
    let proof = |text| piping(text, &["prove", "-"]).ok();
    assert!(proof("(RULES a b -> b a)").contains("  1. a b -> b a\n"));
    assert!(proof("(VAR x)(RULES f(f(x)) -> f(x))").contains("  1. f(f(x)) -> f(x)\n"));
}
