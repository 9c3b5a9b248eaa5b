//! Arguments and commands.

mod args;
mod batch;
mod category;
mod check;
mod complete;
mod convert;
mod critical_pairs;
mod deadline;
mod diagnose;
mod explain;
mod grade;
mod invocation;
mod load;
mod output;
mod prove;
mod results;
mod rewrite;
mod script;

use crate::input::Syntax;
use args::{Arguments, Command};
use clap::CommandFactory;
use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;

/// Why a command ended without doing its job.
struct Abort {
    status: u8,
    /// Ready to print. Empty if there is nothing to say.
    message: String,
}

impl Abort {
    /// Bad usage, or input or output that does not work.
    fn usage(message: impl AsRef<str>) -> Self {
        Self {
            status: 2,
            message: format!("error: {}", crate::text::printable(message.as_ref())),
        }
    }

    fn unsupported(message: impl AsRef<str>) -> Self {
        Self {
            status: 3,
            ..Self::usage(message)
        }
    }

    /// `what` had not happened when the time limit passed.
    fn late(what: &str) -> Self {
        Self::usage(format!("time ran out before {what}; raise --timeout"))
    }

    /// Prints the message, and returns the exit status.
    fn report(&self) -> u8 {
        if !self.message.is_empty() {
            output::note(&self.message);
        }
        self.status
    }
}

pub fn main() -> ExitCode {
    match crate::stack::deep(|| run(invocation::arguments()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(abort) => abort.report().into(),
    }
}

fn run(arguments: Arguments) -> Result<(), Abort> {
    match arguments.command {
        Some(Command::Prove(args)) => prove::run(&args),
        Some(Command::Explain(args)) => explain::run(&args),
        Some(Command::Shrink(args)) => diagnose::shrink(&args),
        Some(Command::Repair(args)) => diagnose::repair(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Rewrite(args)) => rewrite::run(&args),
        Some(Command::CriticalPairs(args)) => critical_pairs::run(&args),
        Some(Command::Complete(args)) => complete::complete(&args),
        Some(Command::Equal(args)) => complete::equal(&args),
        Some(Command::Grade(args)) => grade::run(&args),
        Some(Command::Batch(args)) => batch::run(&args),
        Some(Command::BatchRow {
            file,
            cert,
            parent,
            prover,
        }) => batch::row(&file, &prover, cert, parent),
        Some(Command::Convert(args)) => convert::run(&args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut Arguments::command(),
                env!("CARGO_PKG_NAME"),
                &mut script,
            );
            output::print(script)
        }
        Some(Command::Techniques) => {
            let keywords = crate::prover::keywords();
            let width = keywords
                .keys()
                .map(|word| word.len() + 2)
                .max()
                .unwrap_or(0);
            let lines = keywords
                .into_iter()
                .map(|(word, meaning)| format!("{word:<width$}{meaning}\n"));
            output::print(lines.collect::<String>())
        }
        Some(Command::Man) => {
            output::print(manual().map_err(|error| Abort::usage(error.to_string()))?)
        }
        None if arguments.name => output::print(concat!(env!("CARGO_PKG_NAME"), "\n")),
        None => open(arguments),
    }
}

/// `lpo-tui FILE`, a folder or nothing: the explorer or the list of files, unless the output is meant for a file or a program.
fn open(arguments: Arguments) -> Result<(), Abort> {
    let Arguments {
        file,
        seconds,
        mut prover,
        output,
        category,
        screen,
        script,
        ..
    } = arguments;
    let line = file.as_ref().and_then(|file| Some(file.place?.0));
    let file = file.map(|file| file.path);
    prover.timeout = seconds.unwrap_or(prover.timeout);
    let is_batch = category.is_some()
        || output.cert
        || seconds.is_some()
        || output.format.is_some()
        || output.output.is_some();
    if is_batch || !std::io::stdout().is_terminal() {
        if screen.manual {
            return Err(Abort::usage(
                "--manual is for the explorer, which needs a terminal; this command would print the answer",
            ));
        }
        let file = file.ok_or(Abort::usage(
            "name a file, as in `lpo-tui examples/div.trs`; see --help",
        ))?;
        return prove::run(&args::Prove {
            file,
            prover,
            output,
            category,
            script,
        });
    }
    let (path, piped, folder) = match file {
        Some(file) if file.as_os_str() == "-" => (None, Some(load::bytes(&file)?), None),
        Some(file) if file.is_dir() => {
            file.read_dir().map_err(|error| {
                Abort::usage(format!("cannot read {}: {error}", file.display()))
            })?;
            (None, None, Some(file))
        }
        Some(file) if file.exists() && !file.is_file() => (None, Some(load::bytes(&file)?), None),
        Some(file) => {
            let folder = file
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.map(Path::to_owned);
            if let Err(error) = file.symlink_metadata() {
                let can_be_made = error.kind() == std::io::ErrorKind::NotFound
                    && Syntax::of_path(&file).is_some()
                    && folder.as_deref().is_none_or(Path::is_dir);
                if !can_be_made {
                    load::bytes(&file)?;
                }
            }
            (Some(file), None, folder)
        }
        None => (None, None, None),
    };
    // Pins refer to the symbols of one system, so the list of files is proved without them.
    let pins = prover.pins();
    (prover.assume, prover.domain) = (Vec::new(), 0);
    if script.is_some() && path.is_none() && piped.is_none() {
        return Err(Abort::usage(
            "--script is for one system, and not for a folder",
        ));
    }
    let mut settings = prover.settings();
    settings.script.is_manual = screen.manual;
    let mut options = prover.to_args();
    options.retain(|option| !option.starts_with("--timeout="));
    let launch = crate::tui::Launch {
        path,
        piped,
        line,
        settings,
        script,
        strategy: prover.rewrite_strategy(),
        ignore_goal: prover.ignore_goal,
        goal: prover.goal.inner(),
        shown: prover.notation,
        timeout: prover.timeout,
        pins,
        theme: screen.theme,
        ascii: screen.ascii,
        mouse: !screen.no_mouse,
    };
    let options = (!screen.manual).then_some(options);
    crate::tui::run(launch, crate::tui::Listing { folder, options })
        .map_err(|error| Abort::usage(format!("{error:#}")))
}

/// One page, with a section for each command.
fn manual() -> std::io::Result<Vec<u8>> {
    let mut command = Arguments::command();
    command.build();
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    for subcommand in command
        .get_subcommands()
        .filter(|sub| !sub.is_hide_set() && sub.get_name() != "help")
    {
        let (man, mut section) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        let section = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
        page.extend(
            format!(
                ".SH \"COMMAND {}\"\n{section}",
                subcommand.get_name().to_uppercase()
            )
            .bytes(),
        );
    }
    Ok(page)
}
