//! `lpo-tui convert`

use super::args::Convert;
use super::output::{self, Destination};
use super::{Abort, deadline, load};
use crate::export;

pub fn run(args: &Convert) -> Result<(), Abort> {
    let budget = args.limit.budget();
    let destination = Destination::new(args.output.as_deref(), &args.file)?;
    let (system, _) = load::system(&args.file, args.ignore_goal, &budget)?;
    let convert = || export::convert(&system, args.to);
    let converted = deadline::hold(&budget, Abort::late("the system was converted"), convert)
        .map_err(Abort::unsupported)?;
    for (old, new) in &converted.renamed {
        output::note(format_args!(
            "warning: that format cannot hold the name `{old}`, so it becomes `{new}`"
        ));
    }
    destination.write(&converted.text)
}
