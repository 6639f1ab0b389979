//! `infomap merge`, which checks that shares of trials belong together, and writes the results of the best share.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::analysis::{Replicate, assess};
use crate::cli::interrupt;
use crate::cli::output_settings::target_in;
use crate::cli::share::{Assessed, Share, ShareFile};
use crate::error::{Error, Result};
use crate::input::full_path;
use crate::map::Support;
use crate::message::{Message, file, message};
use crate::options::Format;
use crate::output::{Destination, File, MapOutline, SixDigits, Target, write_with_trial_count};
use crate::warning::Warning;

/// Combine trials that ran on several machines, and write the best map
#[derive(Args, Debug)]
#[command(override_usage = "infomap merge [OPTIONS] SHARE... OUT_DIR")]
pub struct MergeArgs {
    /// The shares, which are the files that --trial-results wrote, and then the output folder. With - as the folder,
    /// the first output file goes to standard output
    #[arg(value_name = "PATH", num_args = 1.., required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// The total number of trials. Without it, shares that are missing at the end cannot be noticed
    #[arg(short = 'N', long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    num_trials: Option<u32>,
    /// The NAME of the output files, instead of the name that the runs of the shares would have used
    #[arg(long, value_name = "NAME")]
    out_name: Option<OsString>,
    /// Stop with an error instead of replacing an existing file
    #[arg(long)]
    no_overwrite: bool,
    /// Print nothing except errors
    #[arg(long)]
    silent: bool,
}

pub fn run(args: &MergeArgs) -> Result<()> {
    let Some((folder, paths)) = args.paths.split_last().filter(|(_, paths)| !paths.is_empty()) else {
        return Err(Error::of_options("expected shares and an output folder: infomap merge SHARE... OUT_DIR"));
    };
    let mut warnings = Vec::new();
    let (best, trials) = best_share(paths, args.num_trials.map(|trials| trials as usize), &mut warnings)?;
    for warning in warnings.iter().filter(|_| !args.silent) {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    let support = support_of(&best)?;
    let own_name = Path::new(&best.name).file_name().unwrap_or("merged".as_ref());
    let name = args.out_name.as_deref().unwrap_or(own_name);
    let piped = Target::new(folder) == Target::Stdout;
    let targets: Vec<Target> = if piped {
        vec![Target::Stdout]
    } else {
        best.files.iter().map(|file| target_in(folder, name, &file.suffix)).collect()
    };
    let replaces_pajek = best.files.iter().any(|file| file.content.starts_with("*Vertices"));
    // The files that the targets would replace can be examined only once their folder exists.
    Destination { replaces_pajek, ..Destination::default() }.prepare(&targets)?;
    let networks = targets.iter().filter_map(Target::existing_file).filter(|file| best.came_from(file));
    let inputs = paths.iter().map(|path| full_path(path)).chain(best.input_files.iter().map(PathBuf::from));
    let destination =
        Destination { inputs: inputs.chain(networks).collect(), no_overwrite: args.no_overwrite, replaces_pajek };
    destination.prepare(&targets)?;
    let is_quiet = args.silent || targets.iter().any(Target::is_stdout);
    let files: Vec<(Target, &ShareFile)> = targets.into_iter().zip(&best.files).collect();
    interrupt::defer();
    destination.write(&files, |file, out| {
        if let Some((outline, support)) = &support {
            let is = |format| file.suffix == File::physical(format).suffix();
            if is(Format::Stree) {
                return outline.write_stree(support, out);
            } else if is(Format::Support) {
                return outline.write_support(support, out);
            } else if is(Format::Html) {
                return outline.write_page(&file.content, support, out);
            }
        }
        if file.suffix.ends_with(".json") {
            return write_with_trial_count(&file.content, trials, out);
        }
        out.write_all(file.content.as_bytes())
    })?;
    if !is_quiet {
        let (number, bits) = (best.trials[0].number + 1, SixDigits(best.codelength));
        let _ = writeln!(
            io::stdout(),
            "Merged {trials} trials; the best is the share from trial {number}, with {bits} bits"
        );
        if let Some((_, support)) = &support {
            let _ = writeln!(io::stdout(), "Merged {}", support.describe());
        }
    }
    Ok(())
}

fn support_of(share: &Share) -> Result<Option<(&MapOutline, Support)>> {
    let Some(Assessed { outline, criteria }) = &share.assessed else { return Ok(None) };
    let fits = |replicate: &Replicate| replicate.tree.is_valid(outline.flows.len());
    if share.replicates.is_empty() || !share.replicates.iter().all(fits) || !(0.5..=1.0).contains(&criteria.confidence)
    {
        return Err(Error::of_input("a share's replicates are damaged; run the shares again"));
    }
    Ok(Some((outline, assess(&outline.tree, &outline.flows, &share.replicates, *criteria))))
}

/// Returns the share with the best map, after moving the replicates and the input files of all shares into it, and
/// the number of distinct trials. An error lists every problem at once, so that the user can fix them all in one rerun.
fn best_share(paths: &[PathBuf], expected: Option<usize>, warnings: &mut Vec<Warning>) -> Result<(Share, usize)> {
    let (mut faults, mut numbers) = (Vec::new(), BTreeSet::new());
    let (mut replicates, mut input_files) = (BTreeMap::new(), BTreeSet::new());
    let mut replicates_per_trial = 0.0;
    let mut best: Option<(Share, &Path)> = None;
    for path in paths {
        let mut share = match Share::read(path) {
            Ok(share) => share,
            Err(fault) => {
                faults.push(fault.into_message());
                continue;
            }
        };
        if let Some((other, other_path)) = &best {
            let differences = [
                (share.version != other.version, "another version of infomap"),
                (share.network != other.network, "another network"),
                (share.options != other.options, "other options"),
            ];
            if let Some((_, difference)) = differences.into_iter().find(|&(differs, _)| differs) {
                faults.push(message!(
                    "{}: the share was run with {} than {}",
                    file(path.display()),
                    difference,
                    file(other_path.display())
                ));
                continue;
            }
        }
        let has_new_trials = share.trials.iter().all(|trial| !numbers.contains(&trial.number));
        if has_new_trials && share.replicates.iter().any(|replicate| replicates.contains_key(&replicate.number)) {
            warnings.push(Warning::of_run(message!(
                "{} repeats replicates of another share, and they count once; give all shares the same number of \
                 replicates for each trial",
                file(path.display())
            )));
        }
        replicates_per_trial = share.replicates.len() as f64 / share.trials.len() as f64;
        replicates.extend(share.replicates.drain(..).map(|replicate| (replicate.number, replicate)));
        input_files.extend(share.input_files.drain(..));
        numbers.extend(share.trials.iter().map(|trial| trial.number));
        if best.as_ref().is_none_or(|(other, _)| share.rank(other).is_lt()) {
            best = Some((share, path));
        }
    }
    let end = numbers.last().map_or(0, |last| last.saturating_add(1));
    let expected = expected.map_or(end, |count| count as u64);
    if end > expected {
        faults.push(format!("the shares hold trials past the {expected} that -N gives").into());
    }
    let mut next = 0;
    for number in numbers.iter().copied().chain([expected]) {
        if number > next {
            // A share numbers its replicates by its trials, so the missing one must keep the ratio of the two.
            let missing = (replicates_per_trial * (number - next) as f64).round();
            let bootstrap =
                if replicates.is_empty() { String::new() } else { format!(" --bootstrap {}", missing.max(1.0)) };
            faults
                .push(format!("a share is missing: run --trial-offset {next} -N {}{bootstrap}", number - next).into());
        }
        next = number.saturating_add(1);
    }
    match best {
        Some((mut share, _)) if faults.is_empty() => {
            share.replicates = replicates.into_values().collect();
            share.input_files = input_files.into_iter().collect();
            Ok((share, numbers.len()))
        }
        _ => Err(Error::of_input(Message::join(faults, "\n       "))),
    }
}
