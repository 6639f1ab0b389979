//! `infomap inspect` shows how networks are read, without searching and without writing any file.

use crate::cli::report::common_summary::line;
use crate::cli::report::inspection::inspect;
use crate::cli::request::Request;
use crate::cli::settings::Settings;
use crate::error::{Error, Result};

pub fn report(mut request: Request) -> Result<Vec<u8>> {
    // Every path is a network, so none of them may be taken for the output folder.
    let networks = std::mem::take(&mut request.paths);
    if networks.is_empty() {
        return Err(Error::of_options("expected a network file: infomap inspect [OPTIONS] NETWORK..."));
    }
    let settings = Settings::resolve_for(request, networks)?;
    let lines = settings.threads.install(|| inspect(&settings))?;
    let mut text = Vec::new();
    for (label, value) in &lines {
        line(&mut text, label, value).expect("writing to memory cannot fail");
    }
    Ok(text)
}
