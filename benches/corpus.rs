//! The paper's tables, and what each encoding buys, for any folder of problems.
//!
//! `cargo bench --bench corpus -- TABLE PATH...`

use clap::{Parser, ValueEnum};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    /// Tables 1 and 2: the four configurations
    Configurations,
    /// Table 3: the largest formula for each file, in the weakest configuration that proves it
    Sizes,
    /// The lazy encoding beside the binary one
    Encodings,
    /// The binary encoding with each optimisation switched
    Optimisations,
    /// How many answers of the full strategy use each technique
    Techniques,
}

#[derive(Parser)]
struct Options {
    table: Option<Table>,
    paths: Vec<PathBuf>,
    /// Seconds per problem
    #[arg(long, default_value = "5")]
    timeout: String,
    /// Take every Nth problem
    #[arg(long, default_value_t = 1)]
    every: usize,
    /// Leave out paths that contain this
    #[arg(long)]
    without: Option<String>,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

const CONFIGURATIONS: [&str; 4] = [
    "--precedence=strict --usable-rules=classic",
    "--precedence=strict --usable-rules=filtered",
    "--precedence=quasi --usable-rules=classic",
    "--precedence=quasi --usable-rules=filtered",
];

const OPTIMISATIONS: [&str; 5] = [
    "--encoding=binary --optimisations=simplify,share",
    "--encoding=binary --optimisations=simplify,share,context",
    "--encoding=binary --optimisations=share",
    "--encoding=binary --optimisations=simplify,context",
    "--encoding=binary --optimisations=simplify",
];

impl Options {
    fn files(&self) -> Vec<PathBuf> {
        let entries = self
            .paths
            .iter()
            .flat_map(|path| walkdir::WalkDir::new(path).sort_by_file_name());
        let is_wanted = |path: &PathBuf| {
            path.extension().is_some_and(|extension| {
                ["trs", "srs", "ari", "xml"]
                    .iter()
                    .any(|known| extension == *known)
            }) && self
                .without
                .as_ref()
                .is_none_or(|part| !path.to_string_lossy().contains(part))
        };
        entries
            .map(|entry| entry.unwrap().into_path())
            .filter(is_wanted)
            .step_by(self.every)
            .collect()
    }

    /// The JSON proof, and the seconds that the whole process took.
    fn prove(&self, file: &Path, flags: &str) -> (Value, f64) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lpo-tui"));
        command
            .arg("prove")
            .arg(file)
            .args(["--format=json", "--threads=1", "--timeout", &self.timeout])
            .args(flags.split(' '));
        let start = Instant::now();
        let output = command.output().unwrap();
        let seconds = start.elapsed().as_secs_f64();
        (
            serde_json::from_slice(&output.stdout)
                .unwrap_or_else(|_| panic!("no answer for {}", file.display())),
            seconds,
        )
    }

    /// All variants run on one file before the next, so that noise hits them alike.
    fn compare(&self, variants: &[&str]) {
        let runs = |file: &PathBuf| {
            variants
                .iter()
                .map(|flags| Summary::new(self.prove(file, &format!("--strategy=lpo {flags}"))))
                .collect()
        };
        let rows: Vec<Vec<Summary>> = self.files().iter().map(runs).collect();
        let common: Vec<_> = rows
            .iter()
            .filter(|row| row.iter().all(|run| run.outcome != "limit"))
            .collect();
        println!(
            "Sizes are totals over the {} problems that every variant finishes.\n",
            common.len()
        );
        println!(
            "| Options | YES | NO | Fail | Limit | Total s | Slowest s | Variables | Clauses |\n{}|",
            "|---".repeat(9)
        );
        for (i, flags) in variants.iter().enumerate() {
            let [yes, no, fail, limit] = ["YES", "NO", "MAYBE", "limit"]
                .map(|outcome| rows.iter().filter(|row| row[i].outcome == outcome).count());
            let (total, slowest) = rows.iter().fold((0.0, 0.0), |(sum, max), row| {
                (sum + row[i].seconds, row[i].seconds.max(max))
            });
            let (variables, clauses) = common.iter().fold((0, 0), |(v, c), row| {
                (v + row[i].variables, c + row[i].clauses)
            });
            println!(
                "| `{flags}` | {yes} | {no} | {fail} | {limit} | {total:.1} | {slowest:.1} | {variables} | {clauses} |"
            );
        }
    }

    fn sizes(&self) {
        println!(
            "| Problem | Configuration | Process ms | Clauses | Literals | Encoding ms | Solving ms |\n{}|",
            "|---".repeat(7)
        );
        for file in self.files() {
            let mut runs = CONFIGURATIONS.iter().map(|flags| {
                (
                    flags,
                    self.prove(&file, &format!("--strategy=lpo --encoding=binary {flags}")),
                )
            });
            let Some((flags, (proof, seconds))) =
                runs.find(|(_, (proof, _))| proof["verdict"] == "YES")
            else {
                continue;
            };
            let (name, total) = (file.file_stem().unwrap().display(), &proof["statistics"]);
            let (clauses, literals) = largest_formula(&proof);
            let [encoding, solving] =
                ["encoding_ms", "solving_ms"].map(|field| total[field].as_f64().unwrap());
            println!(
                "| {name} | `{flags}` | {:.0} | {clauses} | {literals} | {encoding:.0} | {solving:.0} |",
                seconds * 1e3
            );
        }
    }

    fn techniques(&self) {
        let mut uses: BTreeMap<String, usize> = BTreeMap::new();
        for file in self.files() {
            for name in self.prove(&file, "--strategy=auto").0["techniques"]
                .as_array()
                .unwrap()
            {
                *uses.entry(name.as_str().unwrap().into()).or_default() += 1;
            }
        }
        println!("| Technique | Answers |\n|---|---|");
        uses.iter()
            .for_each(|(name, n)| println!("| {name} | {n} |"));
    }
}

fn attempts(proof: &Value) -> impl Iterator<Item = &Value> {
    proof["nodes"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|node| node["attempts"].as_array().unwrap())
}

/// The most clauses that the solver ever held, and the most literals that one step gave it.
fn largest_formula(proof: &Value) -> (u64, u64) {
    let sizes = attempts(proof).filter_map(|attempt| {
        let [clauses, reused, literals] = ["clauses", "reused_clauses", "literals"]
            .map(|field| attempt["statistics"][field].as_u64());
        Some((clauses? + reused?, literals?))
    });
    sizes.fold((0, 0), |(clauses, literals), size| {
        (size.0.max(clauses), size.1.max(literals))
    })
}

struct Summary {
    outcome: String,
    seconds: f64,
    variables: u64,
    clauses: u64,
}

impl Summary {
    fn new((proof, seconds): (Value, f64)) -> Self {
        let is_cut = proof["out_of_time"] == true
            || attempts(&proof).any(|attempt| attempt["outcome"] == "too large");
        let outcome = if is_cut && proof["verdict"] == "MAYBE" {
            "limit"
        } else {
            proof["verdict"].as_str().unwrap()
        }
        .into();
        let variables = proof["statistics"]["variables"]
            .as_object()
            .unwrap()
            .values()
            .filter_map(Value::as_u64)
            .sum();
        Self {
            outcome,
            seconds,
            variables,
            clauses: proof["statistics"]["clauses"].as_u64().unwrap(),
        }
    }
}

fn main() {
    let mut options = Options::parse();
    if options.paths.is_empty() {
        options.paths.push("examples".into());
    }
    match options.table.unwrap_or(Table::Configurations) {
        Table::Configurations => options.compare(&CONFIGURATIONS),
        Table::Sizes => options.sizes(),
        Table::Encodings => options.compare(&["--encoding=lazy", "--encoding=binary"]),
        Table::Optimisations => options.compare(&OPTIMISATIONS),
        Table::Techniques => options.techniques(),
    }
}
